// Drives one native run step by step, and does the parts that need JS: signals, filters, callbacks.

import { copyInTurns } from '../file/buffers.js'
import type { Step } from '../native/addon.js'
import { native } from '../native/index.js'
import type { Settings } from './settings.js'

const CLOSED: Step = { isLast: true }

/** Stops the work of an iterator that was dropped without `return()`. */
const abandoned = new FinalizationRegistry<Handle>((handle) => handle.close())

// Windows kills the threads of an exiting process wherever they are, and under Wine that can leave a lock taken.
if (process.platform === 'win32') process.once('exit', () => native.prepareExit())

/** Holds no reference to its Run, so that a signal that lives on does not keep a dropped iterator. */
class Handle {
  isClosed = false

  constructor(
    readonly id: number,
    private readonly signal: AbortSignal | undefined,
  ) {
    signal?.addEventListener('abort', this.close)
  }

  readonly close = (): void => {
    if (this.isClosed) return
    this.isClosed = true
    this.signal?.removeEventListener('abort', this.close)
    native.closeRun(this.id)
  }
}

/** Starts a walk that lists, or with `read` one that reads. */
export function openWalk(settings: Settings, read: string[] | undefined, isSync: boolean): Run {
  const { cwd, patterns, packedFind, isScreened } = settings
  return new Run(settings, () => native.openRun(cwd, patterns, packedFind, read, isScreened, isSync))
}

export class Run {
  total: number | undefined
  readonly #settings: Settings
  readonly #handle: Handle
  #steps = 0

  /** `open` starts the native run, and gives its number. */
  constructor(settings: Settings, open: () => number) {
    this.#settings = settings
    this.throwIfAborted()
    this.#handle = new Handle(open(), settings.signal)
  }

  throwIfAborted(): void {
    if (this.#settings.signal?.aborted) throw this.#settings.signal.reason
  }

  nextSync(): Step {
    return this.#settle(this.#handle.isClosed ? CLOSED : (native.step(this.#handle.id, false) as Step))
  }

  async next(): Promise<Step> {
    // The event loop gets a turn between steps, even if the next is ready.
    if (this.#steps > 0) await native.nextTurn()
    const { id, isClosed } = this.#handle
    const step = isClosed ? CLOSED : (native.poll(id) ?? (await native.step(id, true)))
    if (step.batch?.large) await copyInTurns(step.batch.large)
    return this.#settle(step)
  }

  close(): void {
    this.#handle.close()
    if (this.#steps > 0) abandoned.unregister(this)
  }

  #settle(step: Step): Step {
    this.throwIfAborted()
    this.total ??= step.total
    if (step.isLast) this.close()
    else if (this.#steps++ === 0) abandoned.register(this, this.#handle, this)
    const { onError } = this.#settings
    for (const error of step.errors ?? []) onError(error)
    if (step.candidates !== undefined) this.#screen(step.candidates.split('\0'))
    return step
  }

  #screen(paths: string[]): void {
    const { excludedBy, filter } = this.#settings
    const mask = new Uint8Array(paths.length)
    paths.forEach((path, index) => (mask[index] = Number(!excludedBy?.(path) && (filter?.(path) ?? true))))
    if (!this.#handle.isClosed) native.keep(this.#handle.id, mask)
  }
}
