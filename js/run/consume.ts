// Ways to consume the async generator other than `for await`.

import type { Readable } from 'node:stream'
import { checkFunction, checkObject } from '../arguments.js'
import type { File } from '../file/file.js'
import { checkNumber } from '../options/checks.js'
import type { Call } from './files.js'

type Files = AsyncGenerator<File, void, undefined>

/** `return()` alone would wait its turn behind a `next()`, which may be a whole walk. */
export async function stop(files: Files, call: Call): Promise<void> {
  call.started?.run.close()
  await files.return()
}

export async function toArray(files: Files): Promise<File[]> {
  const all: File[] = []
  for await (const file of files) all.push(file)
  return all
}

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
