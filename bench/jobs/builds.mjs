// Incremental builds, beside the calls that they stand on, and beside an established generator.

import fs from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { globSync } from '@org/glob-reader'
import { installed } from '../fixtures/cache.mjs'
import * as trees from '../fixtures/trees.mjs'
import { flush, scratch } from '../harness/disk.mjs'
import { flags } from '../harness/flags.mjs'
import { median } from '../harness/median.mjs'
import { inNewProcess } from '../harness/processes.mjs'
import { note, rounded } from '../harness/report.mjs'

/**
 * A directory with this many copies of the pages, and how many pages that is.
 * @param {number} copies
 */
async function site(copies) {
  const cwd = scratch()
  for (let copy = 0; copy < copies; copy++)
    fs.cpSync(flags.pages ?? trees.pages('yaml'), join(cwd, `pages/${copy}`), {
      recursive: true,
      dereference: true,
    })
  await setTimeout(100)
  const count = globSync('pages/**/*.md', { cwd }).length
  return { cwd, count, pages: `${count.toLocaleString('en')} pages` }
}

/** @param {{ ms: number, added: number }[]} runs */
const mediansOf = (runs) => ({
  ms: median(runs.map((run) => run.ms)),
  added: median(runs.map((run) => run.added)),
})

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
      for (const name of isClean ? ['dist', 'dist-against', '.cache', '_site'] : [])
        if (fs.existsSync(join(args[0], name))) fs.renameSync(join(args[0], name), join(scratch(), name))
      flush()
      return inNewProcess('build.mjs', kind, ...args)
    }),
  )
  return kinds.map((_, at) => mediansOf(runs.map((run) => run[at])))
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

/**
 * Also has a row for the build that --against names.
 * @param {string} job
 * @param {string} kind
 * @param {[name: string, kind: string]} peer
 * @param {(kinds: string[]) => { ms: number, added: number }[]} measure
 */
function race(job, kind, [name, peerKind], measure) {
  const [theirs, ...others] = measure([
    peerKind,
    ...(flags.against ? [`${kind}@${flags.against}`] : []),
    kind,
  ])
  const ours = others[others.length - 1]
  beside(job, ours, name, theirs)
  if (flags.against) beside(job, ours, 'against', others[0])
  return ours
}

/** @type {(job: string, result: { ms: number, added: number }, count: number) => void} */
const perPage = (job, { ms, added }, count) =>
  note(`${job}, per page`, `${rounded((ms * 1000) / count)} µs, ${rounded((added * 1000) / count)} kB`)

export async function build() {
  for (const copies of [1, 10]) {
    const { cwd, count, pages } = await site(copies)
    const clean = (/** @type {string[]} */ kinds) => compare(kinds, copies === 1 ? 9 : 3, [cwd], true)
    if (copies === 1) {
      race(
        `a first build that copies, ${pages}`,
        'copy',
        ['a loop with writeFileSync', 'writeFileSync'],
        clean,
      )
      race(`a first build that does nothing, ${pages}`, 'idle', ['readGlob', 'read'], clean)
    }
    const first = race(`a first build, ${pages}`, 'build', ['a readGlob loop', 'loop'], clean)
    const again = (/** @type {string[]} */ kinds) => compare(kinds, 9, [cwd])
    if (flags.against) inNewProcess('build.mjs', `build@${flags.against}`, cwd)
    const unchanged = race(
      `a build with nothing to do, ${pages}`,
      'unchanged',
      ['readChanges', 'readChanges'],
      again,
    )
    perPage(`a first build, ${pages}`, first, count)
    perPage(`nothing to do, ${pages}`, unchanged, count)
    const job = `from an edit to the end of its build, 20 ms of settle included, ${pages}`
    race(job, 'watch', ['readChanges', 'readChanges'], (kinds) => compare(kinds, 1, [cwd]))
  }
}

/** Pages that read each other, beside the same pages without `collect`. */
export async function linked() {
  for (const copies of [1, 10]) {
    const [{ cwd, count, pages }, plain] = [await site(copies), await site(copies)]
    const [first, withMenu] = compare(['linked', 'menu'], copies === 1 ? 9 : 3, [cwd], true)
    beside(`a first build with a menu of 100 kB, ${pages}`, withMenu, 'without it', first)
    perPage(`a first build, linked, ${pages}`, withMenu, count)
    inNewProcess('build.mjs', 'build', plain.cwd)
    const pairs = Array.from({ length: flags.rounds ?? 9 }, () => [
      inNewProcess('build.mjs', 'linkedUnchanged', cwd),
      inNewProcess('build.mjs', 'unchanged', plain.cwd),
    ])
    const [unchanged, theirs] = [0, 1].map((at) => mediansOf(pairs.map((pair) => pair[at])))
    beside(`nothing to do, linked, ${pages}`, unchanged, 'without collect', theirs)
    perPage(`nothing to do, linked, ${pages}`, unchanged, count)
    const edit = inNewProcess('build.mjs', 'watch', plain.cwd)
    for (const [job, kind] of Object.entries({
      'an edit of a text': 'linkedWatch',
      'a new title': 'titleWatch',
    }))
      beside(`${job} under a watch, ${pages}`, inNewProcess('build.mjs', kind, cwd), 'without collect', edit)
  }
}

export async function generator() {
  const [args, peer] = [[(await site(1)).cwd, installed('@11ty/eleventy', '3.1.8')], 'Eleventy --incremental']
  const [theirs, ours] = compare(['eleventy', 'build'], 3, args, true)
  beside('render 2,520 pages', ours, peer, theirs)
  const [theirsAgain, oursAgain] = compare(['eleventy', 'unchanged'], 3, args)
  beside('the same again, with no change', oursAgain, peer, theirsAgain)
  const [oursEdit, theirsEdit] = compare(['watch', 'eleventyWatch'], 1, args)
  beside('one edit under a watch', oursEdit, peer, theirsEdit)
}
