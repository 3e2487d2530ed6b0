// Reading and editing front matter.

import assert from 'node:assert/strict'
import { File, readGlobSync } from '@org/glob-reader'
import grayMatter from 'gray-matter'
import * as smolToml from 'smol-toml'
import { delimited } from '../fixtures/matter.mjs'
import { CHECKOUTS, eachBuild, thisBuild } from '../contenders/builds.mjs'
import { Tally } from '../contenders/consume.mjs'
import { GLOBBERS } from '../contenders/globbers.mjs'
import { fastestListing, readers } from '../contenders/peers.mjs'
import { race, raceApart } from '../harness/race.mjs'
import { note, report, rounded } from '../harness/report.mjs'
import * as trees from '../fixtures/trees.mjs'
import { firstCalls } from './reading.mjs'

/** @param {import('../contenders/peers.mjs').Listing & { language: 'yaml' | 'toml' }} input */
export function usedAndStripped(input) {
  const options = /** @type {const} */ ({ cwd: input.cwd, encoding: 'utf8', stripMatter: true })
  // Any settings at all switch gray-matter's cache off.
  const [parser, settings] =
    input.language === 'yaml'
      ? ['gray-matter', {}]
      : ['gray-matter, smol-toml', { language: 'toml', delimiters: '+++', engines: { toml: smolToml.parse } }]
  /** @type {(tally: Tally, file: { path: string, value: string, data: { matter: object } }) => void} */
  const use = (tally, file) => {
    tally.addFile(file.path, file.value)
    tally.addMatter(file.data.matter)
  }
  const peers = readers({ ...input, encoding: 'utf8' }, (tally, path, text) => {
    const { data, content } = grayMatter(text, settings)
    tally.addFile(path, content)
    tally.addMatter(data)
  })
  return {
    ...eachBuild('sync', ({ readGlobSync }) => {
      const tally = new Tally()
      for (const file of readGlobSync(input.pattern, options)) use(tally, file)
      return tally
    }),
    ...eachBuild('async', async ({ readGlob }) => {
      const tally = new Tally()
      for await (const file of readGlob(input.pattern, options)) use(tally, file)
      return tally
    }),
    ...Object.fromEntries(Object.entries(peers).map(([name, run]) => [`${name}, ${parser}`, run])),
  }
}

/** @type {(job: string, cwd: string, language: 'yaml' | 'toml') => Promise<void>} */
async function racePages(job, cwd, language) {
  const input = { ...(await fastestListing({ pattern: '**/*.md', cwd })), language }
  report(job, await raceApart(import.meta.url, usedAndStripped, input, { rounds: 21 }))
}

export const matter = () => racePages('front matter', trees.site(), 'yaml')

/** @param {import('../contenders/peers.mjs').Listing} input */
export function matterAlone(input) {
  const options = /** @type {const} */ ({ cwd: input.cwd, read: 'matter' })
  /** @type {(tally: Tally, path: string, matter: object) => void} */
  const use = (tally, path, matter) => {
    tally.add(path)
    tally.addMatter(matter)
  }
  const peers = readers({ ...input, encoding: 'utf8' }, (tally, path, text) =>
    use(tally, path, grayMatter(text, {}).data),
  )
  return {
    ...thisBuild('sync', ({ readGlobSync }) => {
      const tally = new Tally()
      for (const file of readGlobSync(input.pattern, options)) use(tally, file.path, file.data.matter)
      return tally
    }),
    ...thisBuild('async', async ({ readGlob }) => {
      const tally = new Tally()
      for await (const file of readGlob(input.pattern, options)) use(tally, file.path, file.data.matter)
      return tally
    }),
    ...Object.fromEntries(Object.entries(peers).map(([name, run]) => [`${name}, gray-matter`, run])),
  }
}

export async function onlyMatter() {
  const input = await fastestListing({ pattern: '**/*.md', cwd: trees.site() })
  report('only front matter', await raceApart(import.meta.url, matterAlone, input, { rounds: 21 }))
}

export async function firstMatter() {
  // Another build may not have `read: 'matter'`.
  const ours = CHECKOUTS.slice(0, 1)
  const contenders = firstCalls(
    ['sync', 'async'],
    Object.keys(GLOBBERS),
    'first-matter.mjs',
    trees.site(),
    ours,
  )
  report('only front matter, first call', await race(contenders, 15))
}

/**
 * Each of the posts has a date.
 * @param {{ pattern: string, cwd: string }} input
 */
export function withAndWithoutDates({ pattern, cwd }) {
  const read = (/** @type {boolean} */ dates) => () => {
    const tally = new Tally()
    for (const file of readGlobSync(pattern, { cwd, encoding: 'utf8', stripMatter: true, dates })) {
      assert.equal(file.data.matter.date instanceof Date, dates)
      tally.addFile(file.path, file.value)
    }
    return tally
  }
  return { without: read(false), dates: read(true) }
}

export async function dates() {
  const input = { pattern: '**/*.md', cwd: trees.posts(5000) }
  const times = await raceApart(import.meta.url, withAndWithoutDates, input, { rounds: 41 })
  note(
    '5,000 posts, without and with `dates`',
    `${rounded(times.without.ms)} ms, ${rounded(times.dates.ms)} ms`,
  )
}

export const posts = () => racePages('5,000 posts', trees.posts(5000), 'yaml')
export const toml = () => racePages('TOML', trees.pages('toml'), 'toml')

const KEYS_IN_A_TURN = 20_000

/**
 * Parsing front matter of so many keys, and writing it back with one key in ten changed.
 * @param {import('../fixtures/matter.mjs').Format} format
 * @param {number} keys
 */
function keyJobs(format, keys) {
  const names = Array.from({ length: keys }, (_, at) => `key${at}`)
  const edited = names.filter((_, at) => at % 10 === 0)
  const entries = names.map((name, at) => [name, [`Some words on ${at}`, at, true, ['one', 'two']][at % 4]])
  const value = `${delimited(format, Object.fromEntries(entries))}Body\n`
  const parse = () =>
    Array.from({ length: KEYS_IN_A_TURN / keys }, () => new File({ path: 'page.md', value }))
  return {
    [`parse ${keys}`]() {
      const start = performance.now()
      const found = parse().reduce((sum, file) => sum + Object.keys(file.data.matter).length, 0)
      const ms = performance.now() - start
      assert.equal(found, KEYS_IN_A_TURN)
      return { ms }
    },
    [`edit ${keys}`]() {
      const files = parse()
      for (const file of files) for (const name of edited) file.data.matter[name] = 'Edited'
      const start = performance.now()
      const texts = files.map((file) => file.stringify())
      const ms = performance.now() - start
      for (const text of texts) assert.equal(text.match(/Edited/g)?.length, edited.length)
      return { ms }
    },
  }
}

export async function keys() {
  const sizes = [10, 100, 1000]
  for (const format of /** @type {const} */ (['yaml', 'toml', 'json'])) {
    const times = await race(Object.assign({}, ...sizes.map((size) => keyJobs(format, size))), 5)
    for (const job of ['parse', 'edit']) {
      const figures = sizes.map(
        (size) => `${rounded((times[`${job} ${size}`].ms * 1000) / KEYS_IN_A_TURN)} µs`,
      )
      note(`${job} ${format.toUpperCase()}, per key, at ${sizes.join(', ')} keys`, figures.join(', '))
    }
  }
}
