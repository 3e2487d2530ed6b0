export { readChanges, readChangesSync } from './changes/read-changes.js'
export { watchGlob } from './changes/watch-glob.js'
export { explain } from './api/explain.js'
export { File } from './file/file.js'
export { glob, globSync } from './api/glob.js'
export { ignoreRules } from './api/ignore-rules.js'
export { escapePath, matcher } from './api/matcher.js'
export { observeGlob } from './api/observe.js'
export { readGlob, readGlobSync } from './api/read-glob.js'

export type { Changes, ChangesOptions, Watch, WatchOptions } from './changes/types.js'
export type { Explanation } from './api/explain.js'
export type { Bom, FileData, FileOptions } from './file/fields.js'
export type { Check, Renames } from './file/file.js'
export type {
  FileCompatible,
  FileValue,
  Options,
  RawSourceMap,
  ReporterOptions,
} from './api/glob-reader-types.js'
export type { IgnoreRules } from './api/ignore-rules.js'
export type { Matcher } from './api/matcher.js'
export type { FileObservable } from './api/observe.js'
export type { GlobOptions, ReadOptions } from './options/calls.js'
export type { MatcherOptions, MoveOptions, RemoveOptions, WriteOptions } from './options/generated.js'
export type { Encoding, Patterns, Spec } from './options/values.js'
export type { AsyncFiles, SyncFiles } from './api/read-glob.js'
