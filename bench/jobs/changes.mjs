// Snapshots and watches.

import fs from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import * as ours from '@org/glob-reader'
import { ROOT } from '../../scripts/tools.mjs'
import { installed } from '../fixtures/cache.mjs'
import { scratch } from '../harness/disk.mjs'
import { flags } from '../harness/flags.mjs'
import { CHECKOUTS, eachBuild, importerOf } from '../contenders/builds.mjs'
import { fastestListing, lister } from '../contenders/peers.mjs'
import { inNewProcess } from '../harness/processes.mjs'
import { median } from '../harness/median.mjs'
import { race, raceApart } from '../harness/race.mjs'
import { note, report, rounded } from '../harness/report.mjs'
import * as trees from '../fixtures/trees.mjs'

const PATTERN = '**/*'
const SIZES = [50_000, 500_000]

/** @type {(checkout: string, ...args: string[]) => any} */
const probe = (checkout, ...args) => inNewProcess('changes.mjs', importerOf(checkout), ...args)

/**
 * The path of a snapshot of the tree as it is.
 * @param {string} cwd
 */
async function committed(cwd) {
  // A snapshot distrusts times within about two seconds of its scan, and the tree may be new or just edited.
  await setTimeout(3000)
  const snapshot = join(scratch(), 'snapshot')
  ours.readChangesSync(PATTERN, { cwd, snapshot }).commitSync()
  return snapshot
}

/** @param {{ added: string[], changed: string[], removed: string[] }} changes */
const differences = ({ added, changed, removed }) => added.length + changed.length + removed.length

/** @param {import('../contenders/peers.mjs').Listing & { snapshot: string }} input */
export function unchanged(input) {
  const [{ cwd, snapshot }, list] = [input, lister(input)]
  // The peer is spared loading its record, which we read from the disk in every turn.
  /** @type {Map<string, fs.Stats> | undefined} */
  let known
  /** @param {string} path */
  const differs = (path) => {
    const [now, then] = [fs.statSync(`${cwd}/${path}`), known?.get(path)]
    return now.size !== then?.size || now.mtimeMs !== then.mtimeMs
  }
  return {
    ...eachBuild('sync', ({ readChangesSync }) => differences(readChangesSync(PATTERN, { cwd, snapshot }))),
    ...eachBuild('async', async ({ readChanges }) =>
      differences(await readChanges(PATTERN, { cwd, snapshot })),
    ),
    async [`${input.globber}, statSync`]() {
      known ??= new Map((await list()).map((path) => [path, fs.statSync(`${cwd}/${path}`)]))
      return (await list()).filter(differs).length
    },
  }
}

export async function changes() {
  const cwd = trees.packages()
  const input = { ...(await fastestListing({ pattern: PATTERN, cwd })), snapshot: await committed(cwd) }
  report('no changes', await raceApart(import.meta.url, unchanged, input, { rounds: 9 }))
}

export async function watch() {
  const cwd = trees.packages()
  const { globber: name, way } = await fastestListing({ pattern: PATTERN, cwd })
  /** @type {Record<string, number>} */
  const peaks = {}
  /** @type {(contender: string, checkout: string, ...args: string[]) => [string, () => unknown]} */
  const probing = (contender, checkout, ...args) => [
    contender,
    () => {
      const { ms, found, peak } = probe(checkout, ...args)
      peaks[contender] = Math.max(peaks[contender] ?? 0, peak)
      return { ms, found }
    },
  ]
  const peer = `@parcel/watcher, ${name}`
  const contenders = Object.fromEntries([
    ...CHECKOUTS.map(([build, checkout]) => probing(`${build} async`, checkout, 'watch', cwd)),
    probing(peer, ROOT, 'parcel', cwd, installed('@parcel/watcher', '2.6.0'), name, way),
  ])
  report('first report of a watch', await race(contenders, 5))
  note('peak memory of a watch', `${rounded(peaks['ours async'])} MB`, `${peer}: ${rounded(peaks[peer])} MB`)
}

export async function edit() {
  const sizes = Object.entries({
    '50,000 files': trees.sources(50_000),
    '500,000 files': trees.sources(500_000),
    '100,000 in one directory': trees.sources(100_000, 1),
  })
  for (const [size, cwd] of sizes) {
    const cells = CHECKOUTS.map(([build, checkout]) => {
      const { delays, work } = probe(checkout, 'edits', cwd, `${flags.rounds ?? 11}`)
      return `${build}: ${rounded(median(delays))} ms, at worst ${rounded(Math.max(...delays))} ms; CPU ${rounded(median(work))} ms`
    })
    note(`from an edit to its report, settle included, ${size}`, ...cells)
  }
}

export async function watchStall() {
  const loads = Object.entries({
    '16,000 symlinks': [trees.symlinks(16_000), 'links', 'links/*'],
    '500,000 files': [trees.sources(500_000), '.', PATTERN],
  })
  for (const [load, args] of loads) {
    const { longest, idle } = probe(ROOT, 'stall', ...args)
    note(
      `longest stall in a watch, ${load}`,
      `${rounded(longest)} ms; idle, ${rounded(idle)} ms of CPU in 2 s`,
    )
  }
}

export async function changesGrowth() {
  for (const files of SIZES) {
    const cwd = trees.sources(files)
    const probes = { 'no changes': ['unchanged', cwd, await committed(cwd)], 'first report': ['watch', cwd] }
    for (const [job, args] of Object.entries(probes)) {
      const runs = Array.from({ length: flags.rounds ?? 3 }, () => probe(ROOT, ...args))
      /** @param {string} figure */
      const perFile = (figure) => median(runs.map((run) => run[figure])) / files
      note(
        `${job}, per file, ${files.toLocaleString('en')}`,
        `${rounded(perFile('ms') * 1000)} µs, ${rounded(perFile('added') * 1e6)} bytes`,
      )
    }
  }
}
