// Reads the flat buffers of a batch, which src/binding/batch.rs lays out.

import type { Batch, Extras } from '../native/addon.js'
import { native } from '../native/index.js'
import type { Context } from './context.js'

export const { ENTRY_FIELDS, KEEPS_VALUE } = native
const { HAS_BYTES, STARTS_SLAB } = native

/** The places of an entry's numbers. Its flags come first. */
const [OFFSET, LENGTH] = [1, 2]
export const [ROOT, ID_HINT, DIGEST, HEAD_START, HEAD_END] = [3, 4, 5, 6, 7]

/**
 * All that a batch says about its files, but for their contents. Each File keeps this and its index,
 * and works out the rest only if it is asked to write or to point into its front matter.
 */
export class Entries {
  readonly numbers: Float64Array
  readonly roots: string[]
  readonly heads: string
  readonly extras: Map<number, Extras> | undefined

  constructor(
    { entries, roots, heads = '', extras }: Batch,
    readonly paths: string[],
    readonly context: Context,
  ) {
    const { root } = context.read
    this.numbers = asFloats(entries)
    this.roots = root === undefined ? roots : roots.map(() => root)
    this.heads = heads
    this.extras = extras && new Map(extras.map((it) => [it.entry, it]))
  }

  get(index: number, field: number): number {
    return this.numbers[index * ENTRY_FIELDS + field]!
  }
}

export function asFloats(bytes: Buffer): Float64Array {
  return new Float64Array(bytes.buffer, bytes.byteOffset, bytes.length / 8)
}

let markAsUntransferable: ((buffer: object) => void) | undefined

/** The `value` of each entry. It is `undefined` for a file that was not read. */
export function valuesOf({ texts, slabs }: Batch, { numbers }: Entries): (string | Buffer | undefined)[] {
  if (!slabs) return texts ?? []
  const values: (Buffer | undefined)[] = []
  let [slab, memory, nextSlab] = [slabs[0]!, slabs[0]!.buffer, 0]
  for (let at = 0; at < numbers.length; at += ENTRY_FIELDS) {
    const flags = numbers[at]!
    const length = numbers[at + LENGTH]!
    if (flags & STARTS_SLAB) {
      slab = slabs[nextSlab++]!
      memory = slab.buffer
      // Transferring one file's memory would empty its neighbours, so it is barred, as for Node's own pool.
      if (length < slab.length)
        (markAsUntransferable ??= require('node:worker_threads').markAsUntransferable)(memory)
    }
    if (length === 0) values.push(flags & HAS_BYTES ? Buffer.alloc(0) : undefined)
    else values.push(length === slab.length ? slab : Buffer.from(memory, numbers[at + OFFSET], length))
  }
  return values
}

/** The `data.matter` of each entry, up to the last that has front matter. */
export function mattersOf({ matters }: Batch): unknown[] {
  return matters ? JSON.parse(matters) : []
}
