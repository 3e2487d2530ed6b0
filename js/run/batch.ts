// The Files of one batch, each built at its turn.

import type { Batch, Step } from '../addon.js'
import { applyRecord } from '../file/content.js'
import { File } from '../file/file.js'
import { Records } from '../file/records.js'
import { type Context, Source } from '../file/source.js'
import { native } from '../native.js'
import { packReadOptions } from '../options/generated.js'

export class BatchOfFiles {
  readonly #paths: string[]
  readonly #records: Records
  readonly #context: Context
  readonly #onError: (error: Error) => void
  #index = -1

  constructor(step: Step, context: Context, onError: (error: Error) => void) {
    this.#paths = step.paths!.split('\0')
    this.#records = new Records(step.batch!)
    this.#context = context
    this.#onError = onError
  }

  advance(): boolean {
    if (++this.#index === this.#paths.length) return false
    this.#records.advance()
    return true
  }

  /** Whether a File of this run has changed the current file since it was read ahead. */
  get isStale(): boolean {
    const { journal, read } = this.#context
    if (!journal?.changed.size) return false
    const { fingerprint } = this.#records
    // 0 stands for a file that was not opened.
    if (fingerprint === 0) return read.read || read.fsStats || read.hash !== undefined
    return journal.changed.has(fingerprint)
  }

  readAgain(isAsync: boolean): Batch | Promise<Batch> {
    const { cwd, read } = this.#context
    const location = { cwd, path: this.#paths[this.#index]!, realPath: this.#records.extras?.realPath }
    return native.load(location, packReadOptions(read), isAsync)
  }

  /** The current File, or nothing if it is gone or its error was handled. */
  take(fresh: Batch | undefined): File | undefined {
    const record = fresh ? new Records(fresh).advance() : this.#records
    const context = this.#context
    if (record.extras?.error) {
      if (!record.extras.isGone) this.#onError.call(undefined, record.extras.error)
      return undefined
    }
    const source = new Source(context, context.cwd, this.#paths[this.#index], record.extras?.realPath)
    const file = new File(source as never)
    if (context.journal?.removed.size && context.journal.removed.has(source.keyOf(file))) return undefined
    file.root = context.read.root ?? this.#records.root
    applyRecord(file, source, record, context.read)
    return file
  }
}
