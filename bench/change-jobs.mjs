// Snapshots and watches.

import fs from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import * as ours from '@org/glob-reader'
import { installed } from './cache.mjs'
import { scratch } from './disk.mjs'
import { flags } from './flags.mjs'
import { fastestGlobber } from './peers.mjs'
import { inNewProcess } from './processes.mjs'
import { median, race, Timed } from './race.mjs'
import { note, report, rounded } from './report.mjs'
import * as trees from './trees.mjs'

const PATTERN = '**/*'
const SIZES = [50_000, 500_000]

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

export async function changes() {
  const cwd = trees.packages()
  const options = { cwd, snapshot: await committed(cwd) }
  const { name, list } = await fastestGlobber(PATTERN, cwd)
  // The peer is spared loading its record, which we read from the disk in every turn.
  const known = new Map((await list()).map((path) => [path, fs.statSync(`${cwd}/${path}`)]))
  /** @param {string} path */
  const differs = (path) => {
    const [now, then] = [fs.statSync(`${cwd}/${path}`), known.get(path)]
    return now.size !== then?.size || now.mtimeMs !== then.mtimeMs
  }
  const contestants = {
    'ours sync': () => differences(ours.readChangesSync(PATTERN, options)),
    'ours async': async () => differences(await ours.readChanges(PATTERN, options)),
    [`${name}, statSync`]: async () => (await list()).filter(differs).length,
  }
  report('no changes', await race(contestants, 9))
}

export async function watch() {
  const cwd = trees.packages()
  const { name, way } = await fastestGlobber(PATTERN, cwd)
  const peaks = { watch: 0, parcel: 0 }
  /** @type {(kind: keyof typeof peaks, ...args: string[]) => () => Timed} */
  const probing =
    (kind, ...args) =>
    () => {
      const { ms, found, peak } = inNewProcess('change-probe.mjs', kind, cwd, ...args)
      peaks[kind] = Math.max(peaks[kind], peak)
      return new Timed(ms, found)
    }
  const peer = `@parcel/watcher, ${name}`
  const contestants = {
    'ours async': probing('watch'),
    [peer]: probing('parcel', installed('@parcel/watcher', '2.6.0'), name, way),
  }
  report('first report of a watch', await race(contestants, 5))
  note('peak memory of a watch', `${rounded(peaks.watch)} MB`, `${peer}: ${rounded(peaks.parcel)} MB`)
}

export async function edit() {
  for (const files of SIZES) {
    const { delays, work } = inNewProcess(
      'change-probe.mjs',
      'edits',
      trees.sources(files),
      `${flags.rounds ?? 11}`,
    )
    note(
      `from an edit to its report, settle included, ${files.toLocaleString('en')} files`,
      `${rounded(median(delays))} ms, at worst ${rounded(Math.max(...delays))} ms; CPU ${rounded(median(work))} ms`,
    )
  }
}

export async function changesGrowth() {
  for (const files of SIZES) {
    const cwd = trees.sources(files)
    const probes = { 'no changes': ['unchanged', cwd, await committed(cwd)], 'first report': ['watch', cwd] }
    for (const [job, args] of Object.entries(probes)) {
      const runs = Array.from({ length: flags.rounds ?? 3 }, () => inNewProcess('change-probe.mjs', ...args))
      /** @param {string} figure */
      const perFile = (figure) => median(runs.map((run) => run[figure])) / files
      note(
        `${job}, per file, ${files.toLocaleString('en')}`,
        `${rounded(perFile('ms') * 1000)} µs, ${rounded(perFile('added') * 1e6)} bytes`,
      )
    }
  }
}
