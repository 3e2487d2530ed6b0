// Points into the front matter, as it was read.

import { isNil, toList, wrongType } from '../../arguments.js'
import { native } from '../../native/index.js'
import type { Point } from '../fields.js'
import type { MatterRecord } from './record.js'

type Row = [parent: number, key: string, line: number, column: number]

interface Places {
  /** The first is where the body starts. */
  rows: Row[]
  /** The place of each row, by its parent's and its key. */
  byKey: Map<string, number>
}

const known = new WeakMap<MatterRecord, Places>()

function placesOf(record: MatterRecord): Places {
  if (!known.has(record)) {
    const rows: Row[] = JSON.parse(native.places(record.toNative()))
    known.set(record, {
      rows,
      byKey: new Map(rows.slice(1).map(([parent, key], at) => [`${parent} ${key}`, at + 1])),
    })
  }
  return known.get(record)!
}

const toPoint = ([, , line, column]: Row): Point => ({ line, column })

function locateBody(record: MatterRecord): Point {
  return record.head && record.state !== 'unparsed'
    ? toPoint(placesOf(record).rows[0]!)
    : { line: 1, column: 1 }
}

/** The place of each key on the way, as far as the front matter has them. */
export function locateKeys(record: MatterRecord, keys: readonly PropertyKey[]): Point[] {
  const points: Point[] = []
  if (!record.head) return points
  const { rows, byKey } = placesOf(record)
  let at: number | undefined = 0
  for (const key of keys) {
    at = byKey.get(`${at} ${String(key)}`)
    if (at === undefined) break
    points.push(toPoint(rows[at]!))
  }
  return points
}

export function locate(
  record: MatterRecord,
  key: string | number | readonly (string | number)[] | undefined,
): Point | undefined {
  if (isNil(key)) return locateBody(record)
  const keys = toList(key)
  for (const it of keys)
    if (typeof it !== 'string' && typeof it !== 'number')
      throw wrongType('key', 'a string, a number or an array of them', it)
  return locateKeys(record, keys)[keys.length - 1]
}
