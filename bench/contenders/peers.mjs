// The JS libraries that do the same jobs, each called in its fastest fair way.

import fs from 'node:fs'
import { promisify } from 'node:util'

import { fastest, raceApart } from '../harness/race.mjs'
import { Tally, tallyPaths, thirtyTwoAtOnce } from './consume.mjs'
import { GLOBBERS } from './globbers.mjs'

/**
 * @typedef {import('../harness/race.mjs').Contenders} Contenders
 * @typedef {{ pattern: string, cwd: string }} Search
 * @typedef {Search & { globber: string, way: import('../harness/report.mjs').Way }} Listing
 */

export const readFile = promisify(fs.readFile)

/**
 * Lists with one globber, which is loaded at the first call.
 * @param {Listing} listing
 */
export function lister({ pattern, cwd, globber, way }) {
  /** @type {import('./globbers.mjs').Globber | undefined} */
  let loaded
  return async () => (loaded ??= await GLOBBERS[globber]())[way](pattern, cwd)
}

/**
 * Every globber, both ways.
 * @param {Search} search
 * @returns {Contenders}
 */
export function listers(search) {
  const entries = Object.keys(GLOBBERS).flatMap((globber) =>
    /** @type {const} */ (['sync', 'async']).map((way) => {
      const list = lister({ ...search, globber, way })
      return [`${globber} ${way}`, async () => tallyPaths(await list())]
    }),
  )
  return Object.fromEntries(entries)
}

/**
 * Which globber wins, and which way, depends on the tree and on Node.
 * @param {Search} search
 * @returns {Promise<Listing>}
 */
export async function fastestListing(search) {
  const [winner] = fastest(Object.entries(await raceApart(import.meta.url, listers, search, { rounds: 3 })))
  const [globber, way] = /** @type {[string, Listing['way']]} */ (winner.split(' '))
  return { ...search, globber, way }
}

/**
 * A globber with each of Node's ways to read.
 * @param {Listing & { encoding?: 'utf8' }} listing
 * @param {(tally: Tally, path: string, value: string | Buffer) => void} use
 * @returns {Contenders}
 */
export function readers(listing, use) {
  const [{ cwd, encoding, globber }, list] = [listing, lister(listing)]
  /** @param {(path: string, encoding?: 'utf8') => Promise<string | Buffer>} read */
  const atOnce = (read) => async () => {
    const tally = new Tally()
    await thirtyTwoAtOnce(await list(), async (path) =>
      use(tally, path, await read(`${cwd}/${path}`, encoding)),
    )
    return tally
  }
  return {
    async [`${globber}, readFileSync`]() {
      const tally = new Tally()
      for (const path of await list()) use(tally, path, fs.readFileSync(`${cwd}/${path}`, encoding))
      return tally
    },
    [`${globber}, 32 fs.readFile`]: atOnce(readFile),
    [`${globber}, 32 fs.promises.readFile`]: atOnce(fs.promises.readFile),
  }
}
