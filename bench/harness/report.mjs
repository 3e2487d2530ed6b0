// Prints the table.

import { flags } from './flags.mjs'
import { fastest } from './race.mjs'

/**
 * @typedef {'sync' | 'async'} Way
 * @typedef {{ job: string, ours: number, peer: string, theirs: number }} Row
 */

const COLUMNS = ['Job', 'Ours', 'On the JS thread', 'Fastest peer', 'Times as fast', 'Of the floor']
if (flags.against) COLUMNS.push('Times as fast as the other build')

/** @type {Row[]} */
export const rows = []

/** @param {number} number */
export const rounded = (number) =>
  number >= 100 ? Math.round(number).toLocaleString('en') : number.toPrecision(3)

/** @param {string[]} cells */
export function note(...cells) {
  console.log(`| ${COLUMNS.map((_, at) => cells[at] ?? '').join(' | ')} |`)
}

export function printHeader() {
  note(...COLUMNS)
  console.log(`|${'-|'.repeat(COLUMNS.length)}`)
}

/**
 * Prints a row for each of our ways that took part, against the fastest of all the peers.
 * @param {string} title
 * @param {import('./race.mjs').Times} times
 * @param {string} [unit]
 * @param {number} [factor] from milliseconds a turn to that unit
 */
export function report(title, times, unit = 'ms', factor = 1) {
  const [peer, theirs] = fastest(
    Object.entries(times).filter(([name]) => !/^(ours|against|floor)\b/.test(name)),
  )
  /** @param {number} ms */
  const shown = (ms) => (Number.isFinite(ms) ? `${rounded(ms * factor)} ${unit}` : '')
  for (const way of ['sync', 'async'].filter((way) => `ours ${way}` in times)) {
    const [job, { ms, threadMs }] = [`${title}, ${way}`, times[`ours ${way}`]]
    /** @param {{ ms: number } | undefined} other */
    const beside = (other) => (other ? `${(other.ms / ms).toFixed(2)} (${shown(other.ms)})` : '')
    rows.push({ job, ours: ms, peer, theirs: theirs.ms })
    note(
      job,
      shown(ms),
      shown(threadMs),
      `${peer}: ${shown(theirs.ms)}`,
      (theirs.ms / ms).toFixed(2),
      beside(times.floor),
      beside(times[`against ${way}`]),
    )
  }
}
