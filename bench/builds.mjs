// This build of the package, and the one that --against names.

import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import * as ours from '@org/glob-reader'
import { readJson } from '../scripts/tools.mjs'
import { flags } from './flags.mjs'

/** @typedef {typeof ours} Build */

/**
 * @param {string} checkout
 * @returns {Promise<Build>}
 */
function load(checkout) {
  const entry = readJson(join(checkout, 'package.json')).exports['.'].import.default
  return import(pathToFileURL(join(checkout, entry)).href)
}

const builds = Object.entries(flags.against ? { ours, against: await load(flags.against) } : { ours })

/**
 * A contestant for each build.
 * @param {import('./report.mjs').Way} way
 * @param {(build: Build) => unknown} work
 * @returns {import('./race.mjs').Contestants}
 */
export const eachBuild = (way, work) =>
  Object.fromEntries(builds.map(([name, build]) => [`${name} ${way}`, () => work(build)]))

/** @type {typeof eachBuild} */
export const thisBuild = (way, work) => ({ [`ours ${way}`]: () => work(ours) })
