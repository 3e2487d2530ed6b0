// Makes the calls of one build that Rust says are due.

import type { Tracker } from '../file/context.js'
import { type File, sourceOf } from '../file/file.js'
import type { DueCalls } from '../native/addon.js'
import { native } from '../native/index.js'
import { packReadOptions } from '../options/generated.js'
import { BatchOfFiles } from '../run/batch.js'
import { contextOf } from '../run/files.js'
import type { Run } from '../run/run.js'
import type { Settings } from '../run/settings.js'
import { Call, type Environment, type Outcome } from './call.js'
import { Collections } from './collections.js'
import type { OwnOptions } from './options.js'
import { parseValues, serialize } from './values.js'

export interface Host {
  readonly environment: Environment
  readonly settings: Settings
  readonly options: OwnOptions
  readonly isStopped: boolean
  withRun(settings: Settings, open: () => number, work: (run: Run) => Promise<void>): Promise<void>
  afterCall(): void
}

type Callback = (call: Call) => unknown
type Store = (value: unknown) => string | undefined

const ignore = () => undefined
const STORES = {
  summarize: (value) => serialize('summary', value),
  build: (value) => serialize('result', value),
} satisfies Record<string, Store>

export class Calls {
  /** What the last call of each number has thrown. */
  readonly thrown = new Map<number, unknown>()
  readonly #host: Host
  readonly #running = new Map<Call, Promise<void>>()
  #wake: (() => void) | undefined
  /** What `onProgress` has thrown, which ends the build. */
  #failure: { error: unknown } | undefined
  #due!: DueCalls
  #done = 0
  #total = 0

  constructor(host: Host) {
    this.#host = host
  }

  async make(due: DueCalls): Promise<void> {
    const numbers = new Uint32Array(due.ids.buffer, due.ids.byteOffset, due.ids.length / 4)
    const { environment, options } = this.#host
    const { start, collect, generate, finish } = options.callbacks
    this.#due = due
    this.#total = this.#done + due.pending
    try {
      if (due.kind === 'start')
        this.#start(
          numbers[0]!,
          (call) => start!({ addDependency: call.readingContext.addDependency }),
          (value) => void (environment.shared = value),
        )
      else if (due.kind === 'collect')
        this.#start(
          numbers[0]!,
          (call) => collect!(parseValues(due.values!), call.readingContext),
          (value) => {
            environment.collections = new Collections(value, generate?.keys() ?? [])
            return void native.takeCollections(environment.handle, environment.collections.hashes)
          },
        )
      else if (due.kind === 'finish')
        this.#start(numbers[0]!, (call) => finish!(parseValues(due.values!), call.context), ignore)
      else if (due.kind === 'generate') await this.#generate(numbers, due.entries!)
      else await this.#callForSources(numbers, due.kind)
    } finally {
      await Promise.all(this.#running.values())
    }
    if (this.#failure) throw this.#failure.error
  }

  stop(): void {
    for (const call of this.#running.keys()) call.stop()
  }

  #start(number: number, callback: Callback, store: Store): void {
    const call = new Call(this.#due.kind, number, this.#host.environment)
    const outcome = call.run(callback, store)
    if (!(outcome instanceof Promise)) return this.#end(number, outcome)
    if (this.#host.isStopped) call.stop()
    const ending = outcome.then(
      (it) => this.#end(number, it),
      (error) => void (this.#failure ??= { error }),
    )
    this.#running.set(
      call,
      ending.then(() => (this.#running.delete(call), this.#wake?.())),
    )
  }

  #end(number: number, outcome: Outcome | undefined): void {
    if (outcome && 'error' in outcome) this.thrown.set(number, outcome.error)
    this.#host.afterCall()
    const { kind } = this.#due
    if (kind !== 'summarize' && kind !== 'build' && kind !== 'generate') return
    const { onProgress } = this.#host.options
    try {
      this.#done++
      onProgress?.({ done: this.#done, total: this.#total })
    } catch (error) {
      this.#failure ??= { error }
    }
  }

  /** Gives a promise if no further call may start yet. */
  #whenFree(): Promise<void> | undefined {
    const jobs = this.#due.isRepeat ? 1 : Math.floor(this.#host.options.jobs)
    return this.#running.size < jobs ? undefined : new Promise((resolve) => (this.#wake = resolve))
  }

  get #goesOn(): boolean {
    return !this.#host.isStopped && !this.#failure
  }

  async #generate(numbers: Uint32Array, entries: string[]): Promise<void> {
    const { environment, options } = this.#host
    for (let at = 0; at < numbers.length && this.#goesOn; at++) {
      const entry = entries[at]!
      const [name, key] = [entry.slice(0, entry.indexOf('\0')), entry.slice(entry.indexOf('\0') + 1)]
      const callback = options.callbacks.generate!.get(name)!
      this.#start(
        numbers[at]!,
        (call) => callback(environment.collections.getEntry(name, key), key, call.context),
        ignore,
      )
      await this.#whenFree()
      // The event loop gets a turn now and then, as it does between the batches of sources.
      if (at % 64 === 63) await native.nextTurn()
    }
  }

  /** What a schema throws is a failure of that source alone. */
  #callForSources(numbers: Uint32Array, kind: 'summarize' | 'build'): Promise<void> {
    const { environment, settings, options } = this.#host
    const { summarize, build } = options.callbacks
    const callWith = (file: File) => (call: Call) => {
      sourceOf((call.file = file)).call = call
      return kind === 'build' ? build(file, call.context) : summarize!(file, call.readingContext)
    }
    let isGone = true
    // Rust finds out afterwards what a call has read, and needs to know only why one cannot be made.
    const tracker: Tracker = {
      noteRead() {},
      noteFailure: (_, { code }) => (isGone = code === 'ENOENT' || code === 'EISDIR'),
      noteChanging: () => () => {},
    }
    const context = contextOf(settings, tracker)
    const open = () => native.openSources(environment.handle, numbers, packReadOptions(settings.read))
    return this.#host.withRun(settings, open, async (run) => {
      for (let isLast = false, count = 0; !isLast && this.#goesOn;) {
        const step = await run.next()
        isLast = step.isLast
        const batch = step.batch && new BatchOfFiles(step.batch, step.paths!.split('\0'), context, count)
        while (batch && batch.next < batch.files.length && this.#goesOn) {
          const number = numbers[count++]!
          let callback: Callback | undefined
          try {
            const taken = batch.take(settings.onError, false)
            const file = taken instanceof Promise ? await taken : taken
            callback = file && callWith(file)
          } catch (error) {
            callback = () => Promise.reject(error)
          }
          if (callback) this.#start(number, callback, STORES[kind])
          else {
            native.skipCall(environment.handle, number, isGone)
            this.#end(number, undefined)
          }
          const free = this.#whenFree()
          if (free) await free
        }
      }
    })
  }
}
