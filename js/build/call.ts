// One call of `build` or `finish`: its context, and the writes that it has to wait for.

import type { WriteStream } from 'node:fs'
import { checkContent, printable, wrongType, wrongValue } from '../arguments.js'
import type { BuildCall } from '../file/context.js'
import { File, sourceOf } from '../file/file.js'
import { methods } from '../file/load-methods.js'
import type { External } from '../native/addon.js'
import { native } from '../native/index.js'
import { checkPath } from '../options/checks.js'
import type { BuildContext } from './types.js'

/** Knows whether anyone has asked for its outcome. `await` does that through `then`, since this is no plain promise. */
class WritePromise<T> extends Promise<T> {
  static override readonly [Symbol.species] = Promise
  isHandled = false

  // oxlint-disable-next-line no-thenable -- it is a promise
  override then<A = T, B = never>(
    onFulfilled?: ((value: T) => A | PromiseLike<A>) | null,
    onRejected?: ((reason: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.isHandled = true
    return super.then(onFulfilled, onRejected)
  }
}

function toPath(given: unknown): string {
  const path = checkPath(
    'path',
    typeof given === 'string' && given.startsWith('file://') ? new URL(given) : given,
  )
  if (path === undefined) throw wrongType('path', 'a string or a `file:` URL', given)
  if (path === '') throw wrongValue('path', 'a path', given)
  return path
}

export class Call implements BuildCall {
  readonly address: BuildCall['address']
  readonly context: BuildContext
  hasDeclaredOutputs = false
  #isOver = false
  readonly #writes = new Set<Promise<void>>()
  readonly #streams: WriteStream[] = []
  readonly #failures: { error: unknown; isHandled(): boolean }[] = []

  constructor(handle: External<'Building'>, number: number, cwd: string, shared: unknown) {
    this.address = [handle, number]
    const fileAt = (path: unknown) => {
      const file = new File({ cwd, history: [toPath(path)] })
      sourceOf(file).call = this
      return file
    }
    this.context = {
      shared,
      addDependency: (given) => {
        const path = toPath(given)
        this.allow('depend on', path)
        native.addDependency(handle, number, cwd, path)
      },
      write: (path, content) => {
        try {
          const file = fileAt(path)
          return Object.assign(file, { value: checkContent('content', content, file.path) }).write()
        } catch (error) {
          return this.track(Promise.reject(error))
        }
      },
      addOutput: (path) => {
        const file = fileAt(path)
        methods().prepareStream(file, sourceOf(file))
      },
    }
  }

  allow(action: string, path: string): void {
    const isRefused = action !== 'write' && action !== 'stream' && action !== 'depend on'
    this.hasDeclaredOutputs ||= action === 'stream'
    if (!isRefused && !this.#isOver) return
    const verb = action === 'stream' ? 'write' : action === 'append' ? 'append to' : action
    const why = isRefused
      ? 'a build tracks only files that are written whole; use `write()`, and to remove an output, stop writing it'
      : 'its call of `build` or `finish` has ended; await the work before the callback returns'
    throw Object.assign(new Error(printable(`Refusing to ${verb} '${path}': ${why}`)), {
      code: 'ERR_LOSSY_WRITE',
      path,
    })
  }

  #waitFor(write: Promise<unknown>, isHandled: () => boolean): void {
    const end = () => void this.#writes.delete(ended)
    const ended: Promise<void> = write.then(
      end,
      (error) => (this.#failures.push({ error, isHandled }), end()),
    )
    this.#writes.add(ended)
  }

  track<T>(write: Promise<T>): Promise<T> {
    if (this.#isOver) return write
    const promise = new WritePromise<T>((resolve, reject) => void write.then(resolve, reject))
    // The failure goes to the build, and must not end the process as an unhandled rejection.
    void Promise.prototype.then.call(promise, undefined, () => {})
    this.#waitFor(write, () => promise.isHandled)
    return promise
  }

  /** A stream that fails leaves half a file, so it fails the call even if the callback has listened. */
  trackStream(stream: WriteStream): void {
    this.#streams.push(stream)
    const { finished } = require('node:stream/promises') as typeof import('node:stream/promises')
    this.#waitFor(finished(stream), () => false)
  }

  /** Gives what the callback returns, once all of its writes have ended. */
  async run(callback: (call: Call) => unknown): Promise<unknown> {
    let value: unknown
    try {
      value = await callback(this)
    } catch (error) {
      for (const stream of this.#streams) stream.destroy()
      throw error
    } finally {
      while (this.#writes.size > 0) {
        await Promise.all(this.#writes)
        // A write's `then` may start another.
        await native.nextTurn()
      }
      this.#isOver = true
    }
    const failure = this.#failures.find(({ isHandled }) => !isHandled())
    if (failure) throw failure.error
    return value
  }
}
