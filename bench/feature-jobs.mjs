// Small calls, ignore rules and matching.

import fs from 'node:fs'
import { globSync, matcher } from '@org/glob-reader'
import fastGlob from 'fast-glob'
import { globbySync } from 'globby'
import picomatch from 'picomatch'
import { eachBuild } from './builds.mjs'
import { Tally } from './consume.mjs'
import { readFile, toVFile } from './peers.mjs'
import { race } from './race.mjs'
import { report } from './report.mjs'
import * as trees from './trees.mjs'

/**
 * @param {Record<string, number>} times
 * @param {number} factor
 */
const scaled = (times, factor) =>
  Object.fromEntries(Object.entries(times).map(([name, ms]) => [name, ms * factor]))

export async function small() {
  await fiveFiles('5 posts', trees.posts(5))
  await fiveFiles('5 plain files', trees.sources(5, 1))
}

/**
 * @param {string} job
 * @param {string} cwd
 */
async function fiveFiles(job, cwd) {
  /** @typedef {Iterable<import('vfile').VFile>} Files */
  /**
   * A thousand calls, so that the milliseconds are microseconds a call.
   * @param {() => Files | Promise<Files>} call
   */
  async function thousand(call) {
    const tally = new Tally()
    for (let count = 0; count < 1000; count++) {
      const files = call()
      for (const file of files instanceof Promise ? await files : files) {
        tally.addFile(file.path, file.value)
        for (const key of Object.keys(file.data.matter ?? {})) tally.add(key)
      }
    }
    return tally
  }
  const peer = 'fast-glob, readFile, vfile, vfile-matter'
  const sync = {
    ...eachBuild('sync', ({ readGlobSync }) => thousand(() => readGlobSync('*', { cwd }))),
    [peer]: () =>
      thousand(() =>
        fastGlob.sync('*', { cwd }).map((path) => toVFile(cwd, path, fs.readFileSync(`${cwd}/${path}`))),
      ),
  }
  const async = {
    ...eachBuild('async', ({ readGlob }) => thousand(() => readGlob('*', { cwd }).toArray())),
    [peer]: () =>
      thousand(async () => {
        const paths = await fastGlob('*', { cwd })
        return Promise.all(paths.map(async (path) => toVFile(cwd, path, await readFile(`${cwd}/${path}`))))
      }),
  }
  report(job, await race(sync, 9), 'µs')
  report(job, await race(async, 9), 'µs')
}

export async function gitignore() {
  const options = { cwd: trees.repository(), gitignore: true }
  report(
    '50 .gitignore files',
    await race({ 'ours sync': () => globSync('**', options), globby: () => globbySync('**', options) }, 7),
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
    {
      'ours sync': () => paths.filter((path) => ours(path)),
      picomatch: () => paths.filter((path) => theirs(path)),
    },
    15,
  )
  report('matcher, per path', scaled(times, 1000 / paths.length), 'µs')
}
