// Listing and reading a whole tree.

import assert from 'node:assert/strict'
import fs from 'node:fs'
import { glob, globSync, readGlob, readGlobSync } from '@org/glob-reader'
import fastGlob from 'fast-glob'
import * as nodeGlob from 'glob'
import * as tinyglobby from 'tinyglobby'
import { run } from '../scripts/tools.mjs'
import { readFile, Tally, thirtyTwoAtOnce } from './peers.mjs'
import { race, report, Timed } from './race.mjs'

/**
 * @typedef {{ cwd: string, suffix: string, rounds: number, prepare?: () => void }} Setting
 * @param {'list' | 'read'} job
 * @param {Setting} setting
 * @returns {import('./race.mjs').Contestants}
 */
function floor(job, { cwd, suffix }) {
  if (process.platform !== 'linux') return {}
  const build = run('cargo', ['build', '--quiet', '--release', '--example=floor', '--message-format=json'], {
    stdio: 'pipe',
    maxBuffer: Infinity,
  })
  const program = build
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line).executable)
    .findLast(Boolean)
  const expected = globSync(`**/*${suffix}`, { cwd, followSymbolicLinks: false }).length
  return {
    floor() {
      const [count, ms] = run(program, [job, cwd, suffix], { stdio: 'pipe' }).split(' ').map(Number)
      assert.equal(count, expected)
      return new Timed(ms)
    },
  }
}

/** @param {Setting} setting */
export async function list(setting) {
  const { cwd, rounds, prepare } = setting
  const pattern = `**/*${setting.suffix}`
  const sync = {
    ours: () => globSync(pattern, { cwd }),
    'fast-glob': () => fastGlob.sync(pattern, { cwd }),
    tinyglobby: () => tinyglobby.globSync(pattern, { cwd, expandDirectories: false }),
    glob: () => nodeGlob.globSync(pattern, { cwd, nodir: true, follow: true, posix: true }),
  }
  const async = {
    ours: () => glob(pattern, { cwd }),
    'fast-glob': () => fastGlob(pattern, { cwd }),
    tinyglobby: () => tinyglobby.glob(pattern, { cwd, expandDirectories: false }),
    glob: () => nodeGlob.glob(pattern, { cwd, nodir: true, follow: true, posix: true }),
  }
  report('globSync', await race({ ...sync, ...floor('list', setting) }, rounds, prepare))
  report('glob', await race({ ...async, ...floor('list', setting) }, rounds, prepare))
}

/**
 * @param {import('@org/glob-reader').Patterns} pattern
 * @param {string} cwd
 */
export function readAll(pattern, cwd) {
  const tally = new Tally()
  for (const file of readGlobSync(pattern, { cwd })) tally.add(file.path, file.value)
  return tally
}

/** @param {Setting} setting */
export async function read(setting) {
  const { cwd, rounds, prepare } = setting
  const pattern = `**/*${setting.suffix}`
  const paths = () => tinyglobby.globSync(pattern, { cwd, expandDirectories: false })
  const sync = {
    ours: () => readAll(pattern, cwd),
    'tinyglobby, readFileSync'() {
      const tally = new Tally()
      for (const path of paths()) tally.add(path, fs.readFileSync(`${cwd}/${path}`))
      return tally
    },
  }
  /** @param {(path: string) => Promise<Buffer>} readOne */
  const readWith = async (readOne) => {
    const tally = new Tally()
    const found = await tinyglobby.glob(pattern, { cwd, expandDirectories: false })
    await thirtyTwoAtOnce(found, async (path) => tally.add(path, await readOne(`${cwd}/${path}`)))
    return tally
  }
  const async = {
    async ours() {
      const tally = new Tally()
      for await (const file of readGlob(pattern, { cwd })) tally.add(file.path, file.value)
      return tally
    },
    'tinyglobby, 32 fs.readFile': () => readWith(readFile),
    'tinyglobby, 32 fs.promises.readFile': () => readWith(fs.promises.readFile),
  }
  report('readGlobSync', await race({ ...sync, ...floor('read', setting) }, rounds, prepare))
  const times = await race({ ...async, ...floor('read', setting) }, rounds, prepare)
  report('readGlob', times)
  // The slower peer too, since it is the one that most programs use.
  const usual = 'tinyglobby, 32 fs.promises.readFile'
  report('readGlob, against promises', { ours: times.ours, [usual]: times[usual] })
}
