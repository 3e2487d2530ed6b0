// Incremental builds, beside the calls that they stand on, and beside an established generator.

import fs from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { installed } from '../fixtures/cache.mjs'
import * as trees from '../fixtures/trees.mjs'
import { flush, scratch } from '../harness/disk.mjs'
import { flags } from '../harness/flags.mjs'
import { median } from '../harness/median.mjs'
import { inNewProcess } from '../harness/processes.mjs'
import { note, rounded } from '../harness/report.mjs'

const PAGES = 2520

/** @param {number} copies */
async function site(copies) {
  const cwd = scratch()
  for (let copy = 0; copy < copies; copy++)
    fs.cpSync(trees.pages('yaml'), join(cwd, `pages/${copy}`), { recursive: true })
  await setTimeout(100)
  return cwd
}

/**
 * The medians of each kind of probe, which take turns.
 * @param {string[]} kinds
 * @param {number} rounds
 * @param {string[]} args
 * @param {boolean} [isClean] each starts without outputs and snapshots
 */
function compare(kinds, rounds, args, isClean) {
  const runs = Array.from({ length: flags.rounds ?? rounds }, () =>
    kinds.map((kind) => {
      // Moved away and not removed, since ext4 is slow to create files where many have just been deleted.
      for (const name of isClean ? ['dist', '.cache', '_site'] : [])
        if (fs.existsSync(join(args[0], name))) fs.renameSync(join(args[0], name), join(scratch(), name))
      flush()
      return inNewProcess('build.mjs', kind, ...args)
    }),
  )
  return kinds.map((_, at) => ({
    ms: median(runs.map((run) => run[at].ms)),
    added: median(runs.map((run) => run[at].added)),
  }))
}

/** @type {(job: string, ours: { ms: number }, peer: string, theirs: { ms: number }) => void} */
const beside = (job, ours, peer, theirs) =>
  note(
    job,
    `${rounded(ours.ms)} ms`,
    '',
    `${peer}: ${rounded(theirs.ms)} ms`,
    (theirs.ms / ours.ms).toFixed(2),
  )

export async function build() {
  for (const copies of [1, 10]) {
    const [cwd, pages] = [await site(copies), `${(copies * PAGES).toLocaleString('en')} pages`]
    const [loop, first] = compare(['loop', 'build'], copies === 1 ? 9 : 3, [cwd], true)
    beside(`a first build, ${pages}`, first, 'a readGlob loop', loop)
    const [changes, unchanged] = compare(['readChanges', 'unchanged'], 9, [cwd])
    beside(`a build with nothing to do, ${pages}`, unchanged, 'readChanges', changes)
    for (const [job, { ms, added }] of Object.entries({ 'a first build': first, 'nothing to do': unchanged }))
      note(
        `${job}, per page, ${pages}`,
        `${rounded((ms * 1000) / (copies * PAGES))} µs, ${rounded((added * 1000) / (copies * PAGES))} kB`,
      )
    note(
      `from an edit to the end of its build, settle included, ${pages}`,
      `${rounded(compare(['watch'], 1, [cwd])[0].ms)} ms`,
    )
  }
}

export async function generator() {
  const [args, peer] = [[await site(1), installed('@11ty/eleventy', '3.1.8')], 'Eleventy --incremental']
  const [theirs, ours] = compare(['eleventy', 'build'], 3, args, true)
  beside('render 2,520 pages', ours, peer, theirs)
  const [theirsAgain, oursAgain] = compare(['eleventy', 'unchanged'], 3, args)
  beside('the same again, with no change', oursAgain, peer, theirsAgain)
  const [oursEdit, theirsEdit] = compare(['watch', 'eleventyWatch'], 1, args)
  beside('one edit under a watch', oursEdit, peer, theirsEdit)
}
