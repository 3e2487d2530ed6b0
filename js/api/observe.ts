// `observeGlob`: the readers as an Observable.

import { checkObject } from '../arguments.js'
import type { File } from '../file/file.js'
import type { BufferOptions, ReadOptions, TextOptions } from '../options/calls.js'
import type { AnyMatter, Encoding, Patterns, PlainBuffer } from '../options/values.js'
import { Call, files, startOf } from '../run/files.js'
import { consumers } from '../run/iterator.js'
import type { Observer, Subscription } from '../run/observer.js'

declare global {
  interface SymbolConstructor {
    /**
     * The key by which Observable libraries recognise each other. It exists only if one of them has defined
     * it. RxJS declares it in the same way.
     */
    readonly observable: symbol
  }
}

/**
 * The Observable that `observeGlob` returns. It is cold, so each subscription starts a new search. The `from`
 * functions of RxJS and zen-observable accept it.
 */
export interface FileObservable<
  Value extends string | Uint8Array | undefined = string | Buffer,
  Matter = AnyMatter,
  Loaded = Value,
> {
  /** Starts a search. Calls `next` with each file, and then `complete`, or `error` if the search fails. */
  subscribe(
    next: ((file: File<Value, Matter, Loaded>) => void) | null | undefined,
    error?: ((error: any) => void) | null,
    complete?: (() => void) | null,
  ): Subscription
  // Last, since RxJS infers the item's type from the last overload.
  /** Starts a search, and sends its files to the observer. */
  subscribe(observer?: Observer<File<Value, Matter, Loaded>> | null): Subscription
  /** Returns this Observable, so that other libraries can convert it. */
  '@@observable'(): this
  /** Returns this Observable, so that other libraries can convert it. */
  [Symbol.observable](): this
}

/**
 * Reads files as `readGlob` does, and delivers them through an Observable.
 * With `read: 'matter'`, only the front matter is read. `value` is undefined, and `read()` gives text.
 */
export function observeGlob<Matter = AnyMatter>(
  patterns: Patterns,
  options: ReadOptions<Matter> & { read: 'matter'; encoding: Encoding },
): FileObservable<undefined, Matter, string>
/**
 * Reads files as `readGlob` does, and delivers them through an Observable.
 * With `read: 'matter'`, only the front matter is read. `value` is undefined, and `read()` gives a Buffer.
 */
export function observeGlob<Matter = AnyMatter>(
  patterns: Patterns,
  options: ReadOptions<Matter> & { read: 'matter'; encoding?: null | undefined },
): FileObservable<undefined, Matter, PlainBuffer>
/**
 * Reads files as `readGlob` does, and delivers them through an Observable. With an encoding, `value` is a
 * string.
 *
 * @example
 * observeGlob('src/*.md', 'utf8').subscribe({
 *   next: (file) => console.log(file.data.matter.title),
 *   error: console.error,
 * })
 */
export function observeGlob<Matter = AnyMatter>(
  patterns: Patterns,
  options: TextOptions<Matter>,
): FileObservable<string, Matter>
/**
 * Reads files as `readGlob` does, and delivers them through an Observable. Without an encoding, `value` is a
 * Buffer.
 */
export function observeGlob<Matter = AnyMatter>(
  patterns: Patterns,
  options?: BufferOptions<Matter>,
): FileObservable<PlainBuffer, Matter>
/**
 * Reads files as `readGlob` does, and delivers them through an Observable. `value` is a string if `encoding`
 * is set, and a Buffer otherwise.
 */
export function observeGlob<Matter = AnyMatter>(
  patterns: Patterns,
  options?: ReadOptions<Matter> | string | null,
): FileObservable<string | PlainBuffer, Matter>
export function observeGlob(patterns: Patterns, options?: ReadOptions | string | null): FileObservable<any> {
  const start = startOf(patterns, options)
  const itself = (): object => observable
  const observable = {
    subscribe(first?: Observer<File> | Observer<File>['next'], error?: () => void, complete?: () => void) {
      const observer =
        typeof first === 'function' || !first
          ? { next: first, error, complete }
          : checkObject('observer', first)
      const call = new Call(start)
      return consumers().subscribe(files(call), call, observer)
    },
    '@@observable': itself,
    // Looked up now, since the library that defines it may be loaded after this one.
    [Symbol.observable ?? '@@observable']: itself,
  }
  return observable as unknown as FileObservable
}
