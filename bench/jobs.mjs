// Runs the chosen jobs, and prints their table.

import { writeFileSync } from 'node:fs'
import { availableParallelism, cpus } from 'node:os'
import { join } from 'node:path'
import { ROOT } from '../scripts/tools.mjs'
import { changes, changesGrowth, edit, watch } from './change-jobs.mjs'
import { chart } from './chart.mjs'
import { gitignore, match, small } from './feature-jobs.mjs'
import { flags } from './flags.mjs'
import { cold, first, list, read, text } from './main-jobs.mjs'
import { blocks, matter, posts, toml } from './matter-jobs.mjs'
import { printHeader, rows } from './report.mjs'
import { directory, growth, manyPatterns, memory, stall, startUp } from './resource-jobs.mjs'
import { rewrite, write } from './write-jobs.mjs'

/** @type {Record<string, () => Promise<void>>} */
const JOBS = {
  list,
  read,
  text,
  matter,
  first,
  toml,
  posts,
  blocks,
  small,
  gitignore,
  match,
  write,
  rewrite,
  startUp,
  stall,
  manyPatterns,
  directory,
  memory,
  growth,
  changes,
  watch,
  edit,
  changesGrowth,
  // Last, since it takes every other tree out of the cache.
  cold,
}
const chosen =
  flags.only?.split(',') ?? (flags.directory || flags.cold ? ['list', 'read'] : Object.keys(JOBS))
if (!chosen.every((name) => Object.hasOwn(JOBS, name)))
  throw new Error(`--only takes these: ${Object.keys(JOBS).join(', ')}`)

console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.version}; medians\n`)
printHeader()
for (const name of chosen) await JOBS[name]()
if (flags.chart) writeFileSync(join(ROOT, 'docs/benchmark.svg'), chart(rows))
