// The Files of one batch, each built at its turn.

import type { Location, Step } from '../addon.js'
import { File } from '../file/file.js'
import { validate } from '../file/matter/schema.js'
import type { Task } from '../file/queue.js'
import { applyRecord, loading } from '../file/reading.js'
import { Records } from '../file/records.js'
import { type Context, Source } from '../file/source.js'
import { native } from '../native.js'
import type { Schema } from '../options/values.js'

export class BatchOfFiles {
  readonly #paths: string[]
  readonly #records: Records
  readonly #context: Context
  readonly #onError: (error: Error) => void
  readonly #opensFiles: boolean
  #index = -1
  #source: Source | undefined

  constructor(step: Step, context: Context, onError: (error: Error) => void) {
    this.#paths = step.paths!.split('\0')
    this.#records = new Records(step.batch!)
    this.#context = context
    this.#onError = onError
    this.#opensFiles = context.read.read || context.read.fsStats || context.read.hash !== undefined
  }

  advance(): boolean {
    if (++this.#index === this.#paths.length) return false
    this.#records.advance()
    return true
  }

  get #location(): Location {
    return {
      cwd: this.#context.cwd,
      path: this.#paths[this.#index]!,
      realPath: this.#records.extras?.realPath,
    }
  }

  /** Whether a File of this run has changed the current file since it was read ahead. */
  get isStale(): boolean {
    const journal = this.#context.journal!
    return (
      !journal.isEmpty &&
      this.#opensFiles &&
      journal.mayHaveChanged(this.#paths[this.#index]!, this.#records.fingerprint)
    )
  }

  readingAgain(): Task<Records> {
    return loading(new Source(this.#context, undefined, undefined), this.#location, this.#context.read)
  }

  /** The current File, or nothing if it is gone or its error was handled. */
  take(record: Records = this.#records): File | undefined {
    const context = this.#context
    const path = this.#paths[this.#index]!
    const error = context.read.fsStats ? record.errorAt(this.#location, context.read) : record.extras?.error
    if (error) {
      const isGone = record.extras?.isGone || (error as NodeJS.ErrnoException).code === 'ENOENT'
      context.tracker?.noteRead(path, 0)
      if (!isGone) this.#onError.call(undefined, error)
      return undefined
    }
    if (!this.#opensFiles && context.journal!.mayHaveRemoved(path) && native.isGone(this.#location))
      return undefined
    const source = (this.#source = new Source(context, path, record.extras?.realPath))
    const file = new File(source as never)
    file.root = context.read.root ?? this.#records.root
    applyRecord(file, source, record, context.read)
    context.tracker?.noteRead(path, record.digest || undefined)
    return file
  }

  /** For the File that was taken last. */
  validate(file: File, schema: Schema, isAsync: boolean): Promise<void> | undefined {
    return validate(file, this.#source!, schema, isAsync)
  }
}
