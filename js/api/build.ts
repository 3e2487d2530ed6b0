// The incremental builds. Their work is loaded late, from js/build.

import type { Build, BuildOptions, BuildWatch, WatchBuildOptions } from '../build/types.js'
import { late } from '../late.js'
import type { AnyMatter, Encoding, Patterns } from '../options/values.js'

const builds = late<typeof import('../build/index.js')>('build')

/**
 * Runs an incremental build. It calls `build` for each matching source that is new, has changed, failed last
 * time, or has a changed dependency or output. It also removes the outputs that no source makes any more, so
 * that the result equals a clean build.
 *
 * Changes to your code are not detected, so list the build script in `dependencies`.
 *
 * @example
 * const { written } = await buildGlob('src/*.md', {
 *   outDir: 'dist',
 *   snapshot: '.cache/pages',
 *   dependencies: ['build.mjs'],
 *   encoding: 'utf8',
 *   stripMatter: true,
 *   async build(file) {
 *     file.value = `<title>${file.data.matter.title}</title><pre>${file.value}</pre>`
 *     file.rebase('dist')
 *     file.rename('.html')
 *     await file.write()
 *   },
 * })
 * written // => ['dist/index.html']
 */
export function buildGlob<Matter = AnyMatter, Result = unknown, Shared = undefined>(
  patterns: Patterns,
  options: BuildOptions<string, Matter, Result, Shared> & { encoding: Encoding },
): Promise<Build<Result>>
/**
 * Runs an incremental build. It calls `build` for each matching source that is new, has changed, failed last
 * time, or has a changed dependency or output. It also removes the outputs that no source makes any more, so
 * that the result equals a clean build.
 *
 * Changes to your code are not detected, so list the build script in `dependencies`.
 *
 * @example
 * await buildGlob('src/*.png', {
 *   outDir: 'dist',
 *   snapshot: '.cache/images',
 *   dependencies: ['build.mjs'],
 *   async build(file) {
 *     file.rebase('dist')
 *     await file.write()
 *   },
 * })
 */
export function buildGlob<Matter = AnyMatter, Result = unknown, Shared = undefined>(
  patterns: Patterns,
  options: BuildOptions<Buffer, Matter, Result, Shared> & { encoding?: null | undefined },
): Promise<Build<Result>>
/**
 * Runs an incremental build. It calls `build` for each matching source that is new, has changed, failed last
 * time, or has a changed dependency or output. It also removes the outputs that no source makes any more, so
 * that the result equals a clean build.
 *
 * Changes to your code are not detected, so list the build script in `dependencies`.
 */
export function buildGlob<Matter = AnyMatter, Result = unknown, Shared = undefined>(
  patterns: Patterns,
  options: BuildOptions<string | Buffer, Matter, Result, Shared>,
): Promise<Build<Result>>
export async function buildGlob(patterns: Patterns, options: BuildOptions<any>): Promise<Build> {
  return builds().buildGlob(patterns, options)
}

/**
 * Builds as `buildGlob` does, and then again whenever a source or a dependency changes. It yields a `Build`
 * each time. An error in a callback goes into `errors`, and does not end the watch.
 *
 * @example
 * const builds = watchBuild('src/*.md', {
 *   outDir: 'dist',
 *   encoding: 'utf8',
 *   build: (file, { write }) => write(`dist/${file.stem}.txt`, file.value.toUpperCase()),
 * })
 * for await (const { written, errors } of builds) {
 *   console.log(written, errors)
 * }
 */
export function watchBuild<Matter = AnyMatter, Result = unknown, Shared = undefined>(
  patterns: Patterns,
  options: WatchBuildOptions<string, Matter, Result, Shared> & { encoding: Encoding },
): BuildWatch<Result>
/**
 * Builds as `buildGlob` does, and then again whenever a source or a dependency changes. It yields a `Build`
 * each time. An error in a callback goes into `errors`, and does not end the watch.
 */
export function watchBuild<Matter = AnyMatter, Result = unknown, Shared = undefined>(
  patterns: Patterns,
  options: WatchBuildOptions<Buffer, Matter, Result, Shared> & { encoding?: null | undefined },
): BuildWatch<Result>
/**
 * Builds as `buildGlob` does, and then again whenever a source or a dependency changes. It yields a `Build`
 * each time. An error in a callback goes into `errors`, and does not end the watch.
 */
export function watchBuild<Matter = AnyMatter, Result = unknown, Shared = undefined>(
  patterns: Patterns,
  options: WatchBuildOptions<string | Buffer, Matter, Result, Shared>,
): BuildWatch<Result>
export function watchBuild(patterns: Patterns, options: WatchBuildOptions<any>): BuildWatch {
  return builds().watchBuild(patterns, options)
}
