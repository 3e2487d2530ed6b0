// The public types of `buildGlob` and `watchBuild`.

import type { Trackable } from '../changes/types.js'
import type { File } from '../file/file.js'
import type { BuildFields, WatchFields } from '../options/generated.js'
import type { AnyMatter } from '../options/values.js'

/** What `build` and `finish` get. Its functions may be destructured. Paths start from `cwd`. */
export interface BuildContext<Shared = unknown> {
  /** What `start` has returned. */
  readonly shared: Shared
  /**
   * Declares a file that this call has read, or has looked for in vain. For a directory, it is the names in it.
   * The call is made again when that changes. You may declare it after reading it.
   */
  readonly addDependency: (path: string | URL) => void
  /** Writes a further output, which must lie in `outDir`. */
  readonly write: (path: string | URL, content: string | Uint8Array) => Promise<void>
  /** Declares an output that another library is about to write, and creates its directory. */
  readonly addOutput: (path: string | URL) => void
}

/** The callbacks of a build. */
export interface BuildCallbacks<Value extends string | Uint8Array, Matter, Result, Shared> {
  /** Called once before the first `build` or `finish` of a build. What it returns is `context.shared`. */
  start?: (() => Shared | PromiseLike<Shared>) | null | undefined
  /**
   * Called for each source that has to be built. What the File writes is an output. What it returns is the
   * source's result, which may hold JSON's values, Dates and BigInts.
   */
  build: (file: File<Value, Matter>, context: BuildContext<Shared>) => Result | PromiseLike<Result>
  /** Called last, when `results` has changed, to write what is made from all of them, such as an index. */
  finish?:
    | ((results: Map<string, Exclude<Result, void>>, context: BuildContext<Shared>) => unknown)
    | null
    | undefined
}

/** The options of `watchBuild`. `since`, `dry` and `sort: 'none'` are TypeErrors. */
export type WatchBuildOptions<
  Value extends string | Uint8Array = string | Buffer,
  Matter = AnyMatter,
  Result = unknown,
  Shared = unknown,
> = Omit<Trackable<Matter>, 'onError'> &
  BuildFields &
  WatchFields &
  BuildCallbacks<Value, Matter, Result, Shared> & {
    outDir: string | URL
    /** Called with each of a build's `errors`. Without it, `buildGlob` rejects with an AggregateError of them. */
    onError?: ((error: BuildError) => void) | null | undefined
  }

/** The options of `buildGlob`. `since`, `dry` and `sort: 'none'` are TypeErrors. */
export type BuildOptions<
  Value extends string | Uint8Array = string | Buffer,
  Matter = AnyMatter,
  Result = unknown,
  Shared = unknown,
> = WatchBuildOptions<Value, Matter, Result, Shared> & { snapshot: string | URL }

/** @internal */
export type AnyBuildOptions = WatchBuildOptions<string | Uint8Array>

/** One failure of a build. */
export interface BuildError extends Error {
  code: 'ERR_BUILD_FAILED'
  /** The source. There is none for `start` and `finish`. */
  path?: string
  /** What was thrown, or why the output was refused. */
  cause?: any
}

/** What one build has done. */
export interface Build<Result = unknown> {
  /** Each source's result, in `glob`'s order, whether it was built now or earlier. `undefined` results and failed sources are left out. */
  readonly results: Map<string, Exclude<Result, void>>
  /** The sources for which `build` was called. */
  readonly built: string[]
  /** The outputs that have changed, as sorted paths from `cwd`. */
  readonly written: string[]
  /** The outputs that have gone, as sorted paths from `cwd`. */
  readonly removed: string[]
  readonly errors: BuildError[]
  /** Why everything was built: there was no snapshot, it was damaged, or `key`, `outDir` or one of `dependencies` has changed. */
  readonly reset: 'first' | 'damaged' | 'key' | undefined
}

/** What `watchBuild` returns. */
export interface BuildWatch<Result = unknown> extends AsyncGenerator<Build<Result>, any, undefined> {
  /** Ends the watch, for `await using`. */
  [Symbol.asyncDispose](): Promise<void>
}
