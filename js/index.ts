// All that the package exports. Whatever is listed here is public for good.

export { buildGlob, watchBuild } from './api/build.js'
export { readChanges, readChangesSync, watchGlob } from './api/changes.js'
export { File } from './file/file.js'
export { glob, globSync } from './api/glob.js'
export { escapePath, explain, ignoreRules, matcher } from './api/matching.js'
export { observeGlob } from './api/observe.js'
export { readGlob, readGlobSync } from './api/read-glob.js'

export type {
  Build,
  BuildContext,
  BuildError,
  BuildOptions,
  BuildWatch,
  WatchBuildOptions,
} from './build/types.js'
export type { Changes, ChangesOptions, Watch, WatchOptions } from './changes/types.js'
export type {
  Bom,
  FileData,
  FileOptions,
  MatterOptions,
  MatterParts,
  StringifyOptions,
} from './file/fields.js'
export type { Check, Renames } from './file/file.js'
export type {
  FileCompatible,
  FileValue,
  Options,
  RawSourceMap,
  ReporterOptions,
} from './api/glob-reader-types.js'
export type { Explanation, IgnoreRules, Matcher } from './matching/types.js'
export type { FileObservable } from './api/observe.js'
export type { GlobOptions, ReadOptions } from './options/calls.js'
export type { MatcherOptions, MoveOptions, RemoveOptions, WriteOptions } from './options/generated.js'
export type { Encoding, Patterns, Spec } from './options/values.js'
export type { AsyncFiles, SyncFiles } from './api/read-glob.js'
