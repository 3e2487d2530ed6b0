// All that the package exports. Whatever is listed here is public for good.

export { buildGlob, watchBuild } from './api/build.js'
export { readChanges, readChangesSync, watchGlob } from './api/changes.js'
export { File } from './file/file.js'
export { glob, globSync } from './api/glob.js'
export {
  escapePath,
  explain,
  globFilter,
  ignoreRules,
  isDynamicPattern,
  matcher,
  splitPattern,
} from './api/matching.js'
export { observeGlob } from './api/observe.js'
export { readGlob, readGlobSync } from './api/read-glob.js'

export type {
  Build,
  BuildCall,
  BuildContext,
  CollectContext,
  Frozen,
  MapEntry,
  MapName,
  StartContext,
  BuildError,
  BuildOptions,
  BuildWatch,
  WatchBuildOptions,
} from './build/types.js'
export type { Changes, ChangesOptions, CommitOptions, Watch, WatchOptions } from './changes/types.js'
export type {
  Bom,
  FileData,
  FileOptions,
  MatterOptions,
  MatterParts,
  Minified,
  Point,
  ReporterOptions,
  StringifyOptions,
} from './file/fields.js'
export type { Check, MessagePlace, Renames } from './file/file.js'
export type { FileCompatible, FileValue, Options, RawSourceMap } from './api/glob-reader-types.js'
export type {
  Explanation,
  GlobFilter,
  GlobFilterOptions,
  IgnoreInput,
  IgnoreOptions,
  IgnoreResult,
  IgnoreRule,
  IgnoreRules,
  Matcher,
  PatternParts,
} from './matching/types.js'
export type { FileObservable } from './api/observe.js'
export type { GlobOptions, ReadOptions } from './options/calls.js'
export type {
  MatcherOptions,
  MoveOptions,
  PatternOptions,
  RemoveOptions,
  WriteOptions,
} from './options/generated.js'
export type { AnyMatter, Encoding, Patterns, Schema, Spec } from './options/values.js'
export type { AsyncFiles, SyncFiles } from './api/read-glob.js'
