import type { AnyMatter, Encoding, Patterns } from '../options/values.js'
import type { AsyncFiles, SyncFiles } from '../api/read-glob.js'
import { present } from './report.js'
import { Tracking } from './tracking.js'
import type { Changes, ChangesOptions } from './types.js'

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
  const tracking = new Tracking(patterns, options, false)
  return present<AsyncFiles>((await tracking.scan())!, tracking.settings, false, tracking.underWay).changes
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
  const tracking = new Tracking(patterns, options, false)
  return present<SyncFiles>(tracking.scanSync(), tracking.settings, true, tracking.underWay).changes
}
