// The public types of `buildGlob` and `watchBuild`.

import type { VFileMessage } from 'vfile-message' with { 'resolution-mode': 'import' }
import type { Trackable } from '../changes/types.js'
import type { File } from '../file/file.js'
import type { BuildFields, WatchFields } from '../options/generated.js'
import type { AnyMatter, PlainBuffer } from '../options/values.js'

/** A value that `lookup` gives. It is shared among all calls, so it cannot be changed. */
export type Frozen<T> = 0 extends 1 & T
  ? T
  : T extends Date
    ? Date
    : T extends ReadonlyMap<infer Key, infer Value>
      ? ReadonlyMap<Key, Frozen<Value>>
      : T extends object
        ? { readonly [Key in keyof T]: Frozen<T[Key]> }
        : T

/** The names of the collections that are Maps. */
export type MapName<Collections> = {
  [Name in keyof Collections & string]: 0 extends 1 & Collections[Name]
    ? Name
    : Collections[Name] extends ReadonlyMap<string, unknown>
      ? Name
      : never
}[keyof Collections & string]

/** The value of an entry of a collection that is a Map. */
export type MapEntry<Collection> = 0 extends 1 & Collection
  ? any
  : Collection extends ReadonlyMap<string, infer Value>
    ? Frozen<Value>
    : never

/** The argument of `start`. It can be destructured. Paths are relative to `cwd`. */
export interface StartContext {
  /**
   * Declares a file that this call reads, or has looked for and not found. The call is repeated when the file
   * appears, changes or is removed. For a directory, the call depends on the names in it, and with `recursive`
   * on the names and contents of all files below it. You can declare a file after reading it.
   */
  readonly addDependency: (
    path: string | URL,
    options?: { recursive?: boolean | null | undefined } | number | string | URL | null,
  ) => void
}

/** The second argument of `summarize` and `collect`. It can be destructured. */
export interface CollectContext<Shared = unknown> extends StartContext {
  /** The value that `start` returned. */
  readonly shared: Shared
}

/** The last argument of `build`, `generate` and `finish`. It can be destructured. Paths are relative to `cwd`. */
export interface BuildContext<
  Shared = unknown,
  Collections = Record<string, any>,
> extends CollectContext<Shared> {
  /** Writes an additional output. The path must be inside `outDir`. */
  readonly write: (path: string | URL, content: string | Uint8Array) => Promise<void>
  /** Declares an output that another library is about to write, and creates its directory. */
  readonly addOutput: (path: string | URL) => void
  /**
   * Gives a collection that `collect` has returned, or with `key` one entry of a Map. The call is repeated when
   * exactly that value changes. The value is frozen.
   */
  readonly lookup: {
    <Name extends keyof Collections & string>(name: Name): Frozen<Collections[Name]>
    <Name extends MapName<Collections>>(name: Name, key: string): MapEntry<Collections[Name]> | undefined
  }
}

/** The callbacks of a build. Write them in this order, so that the types flow from each to the next. */
export interface BuildCallbacks<Source, Result, Shared, Summary, Collections> {
  /**
   * Called first in each build that has work to do. Its return value becomes `context.shared`. What it declares
   * with `addDependency` is a dependency of the whole build.
   */
  start?: ((context: StartContext) => Shared | PromiseLike<Shared>) | null | undefined
  /**
   * Called for each source that has changed. It returns what the rest of the site needs to know about the
   * source, which is stored as a result is. Its File cannot be written.
   */
  summarize?:
    | ((file: Source, context: CollectContext<Shared>) => Summary | PromiseLike<Summary>)
    | null
    | undefined
  /**
   * Called with the summaries of all sources, in the order of `glob`. It returns an object whose properties are
   * the collections that `lookup` gives. Each is a value that a result could hold, or a Map from strings to those.
   */
  collect?:
    | ((
        summaries: Map<string, Exclude<Summary, void>>,
        context: CollectContext<Shared>,
      ) => Collections | PromiseLike<Collections>)
    | null
    | undefined
  /**
   * Called for each source that has to be built. Whatever the File writes is an output of that source. The
   * return value is stored as the source's result, and can contain JSON values, Dates and BigInts.
   */
  build: (file: Source, context: BuildContext<Shared, Collections>) => Result | PromiseLike<Result>
  /**
   * Writes the pages that have no source. For each collection that is a Map and is named here, the callback is
   * called for each entry that is new or has changed. The outputs of an entry are removed with it.
   */
  generate?:
    | {
        [Name in MapName<Collections>]?: (
          value: MapEntry<Collections[Name]>,
          key: string,
          context: BuildContext<Shared, Collections>,
        ) => unknown
      }
    | null
    | undefined
  /**
   * Called last, to write outputs that are made from all results, such as a sitemap. It is skipped if the
   * results, its dependencies, its lookups and its outputs are unchanged.
   */
  finish?:
    | ((results: Map<string, Exclude<Result, void>>, context: BuildContext<Shared, Collections>) => unknown)
    | null
    | undefined
}

/** The options of `watchBuild`. `since`, `dry` and `sort: 'none'` are not supported. */
export type WatchBuildOptions<
  Value extends string | Uint8Array | undefined = string | PlainBuffer,
  Matter = AnyMatter,
  Result = unknown,
  Shared = unknown,
  Summary = any,
  Collections = Record<string, any>,
  Loaded = Value,
> = Omit<Trackable<Matter>, 'onError' | 'maxSize' | 'skipBinary' | 'onSkip'> &
  BuildFields &
  WatchFields &
  BuildCallbacks<File<Value, Matter, Loaded>, Result, Shared, Summary, Collections> & {
    /** The directory that contains all outputs, relative to `cwd`. It is never searched for sources. */
    outDir: string | URL
    /** Called with each of a build's `errors`. Without it, `buildGlob` rejects with an AggregateError of them. */
    onError?: ((error: BuildError) => void) | null | undefined
  }

/**
 * The options of `buildGlob`, which requires `snapshot`. `since`, `dry` and `sort: 'none'` are not supported.
 */
export type BuildOptions<
  Value extends string | Uint8Array | undefined = string | PlainBuffer,
  Matter = AnyMatter,
  Result = unknown,
  Shared = unknown,
  Summary = any,
  Collections = Record<string, any>,
  Loaded = Value,
> = WatchBuildOptions<Value, Matter, Result, Shared, Summary, Collections, Loaded> & {
  snapshot: string | URL
}

/** @internal */
export type AnyBuildOptions = WatchBuildOptions<string | Uint8Array>

/** One failure in a build: a callback threw, a source could not be read, or an output was refused. */
export interface BuildError extends Error {
  /** The same for every failure. The `cause` has the specific error. */
  code: 'ERR_BUILD_FAILED'
  /** The path of the source that failed. It is absent for `start`, `collect`, `generate` and `finish`. */
  path?: string
  /** The value that was thrown, or the error that says why an output was refused. */
  cause?: any
}

/** A call that a build has made, and why. */
export interface BuildCall {
  /** The callback. */
  readonly kind: 'summarize' | 'build' | 'generate' | 'finish'
  /** The source's path, `name:key` for `generate`, and `''` for `finish`. */
  readonly id: string
  /** The first reason that applies. */
  readonly reason: 'new' | 'key' | 'code' | 'source' | 'dependency' | 'lookup' | 'output' | 'failed'
  /** The path of the module, dependency or output, or the `name` or `name:key` of the lookup. */
  readonly changed: string | undefined
}

/** The outcome of one build. */
export interface Build<Result = unknown> {
  /**
   * Maps each source's path to what `build` returned for it, in this build or an earlier one, in the order of
   * `glob`. Failed sources and `undefined` results are left out.
   */
  readonly results: Map<string, Exclude<Result, void>>
  /** The paths of the sources that `build` was called for. */
  readonly built: string[]
  /** The outputs that were created or changed since the last build that ended, as sorted paths relative to `cwd`. */
  readonly written: string[]
  /** The outputs that were removed since the last build that ended, as sorted paths relative to `cwd`. */
  readonly removed: string[]
  /** One error for each failure. A call that failed is tried again in the next build. */
  readonly errors: BuildError[]
  /**
   * Why everything was built, or `undefined` if the build was incremental. `'first'` means that there was no
   * snapshot, and `'damaged'` that it was unusable. `'key'` means that `key`, `outDir`, the code, a dependency of
   * the whole build, an option for reading or the version of this package has changed.
   */
  readonly reset: 'first' | 'damaged' | 'key' | undefined
  /** Each call that was made, with the reason, in the order of a clean build. It is not enumerable. */
  readonly calls: BuildCall[]
  /** The messages of all sources, whether they were built now or earlier, in the order of `glob`. It is not enumerable. */
  readonly messages: VFileMessage[]
  /**
   * Whether a module that the build depends on has changed since this process started, so that the running
   * code may be old. It is not enumerable.
   */
  readonly needsRestart: boolean
}

/** The async generator that `watchBuild` returns. */
export interface BuildWatch<Result = unknown> extends AsyncGenerator<Build<Result>, any, undefined> {
  /** Stops watching at the end of an `await using` block. */
  [Symbol.asyncDispose](): Promise<void>
}
