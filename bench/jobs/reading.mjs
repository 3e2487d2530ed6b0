// Listing and reading a whole tree, warmed up and for the first time.

import { CHECKOUTS, eachBuild, importerOf } from '../contenders/builds.mjs'
import { tallyAsync, tallyPaths, tallySync } from '../contenders/consume.mjs'
import { floor } from '../contenders/floor.mjs'
import { GLOBBERS } from '../contenders/globbers.mjs'
import { fastestListing, listers, readers } from '../contenders/peers.mjs'
import * as trees from '../fixtures/trees.mjs'
import { dropCaches } from '../harness/disk.mjs'
import { flags } from '../harness/flags.mjs'
import { inNewProcess } from '../harness/processes.mjs'
import { race, raceApart } from '../harness/race.mjs'
import { note, report } from '../harness/report.mjs'

const wholeTree = () => ({ pattern: `**/*${flags.suffix}`, cwd: flags.directory ?? trees.packages() })

/** @param {number} rounds */
const warmOrCold = (rounds) => (flags.cold ? { rounds: 3, prepare: dropCaches } : { rounds })

/** @param {import('../contenders/peers.mjs').Search} search */
export const listing = ({ pattern, cwd }) => ({
  ...eachBuild('sync', ({ globSync }) => tallyPaths(globSync(pattern, { cwd }))),
  ...eachBuild('async', async ({ glob }) => tallyPaths(await glob(pattern, { cwd }))),
  ...listers({ pattern, cwd }),
})

export async function list() {
  const search = wholeTree()
  const others = floor('list', search.cwd, flags.suffix)
  report('list', await raceApart(import.meta.url, listing, search, { ...warmOrCold(15), others }))
}

/** @param {Parameters<typeof readers>[0]} input */
export function reading(input) {
  const { pattern, cwd, encoding } = input
  return {
    ...eachBuild('sync', ({ readGlobSync }) => tallySync(readGlobSync(pattern, { cwd, encoding }))),
    ...eachBuild('async', ({ readGlob }) => tallyAsync(readGlob(pattern, { cwd, encoding }))),
    ...readers(input, (tally, path, value) => tally.addFile(path, value)),
  }
}

export async function read() {
  const input = await fastestListing(wholeTree())
  const others = floor('read', input.cwd, flags.suffix)
  report('read', await raceApart(import.meta.url, reading, input, { ...warmOrCold(9), others }))
}

export async function text() {
  const listing = await fastestListing({ pattern: '**/*.md', cwd: trees.site() })
  report('text', await raceApart(import.meta.url, reading, { ...listing, encoding: 'utf8' }, { rounds: 31 }))
}

/**
 * Each turn is a new process.
 * @param {string[]} ways
 * @param {string[]} globbers
 * @param {string} [probe]
 * @param {string} [cwd]
 * @param {string[][]} [checkouts]
 */
export function firstCalls(
  ways,
  globbers,
  probe = 'first-call.mjs',
  cwd = trees.site(),
  checkouts = CHECKOUTS,
) {
  const builds = checkouts.flatMap(([name, checkout]) =>
    ways.filter((way) => way !== 'promises').map((way) => [name, way, importerOf(checkout)]),
  )
  const all = [...builds, ...globbers.flatMap((name) => ways.map((way) => [name, way]))]
  return Object.fromEntries(
    all.map(([name, way, ...importer]) => [
      `${name} ${way === 'import' ? 'async' : way}`,
      () => inNewProcess(probe, cwd, name, way, ...importer),
    ]),
  )
}

const everyWay = () => firstCalls(['sync', 'async', 'promises'], Object.keys(GLOBBERS))

export async function first() {
  report('first call', await race(everyWay(), 15))
}

export async function smallCalls() {
  const contenders = firstCalls(['sync'], Object.keys(GLOBBERS), 'small-calls.mjs', trees.workspaces(750))
  report('750 small calls in a new process', await race(contenders, 15))
}

export async function startUp() {
  report('import', await race(firstCalls(['import'], ['tinyglobby']), 31))
}

export async function cold() {
  try {
    dropCaches()
  } catch (error) {
    return note('first call, cold', `skipped, as the cache cannot be dropped: ${error}`)
  }
  report('first call, cold', await race(everyWay(), 7, dropCaches))
}
