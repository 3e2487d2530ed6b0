import { checkObject } from '../arguments.js'
import type { File } from '../file/file.js'
import type { BufferOptions, ReadOptions, TextOptions } from '../options/calls.js'
import type { AnyMatter, Patterns } from '../options/values.js'
import { stop } from '../run/consume.js'
import { Call, files, startOf } from '../run/files.js'

declare global {
  interface SymbolConstructor {
    /** Exists only where a library has defined it. RxJS declares it in the same way. */
    readonly observable: symbol
  }
}

export interface Subscription {
  /** Stops the work. No callback is called after it. */
  unsubscribe(): void
  /** Whether it has ended, by itself or by `unsubscribe`. */
  readonly closed: boolean
}

export interface Observer<T> {
  /** Called first, before any work. */
  start?(subscription: Subscription): void
  /** Called with each file. */
  next?(value: T): void
  /** Called once with the run's error, or with one that `next` threw. Without it the error is uncaught. */
  error?(error: any): void
  /** Called after the last file. */
  complete?(): void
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

/** As other Observables do, and so that it does not end as a rejection that nobody can handle. */
function throwLater(error: unknown): void {
  process.nextTick(() => {
    throw error
  })
}

function subscribe(call: Call, observer: Observer<File>): Subscription {
  const generator = files(call)
  let isClosed = false
  const subscription: Subscription = {
    get closed() {
      return isClosed
    },
    unsubscribe() {
      isClosed = true
      stop(generator, call).catch(throwLater)
    },
  }
  const end = (notify: () => void): void => {
    if (isClosed) return
    isClosed = true
    notify()
  }
  const pump = async (): Promise<void> => {
    for await (const file of generator) {
      if (isClosed) break
      observer.next?.(file)
    }
  }
  observer.start?.(subscription)
  pump()
    .then(
      () => end(() => observer.complete?.()),
      (error: unknown) => end(() => (observer.error ? observer.error(error) : throwLater(error))),
    )
    .catch(throwLater)
  return subscription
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
      return subscribe(new Call(start), observer)
    },
    '@@observable': itself,
    // Looked up now, since the library that defines it may be loaded after this one.
    [Symbol.observable ?? '@@observable']: itself,
  }
  return observable as unknown as FileObservable
}
