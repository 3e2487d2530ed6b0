// What the Files of one call share, and through which they tell that call what they do.

import type { checkReadOptions } from '../options/generated.js'
import type { Journal } from '../run/journal.js'

/** A File that no call found has a context of its own, without a journal. */
export interface Context {
  /** `givenCwd`, resolved once, so that `process.chdir` moves no File. */
  readonly cwd: string
  readonly givenCwd: string
  readonly read: ReturnType<typeof checkReadOptions>
  readonly journal: Journal | undefined
  readonly tracker: Tracker | undefined
}

/** A report of changes, which wants to know what its Files hold. Paths are as it lists them. */
export interface Tracker {
  /** The digest is 0 for a file that could not be read, and undefined for one that was not. */
  noteRead(path: string, digest: number | undefined): void
  /** Returns what to call when the change is over, with the digest of what it wrote back, if anything. */
  noteChanging(path: string): (written: number | undefined) => void
}
