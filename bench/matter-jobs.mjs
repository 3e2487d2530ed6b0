// Reading and editing front matter.

import assert from 'node:assert/strict'
import { File } from '@org/glob-reader'
import grayMatter from 'gray-matter'
import * as smolToml from 'smol-toml'
import { delimited } from './blocks.mjs'
import { eachBuild, thisBuild } from './builds.mjs'
import { Tally } from './consume.mjs'
import { readers } from './peers.mjs'
import { race, Timed } from './race.mjs'
import { note, report, rounded } from './report.mjs'
import * as trees from './trees.mjs'

/**
 * @param {string} job
 * @param {string} cwd
 * @param {string} parser
 * @param {Parameters<typeof grayMatter>[1]} settings any at all switch gray-matter's cache off
 * @param {typeof eachBuild} builds
 */
async function usedAndStripped(job, cwd, parser, settings, builds = eachBuild) {
  const options = /** @type {const} */ ({ cwd, encoding: 'utf8', stripMatter: true })
  /** @type {(tally: Tally, file: { path: string, value: string, data: { matter: object } }) => void} */
  const use = (tally, file) => {
    tally.addFile(file.path, file.value)
    tally.addMatter(file.data.matter)
  }
  const peers = await readers('**/*.md', options, (tally, path, text) => {
    const { data, content } = grayMatter(text, settings)
    tally.addFile(path, content)
    tally.addMatter(data)
  })
  const contestants = {
    ...builds('sync', ({ readGlobSync }) => {
      const tally = new Tally()
      for (const file of readGlobSync('**/*.md', options)) use(tally, file)
      return tally
    }),
    ...builds('async', async ({ readGlob }) => {
      const tally = new Tally()
      for await (const file of readGlob('**/*.md', options)) use(tally, file)
      return tally
    }),
    ...Object.fromEntries(Object.entries(peers).map(([name, run]) => [`${name}, ${parser}`, run])),
  }
  report(job, await race(contestants, 11))
}

export const matter = () => usedAndStripped('front matter', trees.pages('yaml'), 'gray-matter', {})

export const posts = () => usedAndStripped('5,000 posts', trees.posts(5000), 'gray-matter', {})

export function toml() {
  const settings = { language: 'toml', delimiters: '+++', engines: { toml: smolToml.parse } }
  // The other build may be one that reads no TOML.
  return usedAndStripped('TOML', trees.pages('toml'), 'gray-matter, smol-toml', settings, thisBuild)
}

const KEYS_IN_A_TURN = 20_000

/**
 * Parsing blocks of so many keys, and writing them back with one key in ten changed.
 * @param {import('./blocks.mjs').Format} format
 * @param {number} keys
 */
function blockJobs(format, keys) {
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
      return new Timed(ms)
    },
    [`edit ${keys}`]() {
      const files = parse()
      for (const file of files) for (const name of edited) file.data.matter[name] = 'Edited'
      const start = performance.now()
      const texts = files.map((file) => file.stringify())
      const ms = performance.now() - start
      for (const text of texts) assert.equal(text.match(/Edited/g)?.length, edited.length)
      return new Timed(ms)
    },
  }
}

export async function blocks() {
  const sizes = [10, 100, 1000]
  for (const format of /** @type {const} */ (['yaml', 'toml', 'json'])) {
    const times = await race(Object.assign({}, ...sizes.map((keys) => blockJobs(format, keys))), 5)
    for (const job of ['parse', 'edit']) {
      const figures = sizes.map((keys) => `${rounded((times[`${job} ${keys}`] * 1000) / KEYS_IN_A_TURN)} µs`)
      note(`${job} ${format.toUpperCase()}, per key, at ${sizes.join(', ')} keys`, figures.join(', '))
    }
  }
}
