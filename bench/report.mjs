// Prints the table.

import { flags } from './flags.mjs'
import { fastest } from './race.mjs'

/**
 * @typedef {'sync' | 'async'} Way
 * @typedef {{ job: string, ours: number, peer: string, theirs: number }} Row
 */

const COLUMNS = ['Job', 'Ours', 'Fastest peer', 'Times as fast', 'Of the floor']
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
 * @param {Record<string, number>} times
 */
export function report(title, times, unit = 'ms') {
  const [peer, theirs] = fastest(
    Object.entries(times).filter(([name]) => !/^(ours|against|floor)\b/.test(name)),
  )
  for (const way of ['sync', 'async'].filter((way) => `ours ${way}` in times)) {
    const [job, ours] = [`${title}, ${way}`, times[`ours ${way}`]]
    /** @param {number | undefined} other */
    const beside = (other) => (other ? `${(other / ours).toFixed(2)} (${rounded(other)} ${unit})` : '')
    rows.push({ job, ours, peer, theirs })
    note(
      job,
      `${rounded(ours)} ${unit}`,
      `${peer}: ${rounded(theirs)} ${unit}`,
      (theirs / ours).toFixed(2),
      beside(times.floor),
      beside(times[`against ${way}`]),
    )
  }
}
