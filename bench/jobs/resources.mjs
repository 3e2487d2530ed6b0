// Memory, the event loop, and how all of it grows.

import { globSync, readGlobSync } from '@org/glob-reader'
import { tallyPaths, tallySync } from '../contenders/consume.mjs'
import { inNewProcess } from '../harness/processes.mjs'
import { race } from '../harness/race.mjs'
import { timed } from '../harness/timed.mjs'
import { note, rounded } from '../harness/report.mjs'
import * as trees from '../fixtures/trees.mjs'

/**
 * @param {string} kind
 * @param {string} argument
 */
const probe = (kind, argument) => Number(inNewProcess('resources.mjs', kind, argument))

/**
 * @param {string} kind
 * @param {string} cwd
 */
const worstOfThree = (kind, cwd) => rounded(Math.max(...[1, 2, 3].map(() => probe(kind, cwd))))

/** @param {() => unknown} work */
const time = async (work) => (await race({ work }, 5)).work.ms

export async function memory() {
  for (const kind of ['sync', 'async', 'pause'])
    note(`peak memory over 2 GB, ${kind}`, `${worstOfThree(kind, trees.media())} MB`)
  note('longest stall, 2 GB', `${worstOfThree('stall', trees.media())} ms`)
}

export async function stall() {
  note('longest stall, 50,000 files', `${worstOfThree('stall', trees.sources(50_000))} ms`)
}

/** @param {string} cwd */
const listAll = (cwd) => tallyPaths(globSync('**/*.js', { cwd }))

/** @param {string} cwd */
const readAll = (cwd) => tallySync(readGlobSync('**/*.js', { cwd }))

export async function directory() {
  for (const [job, work] of Object.entries({ list: listAll, read: readAll })) {
    /** @param {number} files */
    const perFile = (files) => {
      const cwd = trees.sources(files, 1)
      return async () => ({ ms: ((await timed(() => work(cwd))).ms * 1000) / files })
    }
    const [few, many] = Object.values(await race({ few: perFile(10_000), many: perFile(100_000) }, 9)).map(
      ({ ms }) => ms,
    )
    note(
      `${job}, speed per file in one directory of 100,000 against 10,000`,
      `${(few / many).toFixed(2)} (${rounded(many)} µs against ${rounded(few)} µs)`,
    )
  }
}

export async function growth() {
  for (const [files, directories] of [[50_000], [500_000], [100_000, 1]]) {
    const cwd = trees.sources(files, directories)
    const [listing, reading] = [await time(() => listAll(cwd)), await time(() => readAll(cwd))]
    const figures = `list ${rounded((listing * 1000) / files)} µs, read ${rounded((reading * 1000) / files)} µs`
    note(
      `per file, ${files.toLocaleString('en')}${directories ? ' in one directory' : ''}`,
      `${figures}; unsorted peak ${worstOfThree('unsorted', cwd)} MB`,
    )
  }
}

export async function manyPatterns() {
  const cwd = trees.sources(50_000)
  const paths = globSync('**/*.js', { cwd })
  for (const count of [1000, 10_000]) {
    const literals = paths.filter((_, at) => at % (50_000 / count) === 0)
    note(
      `${count.toLocaleString('en')} literal paths`,
      `${rounded(await time(() => globSync(literals, { cwd })))} ms`,
    )
  }
  for (const count of [100, 1000]) {
    const ignore = Array.from(
      { length: count },
      (_, at) => [paths[at * 7], `**/cache${at}/**`, `**/*-${at}.js`, `**/view-${at}*`][at % 4],
    )
    note(
      `${count.toLocaleString('en')} exclusions`,
      `${rounded(await time(() => globSync('**/*.js', { cwd, ignore })))} ms`,
    )
  }
}
