// `readChanges` and `readChangesSync`: one scan, and its report.

import type { Patterns } from '../options/values.js'
import type { AsyncFiles, SyncFiles } from '../api/read-glob.js'
import { present } from './report.js'
import { Tracking } from './tracking.js'
import type { Changes, ChangesOptions } from './types.js'

export async function readChanges(patterns: Patterns, options: ChangesOptions): Promise<Changes> {
  const tracking = new Tracking(patterns, options, false)
  return present<AsyncFiles>((await tracking.scan())!, tracking.settings, false, tracking.underWay).changes
}

export function readChangesSync(patterns: Patterns, options: ChangesOptions): Changes<SyncFiles> {
  const tracking = new Tracking(patterns, options, false)
  return present<SyncFiles>(tracking.scanSync(), tracking.settings, true, tracking.underWay).changes
}
