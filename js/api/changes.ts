// The calls that find what has changed. Their work is loaded late, from js/changes.

import type { Changes, ChangesOptions, Watch, WatchOptions } from '../changes/types.js'
import { late } from '../late.js'
import type { AnyMatter, Encoding, Patterns, PlainBuffer } from '../options/values.js'
import type { AsyncFiles, SyncFiles } from './read-glob.js'

const changes = late<typeof import('../changes/index.js')>('changes')

/**
 * Finds the matching files that were added, changed or removed since the last `commit()` to `snapshot`.
 * With `read: 'matter'`, only the front matter is read. `value` is undefined, and `read()` gives text.
 */
export function readChanges<Matter = AnyMatter>(
  patterns: Patterns,
  options: ChangesOptions<Matter> & { read: 'matter'; encoding: Encoding },
): Promise<Changes<AsyncFiles<undefined, Matter, string>>>
/**
 * Finds the matching files that were added, changed or removed since the last `commit()` to `snapshot`.
 * With `read: 'matter'`, only the front matter is read. `value` is undefined, and `read()` gives a Buffer.
 */
export function readChanges<Matter = AnyMatter>(
  patterns: Patterns,
  options: ChangesOptions<Matter> & { read: 'matter'; encoding?: null | undefined },
): Promise<Changes<AsyncFiles<undefined, Matter, PlainBuffer>>>
/**
 * Finds the matching files that were added, changed or removed since the last `commit()` to `snapshot`. A
 * file has changed when its content differs, so a new mtime alone is no change. With an encoding, `files()`
 * yields text.
 *
 * @example
 * const changes = await readChanges('src/*.md', { snapshot: '.cache/titles', encoding: 'utf8' })
 * changes.added // => ['src/index.md']
 * for await (const file of changes.files()) console.log(file.data.matter.title)
 * await changes.commit()
 */
export function readChanges<Matter = AnyMatter>(
  patterns: Patterns,
  options: ChangesOptions<Matter> & { encoding: Encoding },
): Promise<Changes<AsyncFiles<string, Matter>>>
/**
 * Finds the matching files that were added, changed or removed since the last `commit()` to `snapshot`. A
 * file has changed when its content differs, so a new mtime alone is no change. Without an encoding,
 * `files()` yields Buffers.
 *
 * @example
 * const changes = await readChanges('src/**', { snapshot: '.cache/uploads' })
 * for (const path of changes.removed) console.log('delete', path)
 * for await (const file of changes.files()) console.log('upload', file.path, file.size)
 * await changes.commit()
 */
export function readChanges<Matter = AnyMatter>(
  patterns: Patterns,
  options: ChangesOptions<Matter> & { encoding?: null | undefined },
): Promise<Changes<AsyncFiles<PlainBuffer, Matter>>>
/**
 * Finds the matching files that were added, changed or removed since the last `commit()` to `snapshot`. A
 * file has changed when its content differs, so a new mtime alone is no change.
 */
export function readChanges<Matter = AnyMatter>(
  patterns: Patterns,
  options: ChangesOptions<Matter>,
): Promise<Changes<AsyncFiles<string | PlainBuffer, Matter>>>
export async function readChanges(
  patterns: Patterns,
  options: ChangesOptions,
): Promise<Changes<AsyncFiles<any>>> {
  return changes().readChanges(patterns, options)
}

/**
 * The synchronous version of `readChanges`.
 * With `read: 'matter'`, only the front matter is read. `value` is undefined, and `read()` gives text.
 */
export function readChangesSync<Matter = AnyMatter>(
  patterns: Patterns,
  options: ChangesOptions<Matter> & { read: 'matter'; encoding: Encoding },
): Changes<SyncFiles<undefined, Matter, string>>
/**
 * The synchronous version of `readChanges`.
 * With `read: 'matter'`, only the front matter is read. `value` is undefined, and `read()` gives a Buffer.
 */
export function readChangesSync<Matter = AnyMatter>(
  patterns: Patterns,
  options: ChangesOptions<Matter> & { read: 'matter'; encoding?: null | undefined },
): Changes<SyncFiles<undefined, Matter, PlainBuffer>>
/** The synchronous version of `readChanges`. Its `files()` is synchronous too. */
export function readChangesSync<Matter = AnyMatter>(
  patterns: Patterns,
  options: ChangesOptions<Matter> & { encoding: Encoding },
): Changes<SyncFiles<string, Matter>>
/** The synchronous version of `readChanges`. Its `files()` is synchronous too. */
export function readChangesSync<Matter = AnyMatter>(
  patterns: Patterns,
  options: ChangesOptions<Matter> & { encoding?: null | undefined },
): Changes<SyncFiles<PlainBuffer, Matter>>
/** The synchronous version of `readChanges`. Its `files()` is synchronous too. */
export function readChangesSync<Matter = AnyMatter>(
  patterns: Patterns,
  options: ChangesOptions<Matter>,
): Changes<SyncFiles<string | PlainBuffer, Matter>>
export function readChangesSync(patterns: Patterns, options: ChangesOptions): Changes<SyncFiles<any>> {
  return changes().readChangesSync(patterns, options)
}

/**
 * Watches the files that match the patterns, and yields a `Changes` after each debounced group of edits.
 * With `read: 'matter'`, only the front matter is read. `value` is undefined, and `read()` gives text.
 */
export function watchGlob<Matter = AnyMatter>(
  patterns: Patterns,
  options: WatchOptions<Matter> & { read: 'matter'; encoding: Encoding },
): Watch<AsyncFiles<undefined, Matter, string>>
/**
 * Watches the files that match the patterns, and yields a `Changes` after each debounced group of edits.
 * With `read: 'matter'`, only the front matter is read. `value` is undefined, and `read()` gives a Buffer.
 */
export function watchGlob<Matter = AnyMatter>(
  patterns: Patterns,
  options: WatchOptions<Matter> & { read: 'matter'; encoding?: null | undefined },
): Watch<AsyncFiles<undefined, Matter, PlainBuffer>>
/**
 * Watches the files that match the patterns, and yields a `Changes` after each debounced group of edits. The
 * first one lists every file as added, or what differs from `snapshot` if that is set. Leave the loop or
 * abort `signal` to stop watching.
 *
 * @example
 * for await (const changes of watchGlob('src/*.md', 'utf8')) {
 *   for await (const file of changes.files()) console.log(file.path, file.value.length)
 * }
 */
export function watchGlob<Matter = AnyMatter>(
  patterns: Patterns,
  options: Encoding | (WatchOptions<Matter> & { encoding: Encoding }),
): Watch<AsyncFiles<string, Matter>>
/**
 * Watches the files that match the patterns, and yields a `Changes` after each debounced group of edits. The
 * first one lists every file as added, or what differs from `snapshot` if that is set. Leave the loop or
 * abort `signal` to stop watching.
 *
 * @example
 * for await (const { added, changed, removed } of watchGlob('src/**')) {
 *   console.log({ added, changed, removed })
 * }
 */
export function watchGlob<Matter = AnyMatter>(
  patterns: Patterns,
  options?: (WatchOptions<Matter> & { encoding?: null | undefined }) | null,
): Watch<AsyncFiles<PlainBuffer, Matter>>
/**
 * Watches the files that match the patterns, and yields a `Changes` after each debounced group of edits. The
 * first one lists every file as added, or what differs from `snapshot` if that is set. Leave the loop or
 * abort `signal` to stop watching.
 */
export function watchGlob<Matter = AnyMatter>(
  patterns: Patterns,
  options?: WatchOptions<Matter> | string | null,
): Watch<AsyncFiles<string | PlainBuffer, Matter>>
export function watchGlob(
  patterns: Patterns,
  options?: WatchOptions | string | null,
): Watch<AsyncFiles<any>> {
  return changes().watchGlob(patterns, options)
}
