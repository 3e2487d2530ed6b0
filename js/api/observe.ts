// `observeGlob`: the readers as an Observable.

import { checkObject } from '../arguments.js'
import type { File } from '../file/file.js'
import type { BufferOptions, ReadOptions, TextOptions } from '../options/calls.js'
import type { AnyMatter, Patterns } from '../options/values.js'
import { Call, files, startOf } from '../run/files.js'
import { consumers } from '../run/iterator.js'
import type { Observer, Subscription } from '../run/observer.js'

declare global {
  interface SymbolConstructor {
    /** Exists only where a library has defined it. RxJS declares it in the same way. */
    readonly observable: symbol
  }
}

/** A cold Observable: each subscription searches anew. RxJS's and zen-observable's `from` take it. */
export interface FileObservable<Value extends string | Uint8Array = string | Buffer, Matter = AnyMatter> {
  /** Starts a run, with the callbacks one by one. */
  subscribe(
    next: ((file: File<Value, Matter>) => void) | null | undefined,
    error?: ((error: any) => void) | null,
    complete?: (() => void) | null,
  ): Subscription
  // Last, since RxJS infers the item's type from the last overload.
  /** Starts a run. */
  subscribe(observer?: Observer<File<Value, Matter>> | null): Subscription
  /** Returns itself, for other Observable libraries. */
  '@@observable'(): this
  /** Returns itself, for other Observable libraries. */
  [Symbol.observable](): this
}

/** As `readGlob` with an encoding, as an Observable. */
export function observeGlob<Matter = AnyMatter>(
  patterns: Patterns,
  options: TextOptions<Matter>,
): FileObservable<string, Matter>
/** As `readGlob` without an encoding, as an Observable. */
export function observeGlob<Matter = AnyMatter>(
  patterns: Patterns,
  options?: BufferOptions<Matter>,
): FileObservable<Buffer, Matter>
/** As `readGlob`, as an Observable. */
export function observeGlob<Matter = AnyMatter>(
  patterns: Patterns,
  options?: ReadOptions<Matter> | string | null,
): FileObservable<string | Buffer, Matter>
export function observeGlob(patterns: Patterns, options?: ReadOptions | string | null): FileObservable {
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
