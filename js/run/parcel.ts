// The Files of one step, each built at its turn.

import { BatchReader } from '../batch.js'
import { File } from '../file/file.js'
import { applyRecord, keyOf } from '../file/content.js'
import { Origin, type Search } from '../file/origin.js'
import { type Maybe, native, type NativeBatch, type Step } from '../native.js'
import type { Settings } from './settings.js'

export class Parcel {
  readonly #paths: string[]
  readonly #roots: string[]
  readonly #rootStarts: number[]
  readonly #batch: BatchReader
  readonly #search: Search
  readonly #settings: Settings
  #index = -1
  #rootIndex = -1

  constructor(step: Step, search: Search, settings: Settings) {
    this.#paths = step.paths!.split('\0')
    this.#roots = step.roots!
    this.#rootStarts = step.rootStarts!
    this.#batch = new BatchReader(step.batch!)
    this.#search = search
    this.#settings = settings
  }

  advance(): boolean {
    if (++this.#index === this.#paths.length) return false
    if (
      this.#rootIndex + 1 < this.#rootStarts.length &&
      this.#rootStarts[this.#rootIndex + 1] === this.#index
    )
      this.#rootIndex++
    this.#batch.advance()
    return true
  }

  /** Whether a File of this run has changed the current file since it was read ahead. */
  get isStale(): boolean {
    return this.#search.mayHaveChanged(this.#batch.fingerprint)
  }

  readAgain<Async extends boolean>(isAsync: Async): Maybe<Async, NativeBatch> {
    const location = {
      cwd: this.#search.cwd,
      path: this.#paths[this.#index]!,
      realPath: this.#batch.note?.realPath,
    }
    return native.load(location, this.#search.config, isAsync)
  }

  /** The current File, or nothing if it is gone or its error was handled. */
  take(fresh: NativeBatch | undefined): File | undefined {
    const record = fresh ? new BatchReader(fresh).advance() : this.#batch
    const { root, onError } = this.#settings
    if (record.note?.error) {
      if (!record.note.isGone) onError(record.note.error)
      return undefined
    }
    const origin = new Origin(this.#search, this.#search.cwd, this.#paths[this.#index], record.note?.realPath)
    const file = new File(origin as never)
    if (this.#search.removed?.has(keyOf(file, origin))) return undefined
    file.root = root ?? this.#roots[this.#rootIndex]
    applyRecord(file, origin, record, this.#search.config)
    return file
  }
}
