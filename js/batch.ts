// Unpacks a native batch. src/binding/batch.rs is the other end of this layout.

import type { Bom } from './file/types.js'
import type { NativeBatch, Note } from './native.js'

export const BOMS: (Bom | undefined)[] = [undefined, 'utf32le', 'utf32be', 'utf8', 'utf16le', 'utf16be']
const BOM_BITS = 7
const IS_LOSSY = 8
const HAS_MATTER = 16
const HAS_TEXT = 32
const HAS_BYTES = 64
const STARTS_SLAB = 128

const RECORD_FIELDS = 4
const STAT_FIELDS = 18

let markAsUntransferable: ((buffer: object) => void) | undefined

/** Transferring one file's memory would empty its neighbours, so it is barred, as for Node's own pool. */
function protect(slab: ArrayBufferLike): void {
  markAsUntransferable ??= (require('node:worker_threads') as typeof import('node:worker_threads'))
    .markAsUntransferable
  markAsUntransferable(slab)
}

function asFloats(bytes: Buffer): Float64Array {
  return new Float64Array(bytes.buffer, bytes.byteOffset, bytes.length / 8)
}

/** A cursor: after `advance()`, its fields are those of the next record. */
export class BatchReader {
  value: string | Buffer | undefined
  matter: unknown
  note: Note | undefined
  bom: Bom | undefined
  isLossy = false
  fingerprint = 0

  readonly #batch: NativeBatch
  readonly #records: Float64Array
  readonly #matters: unknown[]
  readonly #notes: Note[]
  #index = -1
  #nextValue = 0
  #nextMatter = 0
  #nextNote = 0
  #slab: ArrayBufferLike | undefined
  #slabOffset = 0

  constructor(batch: NativeBatch) {
    this.#batch = batch
    this.#records = asFloats(batch.records)
    this.#matters = batch.matters ? JSON.parse(batch.matters) : []
    this.#notes = batch.notes ?? []
  }

  advance(): this {
    const at = ++this.#index * RECORD_FIELDS
    const flags = this.#records[at]!
    if (flags & HAS_BYTES) this.value = this.#bytes(flags, this.#records[at + 1]!, this.#records[at + 2]!)
    else this.value = flags & HAS_TEXT ? this.#batch.values[this.#nextValue++] : undefined
    this.matter = flags & HAS_MATTER ? this.#matters[this.#nextMatter++] : undefined
    const hasNote = this.#nextNote < this.#notes.length && this.#notes[this.#nextNote]!.record === this.#index
    this.note = hasNote ? this.#notes[this.#nextNote++] : undefined
    this.bom = BOMS[flags & BOM_BITS]
    this.isLossy = (flags & IS_LOSSY) !== 0
    this.fingerprint = this.#records[at + 3]!
    return this
  }

  #bytes(flags: number, offset: number, length: number): Buffer {
    if (flags & STARTS_SLAB) {
      const slab = this.#batch.values[this.#nextValue++] as Buffer
      this.#slab = slab.buffer
      this.#slabOffset = slab.byteOffset
      if (length === slab.length) return slab
      protect(slab.buffer)
    }
    return length === 0 ? Buffer.alloc(0) : Buffer.from(this.#slab!, this.#slabOffset + offset, length)
  }

  get hash(): string | undefined {
    return this.#batch.hashes?.[this.#index]
  }

  get stats(): Float64Array {
    return asFloats(this.#batch.stats!).subarray(this.#index * STAT_FIELDS, (this.#index + 1) * STAT_FIELDS)
  }
}
