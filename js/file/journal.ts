// What the Files of one run have changed on disk.

export class Journal {
  /** The fingerprints of the files, which know them under all their names. */
  readonly changed = new Set<number>()
  /** Files that are not opened would not be missed, so their paths are kept. */
  readonly removed = new Set<string>()
  /** The first to write each path. */
  readonly writers = new Map<string, { path: string | undefined; realPath: Buffer | undefined }>()
}
