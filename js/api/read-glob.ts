// `readGlob` and `readGlobSync`.

import type { Readable } from 'node:stream'
import type { File } from '../file/file.js'
import type { BufferOptions, ReadOptions, TextOptions } from '../options/calls.js'
import type { AnyMatter, Encoding, Patterns, PlainBuffer } from '../options/values.js'
import { startOf } from '../run/files.js'
import { iterate } from '../run/iterator.js'

/**
 * The async generator of Files that `readGlob` returns. It can be consumed once, with `for await` or with one
 * of its methods. Leaving a loop early stops the reading.
 */
export interface AsyncFiles<
  Value extends string | Uint8Array | undefined = string | Buffer,
  Matter = AnyMatter,
  Loaded = Value,
> extends AsyncGenerator<File<Value, Matter, Loaded>, any, undefined> {
  /**
   * The number of files that matched, for a progress bar. It is `undefined` until the search has finished,
   * which is before the first file unless `sort` is `'none'`.
   */
  readonly total: number | undefined
  /** Reads all the remaining files into an array. */
  toArray(): Promise<File<Value, Matter, Loaded>[]>
  /**
   * Calls `callback` with each file and awaits it. Up to `concurrency` calls run at once, and the default is
   * 1. The first error stops the reading, and is thrown when the running calls have ended.
   *
   * @example
   * await readGlob('src/*.png', { read: false }).forEach(
   *   async (file) => {
   *     file.rebase('dist')
   *     await file.write()
   *   },
   *   { concurrency: 8 },
   * )
   */
  forEach(
    callback: (file: File<Value, Matter, Loaded>, index: number) => unknown,
    options?: { concurrency?: number | null } | null,
  ): Promise<void>
  /** Returns the files as an object-mode stream with backpressure. Destroying it stops the reading. */
  stream(): Readable
  /** Stops the reading at the end of an `await using` block. */
  [Symbol.asyncDispose](): Promise<void>
}

/** The generator of Files that `readGlobSync` returns. It can be consumed once. */
export interface SyncFiles<
  Value extends string | Uint8Array | undefined = string | Buffer,
  Matter = AnyMatter,
  Loaded = Value,
> extends Generator<File<Value, Matter, Loaded>, any, undefined> {
  /**
   * The number of files that matched, for a progress bar. It is `undefined` until the search has finished,
   * which is before the first file unless `sort` is `'none'`.
   */
  readonly total: number | undefined
  /** Reads all the remaining files into an array. */
  toArray(): File<Value, Matter, Loaded>[]
}

/**
 * Finds the files that match the patterns, and yields each as a `File`, in the order of `glob`.
 * With `read: 'matter'`, only the front matter is read. `value` is undefined, and `read()` gives text.
 */
export function readGlob<Matter = AnyMatter>(
  patterns: Patterns,
  options: ReadOptions<Matter> & { read: 'matter'; encoding: Encoding },
): AsyncFiles<undefined, Matter, string>
/**
 * Finds the files that match the patterns, and yields each as a `File`, in the order of `glob`.
 * With `read: 'matter'`, only the front matter is read. `value` is undefined, and `read()` gives a Buffer.
 */
export function readGlob<Matter = AnyMatter>(
  patterns: Patterns,
  options: ReadOptions<Matter> & { read: 'matter'; encoding?: null | undefined },
): AsyncFiles<undefined, Matter, PlainBuffer>
/**
 * Finds and reads the files that match the patterns, and yields each as a `File`, in the order of `glob`.
 * Front matter is parsed into `data.matter`. With an encoding, `value` is a string.
 *
 * @example
 * for await (const file of readGlob('src/*.md', { encoding: 'utf8', stripMatter: true })) {
 *   file.path // => 'src/index.md'
 *   file.data.matter // => { title: 'Home' }
 *   file.value // => '# Home\n'
 * }
 */
export function readGlob<Matter = AnyMatter>(
  patterns: Patterns,
  options: TextOptions<Matter>,
): AsyncFiles<string, Matter>
/**
 * Finds and reads the files that match the patterns, and yields each as a `File`, in the order of `glob`.
 * Front matter is parsed into `data.matter`. Without an encoding, `value` is a Buffer.
 *
 * @example
 * for await (const file of readGlob('src/*.png')) {
 *   file.rebase('dist')
 *   await file.write()
 * }
 */
export function readGlob<Matter = AnyMatter>(
  patterns: Patterns,
  options?: BufferOptions<Matter>,
): AsyncFiles<PlainBuffer, Matter>
/**
 * Finds and reads the files that match the patterns, and yields each as a `File`, in the order of `glob`.
 * Front matter is parsed into `data.matter`. `value` is a string if `encoding` is set, and a Buffer
 * otherwise.
 */
export function readGlob<Matter = AnyMatter>(
  patterns: Patterns,
  options?: ReadOptions<Matter> | string | null,
): AsyncFiles<string | PlainBuffer, Matter>
export function readGlob(patterns: Patterns, options?: ReadOptions | string | null): AsyncFiles<any> {
  return iterate(startOf(patterns, options), false)
}

/**
 * The synchronous version of `readGlob`.
 * With `read: 'matter'`, only the front matter is read. `value` is undefined, and `read()` gives text.
 */
export function readGlobSync<Matter = AnyMatter>(
  patterns: Patterns,
  options: ReadOptions<Matter> & { read: 'matter'; encoding: Encoding },
): SyncFiles<undefined, Matter, string>
/**
 * The synchronous version of `readGlob`.
 * With `read: 'matter'`, only the front matter is read. `value` is undefined, and `read()` gives a Buffer.
 */
export function readGlobSync<Matter = AnyMatter>(
  patterns: Patterns,
  options: ReadOptions<Matter> & { read: 'matter'; encoding?: null | undefined },
): SyncFiles<undefined, Matter, PlainBuffer>
/**
 * The synchronous version of `readGlob`. It yields a `File` for each file that matches. With an encoding,
 * `value` is a string.
 *
 * @example
 * const [file] = readGlobSync('src/*.md', 'utf8')
 * file.data.matter.title // => 'Home'
 */
export function readGlobSync<Matter = AnyMatter>(
  patterns: Patterns,
  options: TextOptions<Matter>,
): SyncFiles<string, Matter>
/**
 * The synchronous version of `readGlob`. It yields a `File` for each file that matches. Without an encoding,
 * `value` is a Buffer.
 */
export function readGlobSync<Matter = AnyMatter>(
  patterns: Patterns,
  options?: BufferOptions<Matter>,
): SyncFiles<PlainBuffer, Matter>
/**
 * The synchronous version of `readGlob`. It yields a `File` for each file that matches. `value` is a string
 * if `encoding` is set, and a Buffer otherwise.
 */
export function readGlobSync<Matter = AnyMatter>(
  patterns: Patterns,
  options?: ReadOptions<Matter> | string | null,
): SyncFiles<string | PlainBuffer, Matter>
export function readGlobSync(patterns: Patterns, options?: ReadOptions | string | null): SyncFiles<any> {
  return iterate(startOf(patterns, options), true)
}
