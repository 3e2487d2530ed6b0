// Listing and reading a whole tree, warm and for the first time.

import { eachBuild } from './builds.mjs'
import { tallyAsync, tallyPaths, tallySync } from './consume.mjs'
import { dropCaches } from './disk.mjs'
import { flags } from './flags.mjs'
import { floor } from './floor.mjs'
import { GLOBBERS } from './globbers.mjs'
import { listers, readers } from './peers.mjs'
import { inNewProcess } from './processes.mjs'
import { race, Timed } from './race.mjs'
import { note, report } from './report.mjs'
import * as trees from './trees.mjs'

/**
 * @param {import('./race.mjs').Contestants} contestants
 * @param {number} rounds
 */
const raceWarmOrCold = (contestants, rounds) =>
  flags.cold ? race(contestants, 3, dropCaches) : race(contestants, rounds)

export async function list() {
  const [pattern, cwd] = [`**/*${flags.suffix}`, flags.directory ?? trees.packages()]
  const contestants = {
    ...eachBuild('sync', ({ globSync }) => tallyPaths(globSync(pattern, { cwd }))),
    ...eachBuild('async', async ({ glob }) => tallyPaths(await glob(pattern, { cwd }))),
    ...(await listers(pattern, cwd)),
    ...floor('list', cwd, flags.suffix),
  }
  report('list', await raceWarmOrCold(contestants, 11))
}

/**
 * @param {string} pattern
 * @param {{ cwd: string, encoding?: 'utf8' }} options
 */
const reading = async (pattern, options) => ({
  ...eachBuild('sync', ({ readGlobSync }) => tallySync(readGlobSync(pattern, options))),
  ...eachBuild('async', ({ readGlob }) => tallyAsync(readGlob(pattern, options))),
  ...(await readers(pattern, options, (tally, path, value) => tally.addFile(path, value))),
})

export async function read() {
  const cwd = flags.directory ?? trees.packages()
  const contestants = {
    ...(await reading(`**/*${flags.suffix}`, { cwd })),
    ...floor('read', cwd, flags.suffix),
  }
  report('read', await raceWarmOrCold(contestants, 7))
}

export async function text() {
  report('text', await race(await reading('**/*.md', { cwd: trees.pages('yaml'), encoding: 'utf8' }), 21))
}

function firstCalls() {
  const cwd = trees.pages('yaml')
  const peers = Object.keys(GLOBBERS).flatMap((name) =>
    ['sync', 'async', 'promises'].map((way) => [name, way]),
  )
  return Object.fromEntries(
    [['ours', 'sync'], ['ours', 'async'], ...peers].map((args) => [
      args.join(' '),
      () => {
        const { ms, found } = inNewProcess('first-call-probe.mjs', cwd, ...args)
        return new Timed(ms, found)
      },
    ]),
  )
}

export async function first() {
  report('first call', await race(firstCalls(), 9))
}

export async function cold() {
  try {
    dropCaches()
  } catch (error) {
    return note('first call, cold', `skipped, as the cache cannot be dropped: ${error}`)
  }
  report('first call, cold', await race(firstCalls(), 5, dropCaches))
}
