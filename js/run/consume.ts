// The late part with the ways to consume a reader other than a loop: callbacks, streams and observers.

import type { Readable } from 'node:stream'
import { checkFunction, checkObject } from '../arguments.js'
import type { File } from '../file/file.js'
import { checkNumber } from '../options/checks.js'
import { type Call, stop } from './files.js'
import type { Observer, Subscription } from './observer.js'

type Files = AsyncGenerator<File, void, undefined>

export async function forEach(
  files: Files,
  callback: (file: File, index: number) => unknown,
  options: { concurrency?: number | null } | null | undefined,
): Promise<void> {
  checkFunction('callback', callback)
  const concurrency = checkNumber('concurrency', checkObject('options', options).concurrency, 1) ?? 1
  const errors: unknown[] = []
  let running = 0
  let index = 0
  let wake = (): void => {}
  const until = async (most: number): Promise<void> => {
    // oxlint-disable-next-line no-unmodified-loop-condition -- `start` lowers it
    while (running > most) await new Promise<void>((resolve) => (wake = resolve))
  }
  const start = async (file: File): Promise<void> => {
    running++
    try {
      await callback(file, index++)
    } catch (error) {
      errors.push(error)
    }
    running--
    wake()
  }
  try {
    for await (const file of files) {
      if (errors.length === 0) void start(file)
      await until(concurrency - 1)
      if (errors.length > 0) break
    }
  } catch (error) {
    errors.push(error)
  }
  await until(0)
  if (errors.length > 0) throw errors[0]
}

export function stream(files: Files, call: Call): Readable {
  const streams = require('node:stream') as typeof import('node:stream')
  return new streams.Readable({
    objectMode: true,
    // `readAhead` is the buffer. A second one would count files whatever their size, and hold
    // them while the consumer writes them.
    highWaterMark: 0,
    read() {
      files
        .next()
        .then(({ value }) => this.push(value ?? null))
        .catch((error: Error) => this.destroy(error))
    },
    destroy(error, done) {
      stop(files, call).then(() => done(error), done)
    },
  })
}

/** As other Observables do, and so that it does not end as a rejection that nobody can handle. */
function throwLater(error: unknown): void {
  process.nextTick(() => {
    throw error
  })
}

export function subscribe(generator: Files, call: Call, observer: Observer<File>): Subscription {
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
