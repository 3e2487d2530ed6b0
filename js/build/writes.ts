// The writes of one call. It ends only when they have, and fails with one whose error nobody has caught.

import type { WriteStream } from 'node:fs'
import { native } from '../native/index.js'

/** Knows whether anyone has asked for its outcome. `await` does that through `then`, since this is no plain promise. */
class WritePromise<T> extends Promise<T> {
  static override readonly [Symbol.species] = Promise
  isHandled = false
  follow!: <U>(derived: Promise<U>) => Promise<U>

  // oxlint-disable-next-line no-thenable -- it is a promise
  override then<A = T, B = never>(
    onFulfilled?: ((value: T) => A | PromiseLike<A>) | null,
    onRejected?: ((reason: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.isHandled = true
    // If these callbacks do not catch the error, it moves on to their promise.
    return this.follow(super.then(onFulfilled, onRejected))
  }
}

const waiting: (() => void)[] = []
let turn: Promise<void> | undefined

function wakeAll(): void {
  for (const wake of waiting.splice(0)) wake()
}

/** Resolves when no microtask is left. A turn of the event loop stands in where a test has faked `nextTick`. */
function afterMicrotasks(): Promise<void> {
  process.nextTick(wakeAll)
  turn ??= native.nextTurn().then(() => ((turn = undefined), wakeAll()))
  return new Promise((resolve) => waiting.push(resolve))
}

export class Writes {
  readonly #streams: WriteStream[] = []
  #isOver = false
  readonly #pending = new Set<Promise<void>>()
  readonly #failures: { error: unknown; promise: { isHandled: boolean } }[] = []

  readonly #follow = <T>(promise: Promise<T>): Promise<T> => {
    if (this.#isOver) return promise
    const followed: WritePromise<T> = new WritePromise((resolve, reject) => {
      promise.then(resolve, (error) => {
        // The failure goes to the build, and must not end the process as an unhandled rejection.
        if (!this.#isOver) void Promise.prototype.then.call(followed, undefined, () => {})
        this.#failures.push({ error, promise: followed })
        reject(error)
      })
    })
    followed.follow = this.#follow
    return followed
  }

  #waitFor(write: Promise<unknown>): void {
    const end = () => void this.#pending.delete(ended)
    const ended: Promise<void> = write.then(end, end)
    this.#pending.add(ended)
  }

  track<T>(write: Promise<T>): Promise<T> {
    this.#waitFor(write)
    return this.#follow(write)
  }

  /** A stream that fails leaves half a file, so it fails the call even if the callback has listened. */
  trackStream(stream: WriteStream, onError: (error: unknown) => void): void {
    this.#streams.push(stream)
    const { finished } = require('node:stream/promises') as typeof import('node:stream/promises')
    const ended = finished(stream)
    ended.catch(onError)
    void this.track(ended)
  }

  finishedStreams(): string[] {
    return this.#streams.filter((it) => it.writableFinished).map((it) => `${it.path}`)
  }

  destroyStreams(): void {
    for (const stream of this.#streams) if (!stream.writableFinished) stream.destroy()
  }

  /** Waits for all writes, and gives the first failure that nobody has handled. */
  async end(): Promise<{ error: unknown } | undefined> {
    // A write's `then` may start another.
    do {
      if (this.#pending.size > 0) await Promise.all(this.#pending)
      await afterMicrotasks()
    } while (this.#pending.size > 0)
    this.#isOver = true
    return this.#failures.find(({ promise }) => !promise.isHandled)
  }
}
