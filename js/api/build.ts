// The incremental builds. Their work is loaded late, from js/build.

import type { Build, BuildOptions, BuildWatch, WatchBuildOptions } from '../build/types.js'
import { late } from '../late.js'
import type { AnyMatter, Encoding, Patterns, PlainBuffer } from '../options/values.js'

const builds = late<typeof import('../build/index.js')>('build')

/**
 * Runs an incremental build. It calls `build` for each matching source that is new, has changed, failed last
 * time, or has a changed dependency, lookup or output. It also removes the outputs that no call makes any more,
 * so that the result equals a clean build.
 *
 * With `read: 'matter'`, `value` is undefined, and `read()` gives text.
 */
export function buildGlob<
  Matter = AnyMatter,
  Result = unknown,
  Shared = undefined,
  Summary = any,
  Collections = Record<string, any>,
>(
  patterns: Patterns,
  options: BuildOptions<undefined, Matter, Result, Shared, Summary, Collections, string> & {
    read: 'matter'
    encoding: Encoding
  },
): Promise<Build<Result>>
/**
 * Runs an incremental build. It calls `build` for each matching source that is new, has changed, failed last
 * time, or has a changed dependency, lookup or output. It also removes the outputs that no call makes any more,
 * so that the result equals a clean build.
 *
 * With `read: 'matter'`, `value` is undefined, and `read()` gives a Buffer.
 */
export function buildGlob<
  Matter = AnyMatter,
  Result = unknown,
  Shared = undefined,
  Summary = any,
  Collections = Record<string, any>,
>(
  patterns: Patterns,
  options: BuildOptions<undefined, Matter, Result, Shared, Summary, Collections, PlainBuffer> & {
    read: 'matter'
    encoding?: null | undefined
  },
): Promise<Build<Result>>
/**
 * Runs an incremental build. It calls `build` for each matching source that is new, has changed, failed last
 * time, or has a changed dependency, lookup or output. It also removes the outputs that no call makes any more,
 * so that the result equals a clean build.
 *
 * @example
 * const { written } = await buildGlob('src/*.md', {
 *   outDir: 'dist',
 *   snapshot: '.cache/pages',
 *   trackCode: true,
 *   encoding: 'utf8',
 *   stripMatter: true,
 *   build: (file, { write }) => write(`dist/${file.stem}.txt`, `${file.data.matter.title}\n\n${file.value}`),
 * })
 * written // => ['dist/index.txt']
 */
export function buildGlob<
  Matter = AnyMatter,
  Result = unknown,
  Shared = undefined,
  Summary = any,
  Collections = Record<string, any>,
>(
  patterns: Patterns,
  options: BuildOptions<string, Matter, Result, Shared, Summary, Collections> & { encoding: Encoding },
): Promise<Build<Result>>
/**
 * Runs an incremental build. It calls `build` for each matching source that is new, has changed, failed last
 * time, or has a changed dependency, lookup or output. It also removes the outputs that no call makes any more,
 * so that the result equals a clean build.
 *
 * @example
 * await buildGlob('src/*.png', {
 *   outDir: 'dist',
 *   snapshot: '.cache/images',
 *   trackCode: true,
 *   async build(file) {
 *     file.rebase('dist')
 *     await file.write()
 *   },
 * })
 */
export function buildGlob<
  Matter = AnyMatter,
  Result = unknown,
  Shared = undefined,
  Summary = any,
  Collections = Record<string, any>,
>(
  patterns: Patterns,
  options: BuildOptions<PlainBuffer, Matter, Result, Shared, Summary, Collections> & {
    encoding?: null | undefined
  },
): Promise<Build<Result>>
/**
 * Runs an incremental build. It calls `build` for each matching source that is new, has changed, failed last
 * time, or has a changed dependency, lookup or output. It also removes the outputs that no call makes any more,
 * so that the result equals a clean build.
 */
export function buildGlob<
  Matter = AnyMatter,
  Result = unknown,
  Shared = undefined,
  Summary = any,
  Collections = Record<string, any>,
  Value extends string | Uint8Array = string | PlainBuffer,
>(
  patterns: Patterns,
  options: BuildOptions<Value, Matter, Result, Shared, Summary, Collections>,
): Promise<Build<Result>>
export async function buildGlob(patterns: Patterns, options: BuildOptions<any>): Promise<Build> {
  return builds().buildGlob(patterns, options)
}

/**
 * Builds as `buildGlob` does, and then again whenever a source or a dependency changes. It yields a `Build`
 * each time. An error in a callback goes into `errors`, and does not end the watch.
 *
 * With `read: 'matter'`, `value` is undefined, and `read()` gives text.
 */
export function watchBuild<
  Matter = AnyMatter,
  Result = unknown,
  Shared = undefined,
  Summary = any,
  Collections = Record<string, any>,
>(
  patterns: Patterns,
  options: WatchBuildOptions<undefined, Matter, Result, Shared, Summary, Collections, string> & {
    read: 'matter'
    encoding: Encoding
  },
): BuildWatch<Result>
/**
 * Builds as `buildGlob` does, and then again whenever a source or a dependency changes. It yields a `Build`
 * each time. An error in a callback goes into `errors`, and does not end the watch.
 *
 * With `read: 'matter'`, `value` is undefined, and `read()` gives a Buffer.
 */
export function watchBuild<
  Matter = AnyMatter,
  Result = unknown,
  Shared = undefined,
  Summary = any,
  Collections = Record<string, any>,
>(
  patterns: Patterns,
  options: WatchBuildOptions<undefined, Matter, Result, Shared, Summary, Collections, PlainBuffer> & {
    read: 'matter'
    encoding?: null | undefined
  },
): BuildWatch<Result>
/**
 * Builds as `buildGlob` does, and then again whenever a source or a dependency changes. It yields a `Build`
 * each time. An error in a callback goes into `errors`, and does not end the watch.
 *
 * @example
 * const builds = watchBuild('src/*.md', {
 *   outDir: 'dist',
 *   trackCode: true,
 *   encoding: 'utf8',
 *   build: (file, { write }) => write(`dist/${file.stem}.txt`, file.value.toUpperCase()),
 * })
 * for await (const { written, errors } of builds) {
 *   console.log(written, errors)
 * }
 */
export function watchBuild<
  Matter = AnyMatter,
  Result = unknown,
  Shared = undefined,
  Summary = any,
  Collections = Record<string, any>,
>(
  patterns: Patterns,
  options: WatchBuildOptions<string, Matter, Result, Shared, Summary, Collections> & { encoding: Encoding },
): BuildWatch<Result>
/**
 * Builds as `buildGlob` does, and then again whenever a source or a dependency changes. It yields a `Build`
 * each time. An error in a callback goes into `errors`, and does not end the watch.
 */
export function watchBuild<
  Matter = AnyMatter,
  Result = unknown,
  Shared = undefined,
  Summary = any,
  Collections = Record<string, any>,
>(
  patterns: Patterns,
  options: WatchBuildOptions<PlainBuffer, Matter, Result, Shared, Summary, Collections> & {
    encoding?: null | undefined
  },
): BuildWatch<Result>
/**
 * Builds as `buildGlob` does, and then again whenever a source or a dependency changes. It yields a `Build`
 * each time. An error in a callback goes into `errors`, and does not end the watch.
 */
export function watchBuild<
  Matter = AnyMatter,
  Result = unknown,
  Shared = undefined,
  Summary = any,
  Collections = Record<string, any>,
  Value extends string | Uint8Array = string | PlainBuffer,
>(
  patterns: Patterns,
  options: WatchBuildOptions<Value, Matter, Result, Shared, Summary, Collections>,
): BuildWatch<Result>
export function watchBuild(patterns: Patterns, options: WatchBuildOptions<any>): BuildWatch {
  return builds().watchBuild(patterns, options)
}
