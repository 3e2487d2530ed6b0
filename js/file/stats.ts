// Builds an `fs.Stats` by hand, since its constructor is deprecated.

import { fstatSync, Stats, statSync } from 'node:fs'
import type { Batch, Location } from '../native/addon.js'
import { native } from '../native/index.js'
import { asFloats } from './entries.js'

const NUMBERS = ['dev', 'mode', 'nlink', 'uid', 'gid', 'rdev', 'blksize', 'ino', 'size', 'blocks']
const TIMES = ['atime', 'mtime', 'ctime', 'birthtime']

let nanosecondKeys: (symbol | undefined)[] | undefined

/** Node 26 keeps each time's nanoseconds under a symbol, for `mtimeInstant` and its like. */
function findNanosecondKeys(): (symbol | undefined)[] {
  let symbols: symbol[] = []
  // The permission model, or a file system inside an archive, may refuse any one way to a sample.
  for (const sample of [() => fstatSync(0), () => statSync(__filename)]) {
    try {
      symbols = Object.getOwnPropertySymbols(sample())
      break
    } catch {}
  }
  return TIMES.map((name) => symbols.find((key) => key.description?.toLowerCase().endsWith(`${name}ns`)))
}

/** The fields of an entry are the numbers, the times in milliseconds, and the times' nanoseconds. */
export function statsOf(batch: Batch, index: number, getLocation: () => Location): Stats {
  // Rust's `std` lacks most of them on Windows.
  if (process.platform === 'win32') return statSync(native.pathOnDisk(getLocation()))
  const fields = asFloats(batch.stats!).subarray(index * (NUMBERS.length + 2 * TIMES.length))
  const stats = Object.create(Stats.prototype)
  const times = fields.subarray(NUMBERS.length)
  NUMBERS.forEach((name, at) => (stats[name] = fields[at]))
  TIMES.forEach((name, at) => (stats[`${name}Ms`] = times[at]))
  // From Node 22 on, the prototype makes the Dates when they are asked for.
  if (!('atime' in stats)) TIMES.forEach((name, at) => (stats[name] = new Date(Math.round(times[at]!))))
  nanosecondKeys ??= findNanosecondKeys()
  nanosecondKeys.forEach((key, at) => key && (stats[key] = times[TIMES.length + at]))
  return stats
}
