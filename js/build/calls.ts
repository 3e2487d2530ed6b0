// The calls of one build: reads the sources that are due, and hands each to the callback.

import type { Tracker } from '../file/context.js'
import { type File, sourceOf } from '../file/file.js'
import type { External } from '../native/addon.js'
import { native } from '../native/index.js'
import { packReadOptions } from '../options/generated.js'
import { BatchOfFiles } from '../run/batch.js'
import { contextOf } from '../run/files.js'
import type { Run } from '../run/run.js'
import type { Settings } from '../run/settings.js'
import { Call } from './call.js'
import { serializeResult } from './results.js'
import type { AnyBuildOptions } from './types.js'

export interface Host {
  readonly handle: External<'Building'>
  readonly settings: Settings
  readonly callbacks: Pick<AnyBuildOptions, 'build' | 'finish'>
  readonly isStopped: boolean
  withRun(settings: Settings, open: () => number, work: (run: Run) => Promise<void>): Promise<void>
}

export class Calls {
  /** What the last call of each number has thrown. */
  readonly thrown = new Map<number, unknown>()
  readonly #host: Host
  readonly #shared: unknown

  constructor(host: Host, shared: unknown) {
    this.#host = host
    this.#shared = shared
  }

  async #make(number: number, callback: (call: Call) => unknown, keepsResult: boolean): Promise<void> {
    const call = new Call(this.#host.handle, number, this.#host.settings.cwd, this.#shared)
    let result: string | undefined
    try {
      const value = await call.run(callback)
      if (keepsResult) result = serializeResult(value)
      this.thrown.delete(number)
    } catch (error) {
      this.thrown.set(number, error)
    }
    await native.endCall(this.#host.handle, number, result, this.thrown.has(number), call.hasDeclaredOutputs)
  }

  finish(number: number, results: Map<string, unknown>): Promise<void> {
    return this.#make(number, (call) => this.#host.callbacks.finish!(results, call.context), false)
  }

  async build(numbers: number[], jobs: number): Promise<void> {
    const host = this.#host
    const running = new Set<Promise<void>>()
    let wake: (() => void) | undefined
    try {
      await this.#forEachSource(numbers, async (number, getFile) => {
        const making = this.#make(
          number,
          (call) => {
            const file = getFile()
            sourceOf(file).call = call
            return host.callbacks.build(file, call.context)
          },
          true,
        ).finally(() => (running.delete(making), wake?.()))
        running.add(making)
        if (jobs === 1) await making
        else if (running.size >= jobs) await new Promise<void>((resolve) => (wake = resolve))
      })
    } finally {
      await Promise.all(running)
    }
  }

  /** `getFile` throws what a schema has thrown, which is a failure of that source alone. */
  #forEachSource(
    numbers: number[],
    visit: (number: number, getFile: () => File) => Promise<void>,
  ): Promise<void> {
    const host = this.#host
    const { handle, settings } = host
    // Rust finds out afterwards what a call has read, and needs to know only of those that cannot be made.
    const tracker: Tracker = {
      noteRead() {},
      noteFailure: (place, { code }) =>
        native.skipCall(handle, numbers[place]!, code === 'ENOENT' || code === 'EISDIR'),
      noteChanging: () => () => {},
    }
    const context = contextOf(settings, tracker)
    const open = () => native.openSources(handle, numbers, packReadOptions(settings.read))
    return host.withRun(settings, open, async (run) => {
      for (let isLast = false, count = 0; !isLast;) {
        const step = await run.next()
        isLast = step.isLast
        const batch = step.batch && new BatchOfFiles(step.batch, step.paths!.split('\0'), context, count)
        while (batch && batch.next < batch.files.length && !host.isStopped) {
          const number = numbers[count++]!
          let getFile: (() => File) | undefined
          try {
            const file = await batch.take(settings.onError, false)
            getFile = file && (() => file)
          } catch (error) {
            getFile = () => {
              throw error
            }
          }
          if (getFile) await visit(number, getFile)
          run.throwIfAborted()
        }
      }
    })
  }
}
