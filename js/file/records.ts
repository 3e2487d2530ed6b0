// Goes through the records of a batch, which src/binding/batch.rs lays out.

import type { Stats } from 'node:fs'
import type { Batch, Extras, Location } from '../addon.js'
import { native } from '../native.js'
import type { Bom } from './fields.js'
import { Block, NO_BLOCK } from './matter/block.js'
import { parseTagged } from './matter/revive.js'
import { toStats } from './stats.js'

const {
  RECORD_FIELDS,
  BOM_BITS,
  IS_LOSSY,
  HAS_MATTER,
  HAS_TEXT,
  HAS_BYTES,
  STARTS_SLAB,
  STARTS_ROOT,
  MODE_SHIFT,
  IS_FOLLOWED,
  BLOCK_SHIFT,
} = native
const STAT_FIELDS = 18

export const BOMS = native.bomNames() as Bom[]
const BLOCK_STATES = native.blockStates()
const BOMS_BY_BITS = [undefined, ...BOMS]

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
export class Records {
  value: string | Buffer | undefined
  root: string | undefined
  matter: unknown
  extras: Extras | undefined
  bom: Bom | undefined
  isLossy = false
  fingerprint = 0
  digest = 0
  mode = 0
  stats: Stats | undefined

  readonly #batch: Batch
  readonly #records: Float64Array
  readonly #matters: unknown[]
  readonly #allExtras: Extras[]
  #index = -1
  #flags = 0
  #headStart = 0
  #headEnd = 0
  #nextRoot = 0
  #nextValue = 0
  #nextMatter = 0
  #nextExtras = 0
  #slab: Buffer | undefined

  constructor(batch: Batch) {
    this.#batch = batch
    this.#records = asFloats(batch.records)
    this.#matters = batch.matters ? JSON.parse(batch.matters) : []
    this.#allExtras = batch.extras ?? []
  }

  advance(): this {
    const at = ++this.#index * RECORD_FIELDS
    const flags = (this.#flags = this.#records[at]!)
    if (flags & STARTS_ROOT) this.root = this.#batch.roots[this.#nextRoot++]
    if (flags & HAS_BYTES) this.value = this.#bytes(flags, this.#records[at + 1]!, this.#records[at + 2]!)
    else this.value = flags & HAS_TEXT ? this.#batch.values[this.#nextValue++] : undefined
    this.matter = flags & HAS_MATTER ? this.#matters[this.#nextMatter++] : undefined
    const hasExtras =
      this.#nextExtras < this.#allExtras.length && this.#allExtras[this.#nextExtras]!.record === this.#index
    this.extras = hasExtras ? this.#allExtras[this.#nextExtras++] : undefined
    if (this.extras?.taggedMatter) this.matter = parseTagged(this.extras.taggedMatter)
    this.#headStart = this.#headEnd
    this.#headEnd += this.#records[at + 5]!
    this.bom = BOMS_BY_BITS[flags & BOM_BITS]
    this.isLossy = (flags & IS_LOSSY) !== 0
    this.fingerprint = this.#records[at + 3]!
    this.digest = this.#records[at + 4]!
    this.mode = flags >> MODE_SHIFT
    return this
  }

  #bytes(flags: number, offset: number, length: number): Buffer {
    if (flags & STARTS_SLAB) {
      const slab = (this.#slab = this.#batch.values[this.#nextValue++] as Buffer)
      if (length === slab.length) return slab
      protect(slab.buffer)
    }
    return length === 0 ? Buffer.alloc(0) : this.#slab!.subarray(offset, offset + length)
  }

  /** The arguments are the options that it was read with. */
  block(encoding: string | undefined, stripMatter: boolean): Block {
    const state = BLOCK_STATES[(this.#flags >> BLOCK_SHIFT) & 7]!
    if (state === 'none') return NO_BLOCK
    const head = this.#batch.heads?.slice(this.#headStart, this.#headEnd) ?? ''
    return new Block(
      head,
      state,
      encoding,
      stripMatter && state === 'valid',
      (this.#flags & IS_FOLLOWED) !== 0,
    )
  }

  get hash(): string | undefined {
    return this.#batch.hashes?.[this.#index]
  }

  /** Why the file cannot be had, if it cannot. Otherwise `stats` is set, where it is asked for. */
  errorAt(location: Location, { fsStats }: { fsStats: boolean }): Error | undefined {
    if (this.extras?.error || !fsStats) return this.extras?.error
    const from = this.#index * STAT_FIELDS
    try {
      this.stats = toStats(asFloats(this.#batch.stats!).subarray(from, from + STAT_FIELDS), location)
      return undefined
    } catch (error) {
      return error as Error
    }
  }
}
