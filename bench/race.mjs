// Times contestants in turn.

import assert from 'node:assert/strict'
import { flags } from './flags.mjs'

/**
 * A contestant returns something that shows what it found. One that times itself returns a `Timed`.
 * @typedef {Record<string, () => unknown>} Contestants
 */

export class Timed {
  /**
   * @param {number} ms
   * @param {unknown} [found] left out by a contestant whose job differs from the others'
   */
  constructor(ms, found) {
    this.ms = ms
    this.found = found
  }
}

/** @param {() => unknown} work */
export async function timed(work) {
  const start = performance.now()
  const result = await work()
  return result instanceof Timed ? result : new Timed(performance.now() - start, result)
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
  for (let round = 0; round <= (flags.rounds ?? rounds); round++) {
    // Each inherits the garbage of the one before it, which should not always be the same one.
    for (const { name, run, times } of round % 2 ? entries.toReversed() : entries) {
      prepare?.()
      const { ms, found } = await timed(run)
      if (round > 0) times.push(ms)
      else if (found !== undefined)
        assert.deepEqual(comparable(found), (expected ??= comparable(found)), `${name} found something else`)
    }
  }
  return Object.fromEntries(entries.map(({ name, times }) => [name, median(times)]))
}

/**
 * The name and time of the fastest.
 * @param {[string, number][]} times
 */
export const fastest = (times) => times.toSorted((a, b) => a[1] - b[1])[0]
