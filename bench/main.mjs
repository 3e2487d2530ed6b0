// Runs the chosen jobs, and prints their table.

import { writeFileSync } from 'node:fs'
import { availableParallelism, cpus } from 'node:os'
import { join } from 'node:path'
import { globSync } from '@org/glob-reader'
import { ROOT } from '../scripts/tools.mjs'
import { build, generator, linked } from './jobs/builds.mjs'
import { changes, changesGrowth, edit, watch, watchStall } from './jobs/changes.mjs'
import { chart } from './harness/chart.mjs'
import { gitignore, match, small } from './jobs/features.mjs'
import { flags } from './harness/flags.mjs'
import { cold, first, list, read, smallCalls, startUp, text } from './jobs/reading.mjs'
import { dates, firstMatter, keys, matter, onlyMatter, posts, toml } from './jobs/matter.mjs'
import { printHeader, rows } from './harness/report.mjs'
import { directory, growth, manyPatterns, memory, stall } from './jobs/resources.mjs'
import { rewrite, write, writePages } from './jobs/writing.mjs'

/** @type {Record<string, () => Promise<void>>} */
const JOBS = {
  list,
  read,
  text,
  matter,
  onlyMatter,
  first,
  firstMatter,
  toml,
  posts,
  dates,
  keys,
  small,
  smallCalls,
  gitignore,
  match,
  write,
  rewrite,
  writePages,
  startUp,
  stall,
  manyPatterns,
  directory,
  memory,
  growth,
  changes,
  watch,
  edit,
  watchStall,
  changesGrowth,
  build,
  linked,
  generator,
  // Last, since it takes every other tree out of the cache.
  cold,
}
const PAGE_JOBS = ['text', 'matter', 'onlyMatter', 'first', 'firstMatter', 'writePages', 'build', 'linked']
const usual = flags.pages ? PAGE_JOBS : Object.keys(JOBS)
const chosen = flags.only?.split(',') ?? (flags.directory || flags.cold ? ['list', 'read'] : usual)
if (!chosen.every((name) => Object.hasOwn(JOBS, name)))
  throw new Error(`--only takes these: ${Object.keys(JOBS).join(', ')}`)
if (flags.pages) globSync('**/*.md', { cwd: flags.pages, allowEmpty: false })

console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.version}; medians\n`)
printHeader()
for (const name of chosen) await JOBS[name]()
if (flags.chart) writeFileSync(join(ROOT, 'docs/benchmark.svg'), chart(rows))
