// Reads the flat buffers of a batch, which src/binding/batch.rs lays out.

import type { Batch, Extras } from '../native/addon.js'
import { native } from '../native/index.js'
import { finishCopying, usePoolIfSafe, View } from './buffers.js'
import type { Context } from './context.js'

export const { ENTRY_FIELDS, KEEPS_VALUE } = native
const { HAS_BYTES, STARTS_GROUP } = native

/** The places of an entry's numbers. Its flags come first. */
const OFFSET = 1
const LENGTH = 2
export const ROOT = 3
export const ID_HINT = 4
export const DIGEST = 5
export const HEAD_START = 6
export const HEAD_END = 7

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
    /** How many entries its run has had before it. */
    readonly first = 0,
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

/** The `value` of each entry. It is `undefined` for a file that was not read. */
export function valuesOf(batch: Batch, { numbers }: Entries): (string | Buffer | undefined)[] {
  const { texts, groups, large } = batch
  if (large) return [finishCopying(large)]
  if (!groups) return texts ?? []
  // For the batches to come. A program that reads only a few files never pays for the test.
  if (groups.length > 8) usePoolIfSafe()
  const values: (Buffer | undefined)[] = []
  let group = groups[0]!
  let memory: ArrayBufferLike | undefined
  let start = 0
  let isPooled = false
  for (let index = 0, at = 0, nextGroup = 0; at < numbers.length; index++, at += ENTRY_FIELDS) {
    const flags = numbers[at]!
    const length = numbers[at + LENGTH]!
    if (flags & STARTS_GROUP) {
      group = groups[nextGroup++]!
      memory = length < group.length ? group.buffer : undefined
      if (memory) start = group.byteOffset
      // A program can turn the pool off after it was probed, and then the group could be detached.
      isPooled = memory !== undefined && group.length < memory.byteLength
    }
    if (length === 0) values[index] = flags & HAS_BYTES ? Buffer.alloc(0) : undefined
    else if (!memory) values[index] = group
    else if (!isPooled)
      values[index] = Buffer.from(new Uint8Array(memory, numbers[at + OFFSET], length).slice().buffer)
    else
      values[index] = View
        ? new View(memory, start + numbers[at + OFFSET]!, length)
        : Buffer.from(memory, start + numbers[at + OFFSET]!, length)
  }
  return values
}

/** The `data.matter` of each entry, up to the last that has front matter. */
export function mattersOf({ matters, datePaths }: Batch): unknown[] {
  const parsed = matters ? JSON.parse(matters) : []
  return datePaths ? withDates(parsed, JSON.parse(datePaths)) : parsed
}

/** Makes Dates of the numbers that `paths` leads to. It is read from its end; src/matter/data/to_json.rs has its form. */
function withDates(value: any, paths: any[]): any {
  let children = paths.pop()
  if (children === 0) return new Date(value)
  while (children-- > 0) {
    const key = paths.pop()
    value[key] = withDates(value[key], paths)
  }
  return value
}
