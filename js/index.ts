export { readChanges, readChangesSync } from './changes/read-changes.js'
export { watchGlob } from './changes/watch-glob.js'
export { explain } from './explain.js'
export { File } from './file/file.js'
export { glob, globSync } from './glob.js'
export { ignoreRules } from './ignore-rules.js'
export { escapePath, matcher } from './matcher.js'
export { observeGlob } from './observe.js'
export { readGlob, readGlobSync } from './read-glob.js'

export type { Changes, ChangesOptions, Watch, WatchOptions } from './changes/types.js'
export type { Explanation } from './explain.js'
export type { Bom, FileData, FileOptions } from './file/fields.js'
export type { Check, Renames } from './file/file.js'
export type {
  FileCompatible,
  FileValue,
  Options,
  RawSourceMap,
  ReporterOptions,
} from './glob-reader-types.js'
export type { IgnoreRules } from './ignore-rules.js'
export type { Matcher } from './matcher.js'
export type { FileObservable } from './observe.js'
export type { GlobOptions, ReadOptions } from './options/calls.js'
export type { MatcherOptions, MoveOptions, RemoveOptions, WriteOptions } from './options/generated.js'
export type { Encoding, Patterns, Spec } from './options/values.js'
export type { AsyncFiles, SyncFiles } from './read-glob.js'
