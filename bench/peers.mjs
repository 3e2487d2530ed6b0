// The JS libraries that do the same jobs, each called in its fastest fair way.

import fs from 'node:fs'
import { promisify } from 'node:util'
import { VFile } from 'vfile'
import { matter } from 'vfile-matter'
import { Tally, tallyPaths, thirtyTwoAtOnce } from './consume.mjs'
import { GLOBBERS } from './globbers.mjs'
import { fastest, race } from './race.mjs'

export const readFile = promisify(fs.readFile)

/**
 * What we give by default: a vfile with its front matter.
 * @param {string} cwd
 * @param {string} path
 * @param {Buffer} value
 */
export function toVFile(cwd, path, value) {
  const file = new VFile({ cwd, path, value })
  matter(file)
  return file
}

/**
 * Every globber, both ways.
 * @param {string} pattern
 * @param {string} cwd
 */
export async function listers(pattern, cwd) {
  /** @type {import('./race.mjs').Contestants} */
  const contestants = {}
  for (const [name, load] of Object.entries(GLOBBERS)) {
    const globber = await load()
    contestants[`${name} sync`] = () => tallyPaths(globber.sync(pattern, cwd))
    contestants[`${name} async`] = async () => tallyPaths(await globber.async(pattern, cwd))
  }
  return contestants
}

/**
 * Which globber wins, and which way, depends on the tree and on Node.
 * @param {string} pattern
 * @param {string} cwd
 */
export async function fastestGlobber(pattern, cwd) {
  const [winner] = fastest(Object.entries(await race(await listers(pattern, cwd), 3)))
  const [name, way] = /** @type {[string, import('./report.mjs').Way]} */ (winner.split(' '))
  const globber = await GLOBBERS[name]()
  return { name, way, list: () => globber[way](pattern, cwd) }
}

/**
 * The fastest globber with each of Node's ways to read.
 * @param {string} pattern
 * @param {{ cwd: string, encoding?: 'utf8' }} options
 * @param {(tally: Tally, path: string, value: string | Buffer) => void} use
 * @returns {Promise<import('./race.mjs').Contestants>}
 */
export async function readers(pattern, { cwd, encoding }, use) {
  const { name, list } = await fastestGlobber(pattern, cwd)
  /** @param {(path: string, encoding?: 'utf8') => Promise<string | Buffer>} read */
  const atOnce = (read) => async () => {
    const tally = new Tally()
    await thirtyTwoAtOnce(await list(), async (path) =>
      use(tally, path, await read(`${cwd}/${path}`, encoding)),
    )
    return tally
  }
  return {
    async [`${name}, readFileSync`]() {
      const tally = new Tally()
      for (const path of await list()) use(tally, path, fs.readFileSync(`${cwd}/${path}`, encoding))
      return tally
    },
    [`${name}, 32 fs.readFile`]: atOnce(readFile),
    [`${name}, 32 fs.promises.readFile`]: atOnce(fs.promises.readFile),
  }
}
