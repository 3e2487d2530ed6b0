// Times contenders in turn, so that a change in the machine's load meets them all.

import assert from 'node:assert/strict'
import { fork } from 'node:child_process'
import { once } from 'node:events'
import { setTimeout } from 'node:timers/promises'

import { flags } from './flags.mjs'
import { median } from './median.mjs'
import { timed } from './timed.mjs'

/**
 * A contender returns something that shows what it found. One that times itself returns a `Timed`.
 * @typedef {Record<string, () => unknown>} Contenders
 * @typedef {Record<string, { ms: number, threadMs: number }>} Times
 */

/** @param {unknown} result */
const comparable = (result) =>
  Array.isArray(result) ? result.toSorted((a, b) => (a < b ? -1 : 1)) : JSON.parse(JSON.stringify(result))

/**
 * The medians of each. The first round warms up, and checks that all give the same.
 * @param {Contenders} contenders
 * @param {number} rounds
 * @param {() => void} [prepare] runs before each turn, untimed
 * @returns {Promise<Times>}
 */
export async function race(contenders, rounds, prepare) {
  const entries = Object.entries(contenders).map(([name, run]) => ({
    name,
    run,
    turns: /** @type {import('./timed.mjs').Timed[]} */ ([]),
  }))
  let expected
  for (let round = 0; round <= (flags.rounds ?? rounds); round++) {
    for (const { name, run, turns } of round % 2 ? entries.toReversed() : entries) {
      prepare?.()
      const turn = await timed(run)
      if (round > 0) turns.push(turn)
      else if (turn.found !== undefined)
        assert.deepEqual(
          comparable(turn.found),
          (expected ??= comparable(turn.found)),
          `${name} found something else`,
        )
    }
  }
  return Object.fromEntries(
    entries.map(({ name, turns }) => [
      name,
      { ms: median(turns.map((it) => it.ms)), threadMs: median(turns.map((it) => it.threadMs)) },
    ]),
  )
}

/**
 * The same race with each contender in a process of its own, where it collects only its own garbage.
 * @template Input
 * @param {string} url of the module that exports `define`
 * @param {(input: Input) => Contenders | Promise<Contenders>} define is called here for the names, and in each process
 * @param {Input} input must survive JSON
 * @param {{ rounds: number, prepare?: () => void, others?: Contenders }} options `others` start processes themselves
 */
export async function raceApart(url, define, input, { rounds, prepare, others }) {
  const children = Object.keys(await define(input)).map((name) => {
    const env = { ...process.env, CONTENDER: JSON.stringify({ url, define: define.name, input, name }) }
    const child = fork(new URL('contender.mjs', import.meta.url), process.argv.slice(2), { env })
    child.on('exit', (status) => assert.equal(status, 0, `${name} failed`))
    return { name, child, ready: once(child, 'message') }
  })
  await Promise.all(children.map(({ ready }) => ready))
  const turns = children.map(({ name, child }) => [
    name,
    async () => {
      // The one before may still be collecting garbage on another thread.
      await setTimeout(20)
      child.send('turn')
      return (await once(child, 'message'))[0]
    },
  ])
  const times = await race({ ...Object.fromEntries(turns), ...others }, rounds, prepare)
  for (const { child } of children) child.disconnect()
  return times
}

/**
 * The name and times of the fastest.
 * @param {[string, Times[string]][]} times
 */
export const fastest = (times) => times.toSorted((a, b) => a[1].ms - b[1].ms)[0]
