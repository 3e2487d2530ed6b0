// What the Files of one call share, and through which they tell that call what they do.

import type { WriteStream } from 'node:fs'
import type { External } from '../native/addon.js'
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

/** A report of changes, which wants to know what its Files hold. A File's place is its index in the report. */
export interface Tracker {
  /** The digest is undefined for a file that was not read. */
  noteRead(place: number, digest: number | undefined): void
  noteFailure(place: number, error: NodeJS.ErrnoException): void
  /** Returns what to call when the change is over, with the digest of what it wrote back, if anything. */
  noteChanging(place: number | undefined): (written: number | undefined) => void
}

/** A call of a build's callback. What its File writes is an output. */
export interface CallOfBuild {
  /** The last arguments of `native.perform`. */
  readonly address: [External<'Building'>, number]
  /** Throws unless its Files may do this now. */
  allow(action: string, path: string): void
  /** The call does not end before the write has, and fails with it unless the callback has handled that. */
  track<T>(write: Promise<T>): Promise<T>
  trackStream(stream: WriteStream): void
  /** A read or a write of its Files has failed. A watch tries again on a timer if the system is why. */
  noteError(error: unknown): void
}
