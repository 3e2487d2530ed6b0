// The public types of `readChanges` and `watchGlob`.

import type { File } from '../file/file.js'
import type { ReadOptions } from '../options/calls.js'
import type { ChangesFields, WatchFields } from '../options/generated.js'
import type { AnyMatter } from '../options/values.js'
import type { AsyncFiles } from '../api/read-glob.js'

/** The options that `readChanges`, `watchGlob` and the builds have in common. */
export type Trackable<Matter> = ReadOptions<Matter> & ChangesFields

/**
 * The options of `readChanges` and `readChangesSync`, which require `snapshot`. `since`, `dry` and
 * `sort: 'none'` are not supported.
 */
export type ChangesOptions<Matter = AnyMatter> = Trackable<Matter> & { snapshot: string | URL }

/** The options of `watchGlob`. `since`, `dry` and `sort: 'none'` are not supported. */
export type WatchOptions<Matter = AnyMatter> = Trackable<Matter> & WatchFields

/** The options of `commit` and `commitSync`. */
export interface CommitOptions {
  /**
   * Changes to leave uncommitted, so that they are reported again. Pass Files from these changes, even if you
   * have renamed them, or paths as they are listed.
   */
  except?: Iterable<string | File<any, any>> | null | undefined
}

/** The files that differ from the last commit. Paths have the same form and order as those of `glob`. */
export interface Changes<Files = AsyncFiles> {
  /** The paths of the files that are new. A renamed file is both removed and added. */
  readonly added: string[]
  /** The paths of the files whose content differs. */
  readonly changed: string[]
  /** The paths that are no longer found. This includes a file that still exists but is now ignored. */
  readonly removed: string[]
  /**
   * Why every file is reported, or `undefined`. With `'first'` (no snapshot) and `'damaged'` (an unusable
   * one), every file is added. With `'key'` (a different `key`), every known file that still exists is
   * changed.
   */
  readonly reset: 'first' | 'damaged' | 'key' | undefined
  /** Reads the added and changed files, as `readGlob` does. */
  files(): Files
  /**
   * Returns a File without content for each removed path. Use `rebase`, `rename` and `remove` on it to delete
   * the output that was made from it.
   */
  removedFiles(): File[]
  /**
   * Marks these changes as handled, so that they are not reported again, and saves the snapshot atomically.
   */
  commit(options?: CommitOptions | null): Promise<void>
  /** The synchronous version of `commit`. */
  commitSync(options?: CommitOptions | null): void
}

/** The async generator that `watchGlob` returns. Asking for the next `Changes` commits the previous one. */
export interface Watch<Files = AsyncFiles> extends AsyncGenerator<Changes<Files>, any, undefined> {
  /** Stops watching at the end of an `await using` block. */
  [Symbol.asyncDispose](): Promise<void>
}
