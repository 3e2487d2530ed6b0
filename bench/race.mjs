// Times contestants in turn, and prints what came of it.

import assert from 'node:assert/strict'

/**
 * A contestant returns something that shows what it found. One that times itself returns a `Timed`.
 * @typedef {Record<string, () => unknown>} Contestants
 * @typedef {{ job: string, ours: number, peer: string, theirs: number, floor?: number, unit?: string }} Row
 */

export class Timed {
  /** @param {number} ms */
  constructor(ms) {
    this.ms = ms
  }
}

/** @param {number[]} numbers */
export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1]

/** @param {unknown} result */
const comparable = (result) => (Array.isArray(result) ? result.toSorted((a, b) => (a < b ? -1 : 1)) : result)

/**
 * The median milliseconds of each. The first round warms up, and checks that all give the same.
 * @param {Contestants} contestants
 * @param {number} rounds
 * @param {() => void} [prepare] runs before each turn, untimed
 */
export async function race(contestants, rounds, prepare) {
  const entries = Object.entries(contestants).map(([name, run]) => ({
    name,
    run,
    times: /** @type {number[]} */ ([]),
  }))
  let expected
  for (let round = 0; round <= rounds; round++) {
    for (const { name, run, times } of entries) {
      prepare?.()
      const start = performance.now()
      const result = await run()
      const ms = performance.now() - start
      if (round > 0) times.push(result instanceof Timed ? result.ms : ms)
      else if (!(result instanceof Timed))
        assert.deepEqual(
          comparable(result),
          (expected ??= comparable(result)),
          `${name} found something else`,
        )
    }
  }
  return Object.fromEntries(entries.map(({ name, times }) => [name, median(times)]))
}

/** @type {Row[]} */
export const rows = []

/** @param {number} number */
export const rounded = (number) =>
  number >= 100 ? Math.round(number).toLocaleString('en') : number.toPrecision(3)

/**
 * Prints `ours` against the fastest peer, and against the floor where there is one.
 * @param {string} job
 * @param {Record<string, number>} times
 */
export function report(job, { ours, floor, ...peers }, unit = 'ms') {
  const [[peer, theirs]] = Object.entries(peers).sort((a, b) => a[1] - b[1])
  rows.push({ job, ours, peer, theirs, floor, unit })
  const ofFloor = floor ? `${(floor / ours).toFixed(2)} (${rounded(floor)} ms)` : ''
  console.log(
    `| ${job} | ${rounded(ours)} ${unit} | ${peer}: ${rounded(theirs)} ${unit} | ${(theirs / ours).toFixed(1)} | ${ofFloor} |`,
  )
}

/**
 * @param {string} job
 * @param {string} figure
 */
export function note(job, figure) {
  console.log(`| ${job} | ${figure} | | | |`)
}
