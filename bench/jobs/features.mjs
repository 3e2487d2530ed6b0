// Small calls, ignore rules and matching.

import fs from 'node:fs'

import { globSync } from '@org/glob-reader'
import fastGlob from 'fast-glob'
import { globbySync } from 'globby'
import * as globster from 'globster'
import picomatch from 'picomatch'
import { VFile } from 'vfile'
import { matter } from 'vfile-matter'

import { eachBuild } from '../contenders/builds.mjs'
import { Tally } from '../contenders/consume.mjs'
import { readFile } from '../contenders/peers.mjs'
import * as trees from '../fixtures/trees.mjs'
import { raceApart } from '../harness/race.mjs'
import { report } from '../harness/report.mjs'

/**
 * A thousand calls, so that the milliseconds are microseconds a call.
 * @param {() => Iterable<VFile> | Promise<Iterable<VFile>>} call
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

/** @param {{ cwd: string, isSync: boolean }} input */
export function fiveFiles({ cwd, isSync }) {
  /** What we give by default: a vfile with its front matter. @type {(path: string, value: Buffer) => VFile} */
  const toVFile = (path, value) => {
    const file = new VFile({ cwd, path, value })
    matter(file)
    return file
  }
  const peer = 'fast-glob, readFile, vfile, vfile-matter'
  if (isSync)
    return {
      ...eachBuild('sync', ({ readGlobSync }) => thousand(() => readGlobSync('*', { cwd }))),
      [peer]: () =>
        thousand(() =>
          fastGlob.sync('*', { cwd }).map((path) => toVFile(path, fs.readFileSync(`${cwd}/${path}`))),
        ),
    }
  const readAll = async () =>
    Promise.all(
      (await fastGlob('*', { cwd })).map(async (path) => toVFile(path, await readFile(`${cwd}/${path}`))),
    )
  return {
    ...eachBuild('async', ({ readGlob }) => thousand(() => readGlob('*', { cwd }).toArray())),
    [peer]: () => thousand(readAll),
  }
}

export async function small() {
  for (const [job, cwd] of Object.entries({
    '5 posts': trees.posts(5),
    '5 plain files': trees.sources(5, 1),
  }))
    for (const isSync of [true, false])
      report(job, await raceApart(import.meta.url, fiveFiles, { cwd, isSync }, { rounds: 9 }), 'µs')
}

/** @param {{ cwd: string }} input */
export const ignoring = ({ cwd }) => ({
  ...eachBuild('sync', ({ globSync }) => globSync('**', { cwd, gitignore: true })),
  globby: () => globbySync('**', { cwd, gitignore: true }),
  globster: () => [...globster.globSync(['**'], { cwd, gitignore: true })],
  'globster async': async () => [...(await globster.glob(['**'], { cwd, gitignore: true }))],
})

export async function gitignore() {
  report(
    '50 .gitignore files',
    await raceApart(import.meta.url, ignoring, { cwd: trees.repository() }, { rounds: 7 }),
  )
}

const FIFTY = Array.from({ length: 10 }, (_, at) => [
  `**/*.ext${at}`,
  `**/util${at}?/**`,
  `core${at}/**/*.{ts,md}`,
  `**/test-${at}*.js`,
  `*/[a-m]*${at}/*.json`,
]).flat()

/** @param {{ cwd: string, patterns: string[] }} input */
export function matching({ cwd, patterns }) {
  const [paths, theirs] = [globSync('**', { cwd }), picomatch(patterns)]
  /** @type {(test: (path: string) => boolean) => number} */
  const count = (test) => paths.filter((path) => test(path)).length
  return { ...eachBuild('sync', ({ matcher }) => count(matcher(patterns))), picomatch: () => count(theirs) }
}

/**
 * With `--against`, the other build's `matcher` takes part, since that may have no `globFilter`.
 * @param {{ cwd: string, patterns: string[] }} input
 */
export function filtering({ cwd, patterns }) {
  const [paths, theirs] = [globSync('**', { cwd }), picomatch(patterns)]
  /** @type {(test: (path: string) => boolean) => number} */
  const count = (test) => paths.filter((path) => test(path)).length
  return {
    ...eachBuild('sync', (api) => count(api.globFilter?.(patterns, { cwd }) ?? api.matcher(patterns))),
    picomatch: () => count(theirs),
  }
}

export async function match() {
  const cwd = trees.repository()
  const perPath = 1000 / globSync('**', { cwd }).length
  for (const [name, contenders] of Object.entries({ matcher: matching, globFilter: filtering }))
    for (const patterns of [['**/*.{ts,md}'], FIFTY])
      report(
        `${name} of ${patterns.length}, per path`,
        await raceApart(import.meta.url, contenders, { cwd, patterns }, { rounds: 15 }),
        'µs',
        perPath,
      )
}
