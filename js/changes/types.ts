import type { File } from '../file/file.js'
import type { ReadOptions } from '../options/calls.js'
import type { ChangesFields, WatchFields } from '../options/generated.js'
import type { AnyMatter } from '../options/values.js'
import type { AsyncFiles } from '../api/read-glob.js'

export type Trackable<Matter> = ReadOptions<Matter> & ChangesFields

/** The options of `readChanges` and `readChangesSync`. `since`, `dry` and `sort: 'none'` are TypeErrors. */
export type ChangesOptions<Matter = AnyMatter> = Trackable<Matter> & { snapshot: string | URL }

/** The options of `watchGlob`. `since`, `dry` and `sort: 'none'` are TypeErrors. */
export type WatchOptions<Matter = AnyMatter> = Trackable<Matter> & WatchFields

export interface CommitOptions {
  /** Files of these changes, however renamed, or paths as they are listed. They come again next time. */
  except?: Iterable<string | File<any, any>> | null | undefined
}

/** What has changed since the last commit. Paths are spelled and ordered as by `glob`. */
export interface Changes<Files = AsyncFiles> {
  readonly added: string[]
  /** Those with other bytes. */
  readonly changed: string[]
  /** Those that the call no longer finds. One that is newly ignored still exists. */
  readonly removed: string[]
  /** `'first'`, `'damaged'`: every file is added. `'key'`: every known file that is still there is changed. */
  readonly reset: 'first' | 'damaged' | 'key' | undefined
  /** The added and the changed files. */
  files(): Files
  /** Files for the removed paths, without contents, so that `rebase`, `rename` and `remove` reach their outputs. */
  removedFiles(): File[]
  /** Accepts these changes, and saves the snapshot atomically. */
  commit(options?: CommitOptions | null): Promise<void>
  /** As `commit`, but it blocks. */
  commitSync(options?: CommitOptions | null): void
}

/** What `watchGlob` returns. Asking for the next report commits the last. */
export interface Watch<Files = AsyncFiles> extends AsyncGenerator<Changes<Files>, any, undefined> {
  /** Ends the watch, for `await using`. */
  [Symbol.asyncDispose](): Promise<void>
}
