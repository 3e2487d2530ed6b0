// The public types of `buildGlob` and `watchBuild`.

import type { Trackable } from '../changes/types.js'
import type { File } from '../file/file.js'
import type { BuildFields, WatchFields } from '../options/generated.js'
import type { AnyMatter } from '../options/values.js'

/** The second argument of `build` and `finish`. It can be destructured. Paths are relative to `cwd`. */
export interface BuildContext<Shared = unknown> {
  /** The value that `start` returned. */
  readonly shared: Shared
  /**
   * Declares a file that this call reads, or has looked for and not found. The call is repeated when the file
   * appears, changes or is removed. For a directory, the call depends on the names in it. You can declare a
   * file after reading it.
   */
  readonly addDependency: (path: string | URL) => void
  /** Writes an additional output. The path must be inside `outDir`. */
  readonly write: (path: string | URL, content: string | Uint8Array) => Promise<void>
  /** Declares an output that another library is about to write, and creates its directory. */
  readonly addOutput: (path: string | URL) => void
}

/** The callbacks of a build. */
export interface BuildCallbacks<Value extends string | Uint8Array, Matter, Result, Shared> {
  /**
   * Called once in each build that has work to do, before the first `build` or `finish`. Its return value
   * becomes `context.shared`.
   */
  start?: (() => Shared | PromiseLike<Shared>) | null | undefined
  /**
   * Called for each source that has to be built. Whatever the File writes is an output of that source. The
   * return value is stored as the source's result, and can contain JSON values, Dates and BigInts.
   */
  build: (file: File<Value, Matter>, context: BuildContext<Shared>) => Result | PromiseLike<Result>
  /**
   * Called last, to write outputs that are made from all results, such as an index page. It is skipped if the
   * results, its dependencies and its outputs are unchanged.
   */
  finish?:
    | ((results: Map<string, Exclude<Result, void>>, context: BuildContext<Shared>) => unknown)
    | null
    | undefined
}

/** The options of `watchBuild`. `since`, `dry` and `sort: 'none'` are not supported. */
export type WatchBuildOptions<
  Value extends string | Uint8Array = string | Buffer,
  Matter = AnyMatter,
  Result = unknown,
  Shared = unknown,
> = Omit<Trackable<Matter>, 'onError'> &
  BuildFields &
  WatchFields &
  BuildCallbacks<Value, Matter, Result, Shared> & {
    /** The directory that contains all outputs, relative to `cwd`. It is never searched for sources. */
    outDir: string | URL
    /** Called with each of a build's `errors`. Without it, `buildGlob` rejects with an AggregateError of them. */
    onError?: ((error: BuildError) => void) | null | undefined
  }

/**
 * The options of `buildGlob`, which requires `snapshot`. `since`, `dry` and `sort: 'none'` are not supported.
 */
export type BuildOptions<
  Value extends string | Uint8Array = string | Buffer,
  Matter = AnyMatter,
  Result = unknown,
  Shared = unknown,
> = WatchBuildOptions<Value, Matter, Result, Shared> & { snapshot: string | URL }

/** @internal */
export type AnyBuildOptions = WatchBuildOptions<string | Uint8Array>

/** One failure in a build: a callback threw, a source could not be read, or an output was refused. */
export interface BuildError extends Error {
  /** The same for every failure. The `cause` has the specific error. */
  code: 'ERR_BUILD_FAILED'
  /** The path of the source that failed. It is absent for `start` and `finish`. */
  path?: string
  /** The value that was thrown, or the error that says why an output was refused. */
  cause?: any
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
  /** The outputs that were created or changed, as sorted paths relative to `cwd`. */
  readonly written: string[]
  /** The outputs that were removed, as sorted paths relative to `cwd`. */
  readonly removed: string[]
  /** One error for each failure. A source that failed is tried again in the next build. */
  readonly errors: BuildError[]
  /**
   * Why everything was built, or `undefined` if the build was incremental. `'first'` means that there was no
   * snapshot, and `'damaged'` that it was unusable. `'key'` means that `key`, `outDir`, one of
   * `dependencies`, an option for reading or the version of this package has changed.
   */
  readonly reset: 'first' | 'damaged' | 'key' | undefined
}

/** The async generator that `watchBuild` returns. */
export interface BuildWatch<Result = unknown> extends AsyncGenerator<Build<Result>, any, undefined> {
  /** Stops watching at the end of an `await using` block. */
  [Symbol.asyncDispose](): Promise<void>
}
