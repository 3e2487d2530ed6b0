// This build of the package, and the one that --against names.

import fs from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'

import { readJson, ROOT } from '../../scripts/tools.mjs'
import { scratch } from '../harness/disk.mjs'
import { flags } from '../harness/flags.mjs'

/**
 * @typedef {typeof import('@org/glob-reader')} Build
 * @typedef {import('../harness/race.mjs').Contenders} Contenders
 */

export const CHECKOUTS = Object.entries(
  flags.against ? { ours: ROOT, against: flags.against } : { ours: ROOT },
)

/**
 * A contender that loads its build at its first turn, so that no process has both.
 * @param {string} checkout
 * @param {(build: Build) => unknown} work
 */
function contender(checkout, work) {
  const entry = readJson(join(checkout, 'package.json')).exports['.'].import.default
  /** @type {Build | undefined} */
  let build
  return async () =>
    work((build ??= /** @type {Build} */ (await import(pathToFileURL(join(checkout, entry)).href))))
}

/**
 * A contender for each build.
 * @param {import('../harness/report.mjs').Way} way
 * @param {(build: Build) => unknown} work
 * @returns {Contenders}
 */
export const eachBuild = (way, work) =>
  Object.fromEntries(CHECKOUTS.map(([name, checkout]) => [`${name} ${way}`, contender(checkout, work)]))

/** @type {typeof eachBuild} */
export const thisBuild = (way, work) => ({ [`ours ${way}`]: contender(ROOT, work) })

/**
 * A module whose default export imports the build by the package's name, from node_modules, as users do.
 * @param {string} checkout
 */
export function importerOf(checkout) {
  const project = scratch()
  fs.mkdirSync(join(project, 'node_modules/@org'), { recursive: true })
  fs.symlinkSync(checkout, join(project, 'node_modules/@org/glob-reader'), 'junction')
  fs.writeFileSync(join(project, 'import.mjs'), "export default () => import('@org/glob-reader')")
  return pathToFileURL(join(project, 'import.mjs')).href
}
