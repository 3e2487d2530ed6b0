// Points into a block, as it was read.

import { native } from '../../native.js'
import type { Point } from '../fields.js'
import type { Block } from './block.js'

type Row = [parent: number, key: string, line: number, column: number]

interface Places {
  /** The first is where the body starts. */
  rows: Row[]
  /** The place of each row, by its parent's and its key. */
  byKey: Map<string, number>
}

const known = new WeakMap<Block, Places>()

function placesOf(block: Block): Places {
  if (!known.has(block)) {
    const rows: Row[] = JSON.parse(native.places(block.toNative()))
    known.set(block, {
      rows,
      byKey: new Map(rows.slice(1).map(([parent, key], at) => [`${parent} ${key}`, at + 1])),
    })
  }
  return known.get(block)!
}

const toPoint = ([, , line, column]: Row): Point => ({ line, column })

export function locateBody(block: Block | undefined): Point {
  return block?.head && block.state !== 'unparsed'
    ? toPoint(placesOf(block).rows[0]!)
    : { line: 1, column: 1 }
}

/** The place of each key on the way, as far as the block has them. */
export function locateKeys(block: Block | undefined, keys: readonly PropertyKey[]): Point[] {
  const points: Point[] = []
  if (!block?.head) return points
  const { rows, byKey } = placesOf(block)
  let at: number | undefined = 0
  for (const key of keys) {
    at = byKey.get(`${at} ${String(key)}`)
    if (at === undefined) break
    points.push(toPoint(rows[at]!))
  }
  return points
}
