// npm run bench -- [FOLDER] [--suffix .js] [--only list,read] [--cold] [--chart]

import { execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { availableParallelism, cpus } from 'node:os'
import { join, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { ROOT } from '../scripts/tools.mjs'
import { chart } from './chart.mjs'
import * as features from './feature-jobs.mjs'
import { list, read } from './main-jobs.mjs'
import { rows } from './race.mjs'
import * as resources from './resource-jobs.mjs'
import { sources } from './trees.mjs'

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    suffix: { type: 'string' },
    only: { type: 'string' },
    cold: { type: 'boolean' },
    chart: { type: 'boolean' },
  },
})

/** Needs root on Linux. */
function dropCaches() {
  execFileSync('sync')
  writeFileSync('/proc/sys/vm/drop_caches', '3')
}

const setting = () => ({
  cwd: positionals[0] ? resolve(process.env.INIT_CWD ?? '.', positionals[0]) : sources(50_000),
  suffix: values.suffix ?? '.js',
  rounds: values.cold ? 3 : 11,
  prepare: values.cold ? dropCaches : undefined,
})

const { posts, small, gitignore, match, write } = features
const { startUp, stall, manyPatterns, memory, growth } = resources
/** @type {Record<string, () => Promise<void>>} */
const JOBS = {
  list: () => list(setting()),
  read: () => read(setting()),
  posts,
  small,
  gitignore,
  match,
  write,
  startUp,
  stall,
  manyPatterns,
  memory,
  growth,
}
const chosen =
  values.only?.split(',') ?? (positionals[0] || values.cold ? ['list', 'read'] : Object.keys(JOBS))
if (!chosen.every((name) => name in JOBS))
  throw new Error(`--only takes these: ${Object.keys(JOBS).join(', ')}`)

console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.version}; medians\n`)
console.log('| Job | Ours | Fastest peer | Times as fast | Of the floor |\n|-|-|-|-|-|')
for (const name of chosen) await JOBS[name]()
if (values.chart) writeFileSync(join(ROOT, 'docs/benchmark.svg'), chart(rows))
