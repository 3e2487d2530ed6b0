// The incremental builds. Their work is loaded late, from js/build.

import type { Build, BuildOptions, BuildWatch, WatchBuildOptions } from '../build/types.js'
import { late } from '../late.js'
import type { AnyMatter, Encoding, Patterns } from '../options/values.js'

const builds = late<typeof import('../build/index.js')>(() => require('./late-build.js'))

/** Calls `build` for each source that has to be built, and keeps `outDir` equal to a clean build. */
export function buildGlob<Matter = AnyMatter, Result = unknown, Shared = undefined>(
  patterns: Patterns,
  options: BuildOptions<string, Matter, Result, Shared> & { encoding: Encoding },
): Promise<Build<Result>>
/** Calls `build` for each source that has to be built, and keeps `outDir` equal to a clean build. */
export function buildGlob<Matter = AnyMatter, Result = unknown, Shared = undefined>(
  patterns: Patterns,
  options: BuildOptions<Buffer, Matter, Result, Shared> & { encoding?: null | undefined },
): Promise<Build<Result>>
/** Calls `build` for each source that has to be built, and keeps `outDir` equal to a clean build. */
export function buildGlob<Matter = AnyMatter, Result = unknown, Shared = undefined>(
  patterns: Patterns,
  options: BuildOptions<string | Buffer, Matter, Result, Shared>,
): Promise<Build<Result>>
export async function buildGlob(patterns: Patterns, options: BuildOptions<any>): Promise<Build> {
  return builds().buildGlob(patterns, options)
}

/** Builds as `buildGlob` does, and again each time that a source or a dependency has changed. */
export function watchBuild<Matter = AnyMatter, Result = unknown, Shared = undefined>(
  patterns: Patterns,
  options: WatchBuildOptions<string, Matter, Result, Shared> & { encoding: Encoding },
): BuildWatch<Result>
/** Builds as `buildGlob` does, and again each time that a source or a dependency has changed. */
export function watchBuild<Matter = AnyMatter, Result = unknown, Shared = undefined>(
  patterns: Patterns,
  options: WatchBuildOptions<Buffer, Matter, Result, Shared> & { encoding?: null | undefined },
): BuildWatch<Result>
/** Builds as `buildGlob` does, and again each time that a source or a dependency has changed. */
export function watchBuild<Matter = AnyMatter, Result = unknown, Shared = undefined>(
  patterns: Patterns,
  options: WatchBuildOptions<string | Buffer, Matter, Result, Shared>,
): BuildWatch<Result>
export function watchBuild(patterns: Patterns, options: WatchBuildOptions<any>): BuildWatch {
  return builds().watchBuild(patterns, options)
}
