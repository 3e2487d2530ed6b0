// Front matter, small calls, ignore rules, matching and writing.

import fs from 'node:fs'
import { dirname } from 'node:path'
import { globSync, matcher, readGlob, readGlobSync } from '@org/glob-reader'
import fastGlob from 'fast-glob'
import { globbySync } from 'globby'
import grayMatter from 'gray-matter'
import picomatch from 'picomatch'
import * as tinyglobby from 'tinyglobby'
import { VFile } from 'vfile'
import { matter } from 'vfile-matter'
import { readFile, Tally, thirtyTwoAtOnce } from './peers.mjs'
import { race, report } from './race.mjs'
import * as trees from './trees.mjs'

/**
 * @param {string} cwd
 * @param {string} path
 * @param {Buffer} value
 */
function toVFile(cwd, path, value) {
  const file = new VFile({ cwd, path, value })
  matter(file)
  return file
}

/**
 * @param {Record<string, number>} times
 * @param {number} factor
 */
const scaled = (times, factor) =>
  Object.fromEntries(Object.entries(times).map(([name, ms]) => [name, ms * factor]))

export async function posts() {
  const cwd = trees.posts(5000)
  const contestants = {
    ours() {
      const tally = new Tally()
      for (const file of readGlobSync('**/*.md', { cwd, encoding: 'utf8', stripMatter: true }))
        tally.add(file.data.matter.title, file.value)
      return tally
    },
    'tinyglobby, readFileSync, gray-matter'() {
      const tally = new Tally()
      for (const path of tinyglobby.globSync('**/*.md', { cwd, expandDirectories: false })) {
        // Any options switch its cache off.
        const { data, content } = grayMatter(fs.readFileSync(`${cwd}/${path}`, 'utf8'), {})
        tally.add(data.title, content)
      }
      return tally
    },
  }
  report('5,000 posts', await race(contestants, 15))
}

export async function small() {
  await fiveFiles('5 posts', trees.posts(5))
  await fiveFiles('5 files without front matter', trees.sources(5, 1))
}

/**
 * @param {string} job
 * @param {string} cwd
 */
async function fiveFiles(job, cwd) {
  /** @param {() => unknown} call */
  const thousand = (call) => async () => {
    for (let count = 1; count < 1000; count++) await call()
    return call()
  }
  /** @param {Iterable<VFile>} files */
  const brief = (files) =>
    Array.from(files, (file) => file.path + file.value.length + Object.keys(file.data.matter ?? {}))
  const peer = 'fast-glob, readFile, vfile, vfile-matter'
  const sync = {
    ours: thousand(() => brief(readGlobSync('*', { cwd }))),
    [peer]: thousand(() =>
      brief(fastGlob.sync('*', { cwd }).map((path) => toVFile(cwd, path, fs.readFileSync(`${cwd}/${path}`)))),
    ),
  }
  const async = {
    ours: thousand(async () => brief(await readGlob('*', { cwd }).toArray())),
    [peer]: thousand(async () => {
      const paths = await fastGlob('*', { cwd })
      return brief(
        await Promise.all(paths.map(async (path) => toVFile(cwd, path, await readFile(`${cwd}/${path}`)))),
      )
    }),
  }
  report(`${job}, sync`, await race(sync, 9), 'µs')
  report(`${job}, async`, await race(async, 9), 'µs')
}

export async function gitignore() {
  const options = { cwd: trees.repository(), gitignore: true }
  report(
    '50 .gitignore files',
    await race({ ours: () => globSync('**', options), globby: () => globbySync('**', options) }, 7),
  )
}

export async function match() {
  const paths = globSync('**', { cwd: trees.repository() })
  const patterns = Array.from({ length: 10 }, (_, at) => [
    `**/*.ext${at}`,
    `**/util${at}?/**`,
    `core${at}/**/*.{ts,md}`,
    `**/test-${at}*.js`,
    `*/[a-m]*${at}/*.json`,
  ]).flat()
  const [ours, theirs] = [matcher(patterns), picomatch(patterns)]
  const times = await race(
    { ours: () => paths.filter((path) => ours(path)), picomatch: () => paths.filter((path) => theirs(path)) },
    15,
  )
  report('matcher, per path', scaled(times, 1000 / paths.length), 'µs')
}

export async function write() {
  const cwd = trees.sources(5000)
  const peer = 'the same with mkdir, writeFile'
  /** @param {(out: string) => unknown} work */
  const into = (work) => async () => {
    const out = trees.scratch()
    await work(out)
    return globSync('**', { cwd: out })
  }
  /** @param {VFile} file @param {string} out */
  const move = (file, out) => Object.assign(file, { path: `${out}/${file.path}`, extname: '.mjs' }).path
  const sync = {
    ours: into((out) => {
      for (const file of readGlobSync('**/*.js', { cwd })) {
        file.rebase(out)
        file.rename('.mjs')
        file.writeSync()
      }
    }),
    [peer]: into((out) => {
      for (const path of fastGlob.sync('**/*.js', { cwd })) {
        const file = toVFile(cwd, path, fs.readFileSync(`${cwd}/${path}`))
        fs.mkdirSync(dirname(move(file, out)), { recursive: true })
        fs.writeFileSync(file.path, file.value)
      }
    }),
  }
  /** @param {import('@org/glob-reader').File} file @param {string} out */
  const publish = (file, out) => (file.rebase(out), file.rename('.mjs'), file.write())
  const async = {
    ours: into((out) =>
      readGlob('**/*.js', { cwd }).forEach((file) => publish(file, out), { concurrency: 32 }),
    ),
    [peer]: into(async (out) =>
      thirtyTwoAtOnce(await fastGlob('**/*.js', { cwd }), async (path) => {
        const file = toVFile(cwd, path, await readFile(`${cwd}/${path}`))
        await fs.promises.mkdir(dirname(move(file, out)), { recursive: true })
        await fs.promises.writeFile(file.path, file.value)
      }),
    ),
  }
  report('write 5,000, sync', await race(sync, 7))
  report('write 5,000, async', await race(async, 7))
}
