// Imports a library and searches each workspace, as a linter does: node small-calls.mjs DIRECTORY LIBRARY WAY [IMPORTER]

import { readdirSync } from 'node:fs'
import { Tally } from '../contenders/consume.mjs'
import { GLOBBERS } from '../contenders/globbers.mjs'
import { timed } from '../harness/timed.mjs'

const [root, library, , importer] = process.argv.slice(2)
const PATTERNS = ['src/**/*.{js,mjs,ts,tsx}', '**/*.test.{js,ts}', '*.config.{js,mjs,ts}']
const IGNORE = ['**/node_modules/**', '**/*.d.ts']
const directories = readdirSync(root).map((name) => `${root}/${name}`)
/** @type {() => Promise<typeof import('@org/glob-reader')>} */
const importBuild = importer && (await import(importer)).default

/** @returns {Promise<import('../contenders/globbers.mjs').Globber['excluding']>} */
async function load() {
  if (!importer) return (await GLOBBERS[library]()).excluding
  const { globSync } = await importBuild()
  return (patterns, ignore, cwd) => globSync(patterns, { cwd, ignore })
}

async function searchAll() {
  const [search, tally] = [await load(), new Tally()]
  for (const cwd of directories) for (const path of search(PATTERNS, IGNORE, cwd)) tally.add(path)
  return tally
}

console.log(JSON.stringify(await timed(searchAll)))
