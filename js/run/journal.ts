// Records in memory what the Files of one run have changed on disk, so that a file that was read ahead is read
// again if it is stale. It has nothing to do with the journal in a build's snapshot.

import type { Change } from '../native/addon.js'

/** Stands for a File and its copies. */
export interface Writer {
  foundAt: string | undefined
}

/** Paths with other names are other files, however their directories are spelled. Symlinks aside. */
function nameOf(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1).toLowerCase()
}

export class Journal {
  isEmpty = true
  /** Hints at ids, which know a file under all its names. A false match only costs a second read. */
  readonly #changed = new Set<number>()
  readonly #removedNames = new Set<string>()
  readonly #namesUnderWay = new Map<string, number>()
  /** By the version of each file that was written: the first to have written its path. */
  readonly #writers = new Map<number, Writer>()

  /** `count` is 1 as a change to the path begins, and -1 as it ends. */
  noteUnderWay(path: string, count: number): void {
    this.isEmpty = false
    const name = nameOf(path)
    const sum = (this.#namesUnderWay.get(name) ?? 0) + count
    if (sum > 0) this.#namesUnderWay.set(name, sum)
    else this.#namesUnderWay.delete(name)
  }

  /** Returns the first to have written the path. An append has no `writer`. */
  note({ path, oldId, oldVersion, newVersion }: Change, writer: Writer | undefined): Writer | undefined {
    this.isEmpty = false
    if (oldId !== undefined) this.#changed.add(oldId)
    const earlier = oldVersion === undefined ? undefined : this.#writers.get(oldVersion)
    if (earlier) this.#writers.delete(oldVersion!)
    const first = earlier ?? writer
    if (newVersion === undefined) return void this.#removedNames.add(nameOf(path!))
    if (first) this.#writers.set(newVersion, first)
    return first
  }

  /** The hint is 0 for a file that could not be opened. */
  mayHaveChanged(path: string, idHint: number): boolean {
    if (idHint === 0 || this.#changed.has(idHint)) return true
    return this.#namesUnderWay.size > 0 && this.#namesUnderWay.has(nameOf(path))
  }

  mayHaveRemoved(path: string): boolean {
    return this.#removedNames.size > 0 && this.#removedNames.has(nameOf(path))
  }
}
