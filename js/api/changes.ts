// The calls that find what has changed. Their work is loaded late, from js/changes.

import type { Changes, ChangesOptions, Watch, WatchOptions } from '../changes/types.js'
import { late } from '../late.js'
import type { AnyMatter, Encoding, Patterns } from '../options/values.js'
import type { AsyncFiles, SyncFiles } from './read-glob.js'

const changes = late<typeof import('../changes/index.js')>(() => require('./late-changes.js'))

/** Which of the files that match have other bytes than at the last commit to `snapshot`. */
export function readChanges<Matter = AnyMatter>(
  patterns: Patterns,
  options: ChangesOptions<Matter> & { encoding: Encoding },
): Promise<Changes<AsyncFiles<string, Matter>>>
/** Which of the files that match have other bytes than at the last commit to `snapshot`. */
export function readChanges<Matter = AnyMatter>(
  patterns: Patterns,
  options: ChangesOptions<Matter> & { encoding?: null | undefined },
): Promise<Changes<AsyncFiles<Buffer, Matter>>>
/** Which of the files that match have other bytes than at the last commit to `snapshot`. */
export function readChanges<Matter = AnyMatter>(
  patterns: Patterns,
  options: ChangesOptions<Matter>,
): Promise<Changes<AsyncFiles<string | Buffer, Matter>>>
export async function readChanges(patterns: Patterns, options: ChangesOptions): Promise<Changes> {
  return changes().readChanges(patterns, options)
}

/** As `readChanges`, but it blocks, and so does `files()`. */
export function readChangesSync<Matter = AnyMatter>(
  patterns: Patterns,
  options: ChangesOptions<Matter> & { encoding: Encoding },
): Changes<SyncFiles<string, Matter>>
/** As `readChanges`, but it blocks, and so does `files()`. */
export function readChangesSync<Matter = AnyMatter>(
  patterns: Patterns,
  options: ChangesOptions<Matter> & { encoding?: null | undefined },
): Changes<SyncFiles<Buffer, Matter>>
/** As `readChanges`, but it blocks, and so does `files()`. */
export function readChangesSync<Matter = AnyMatter>(
  patterns: Patterns,
  options: ChangesOptions<Matter>,
): Changes<SyncFiles<string | Buffer, Matter>>
export function readChangesSync(patterns: Patterns, options: ChangesOptions): Changes<SyncFiles> {
  return changes().readChangesSync(patterns, options)
}

/** Reports the files that match, and from then on what changes, each time that the disk is quiet. */
export function watchGlob<Matter = AnyMatter>(
  patterns: Patterns,
  options: Encoding | (WatchOptions<Matter> & { encoding: Encoding }),
): Watch<AsyncFiles<string, Matter>>
/** Reports the files that match, and from then on what changes, each time that the disk is quiet. */
export function watchGlob<Matter = AnyMatter>(
  patterns: Patterns,
  options?: (WatchOptions<Matter> & { encoding?: null | undefined }) | null,
): Watch<AsyncFiles<Buffer, Matter>>
/** Reports the files that match, and from then on what changes, each time that the disk is quiet. */
export function watchGlob<Matter = AnyMatter>(
  patterns: Patterns,
  options?: WatchOptions<Matter> | string | null,
): Watch<AsyncFiles<string | Buffer, Matter>>
export function watchGlob(patterns: Patterns, options?: WatchOptions | string | null): Watch {
  return changes().watchGlob(patterns, options)
}
