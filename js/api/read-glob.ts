// `readGlob` and `readGlobSync`.

import type { Readable } from 'node:stream'
import type { File } from '../file/file.js'
import type { BufferOptions, ReadOptions, TextOptions } from '../options/calls.js'
import type { AnyMatter, Patterns } from '../options/values.js'
import { startOf } from '../run/files.js'
import { iterate } from '../run/iterator.js'

/** What `readGlob` returns. It can be consumed once, in any one of these ways. */
export interface AsyncFiles<
  Value extends string | Uint8Array = string | Buffer,
  Matter = AnyMatter,
> extends AsyncGenerator<File<Value, Matter>, any, undefined> {
  /** The number of files listed, for progress bars; `undefined` until that is known. */
  readonly total: number | undefined
  /** All the remaining files. */
  toArray(): Promise<File<Value, Matter>[]>
  /**
   * Calls `callback` with each file, `concurrency` (1) at a time. The first error stops the run,
   * and is thrown once the calls under way have ended.
   */
  forEach(
    callback: (file: File<Value, Matter>, index: number) => unknown,
    options?: { concurrency?: number | null } | null,
  ): Promise<void>
  /** An object-mode stream with backpressure. Destroying it stops the work. */
  stream(): Readable
  /** Stops the work, for `await using`. */
  [Symbol.asyncDispose](): Promise<void>
}

/** What `readGlobSync` returns. */
export interface SyncFiles<
  Value extends string | Uint8Array = string | Buffer,
  Matter = AnyMatter,
> extends Generator<File<Value, Matter>, any, undefined> {
  /** The number of files listed, for progress bars; `undefined` until that is known. */
  readonly total: number | undefined
  /** All the remaining files. */
  toArray(): File<Value, Matter>[]
}

/** Finds the files that match and yields each, in order, with its text and front matter. */
export function readGlob<Matter = AnyMatter>(
  patterns: Patterns,
  options: TextOptions<Matter>,
): AsyncFiles<string, Matter>
/** Finds the files that match and yields each, in order, with its bytes and front matter. */
export function readGlob<Matter = AnyMatter>(
  patterns: Patterns,
  options?: BufferOptions<Matter>,
): AsyncFiles<Buffer, Matter>
/** Finds the files that match and yields each, in order, with its contents and front matter. */
export function readGlob<Matter = AnyMatter>(
  patterns: Patterns,
  options?: ReadOptions<Matter> | string | null,
): AsyncFiles<string | Buffer, Matter>
export function readGlob(patterns: Patterns, options?: ReadOptions | string | null): AsyncFiles {
  return iterate(startOf(patterns, options), false)
}

/** As `readGlob` with an encoding, but it blocks while it waits for the disk. */
export function readGlobSync<Matter = AnyMatter>(
  patterns: Patterns,
  options: TextOptions<Matter>,
): SyncFiles<string, Matter>
/** As `readGlob` without an encoding, but it blocks while it waits for the disk. */
export function readGlobSync<Matter = AnyMatter>(
  patterns: Patterns,
  options?: BufferOptions<Matter>,
): SyncFiles<Buffer, Matter>
/** As `readGlob`, but it blocks while it waits for the disk. */
export function readGlobSync<Matter = AnyMatter>(
  patterns: Patterns,
  options?: ReadOptions<Matter> | string | null,
): SyncFiles<string | Buffer, Matter>
export function readGlobSync(patterns: Patterns, options?: ReadOptions | string | null): SyncFiles {
  return iterate(startOf(patterns, options), true)
}
