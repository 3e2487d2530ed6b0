// Starts the benchmark on the newest Node, where the peers are at their fastest.

import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { readJson, ROOT, run } from '../scripts/tools.mjs'
import { installed } from './fixtures/cache.mjs'
import { flags } from './harness/flags.mjs'

function newestNode() {
  const directory = installed('node', run('npm', ['view', 'node', 'version'], { stdio: 'pipe' }).trim())
  return join(directory, readJson(join(directory, 'package.json')).bin.node)
}

const { status, error } = spawnSync(
  flags['current-node'] ? process.execPath : newestNode(),
  [join(ROOT, 'bench/main.mjs'), ...process.argv.slice(2)],
  { stdio: 'inherit' },
)
if (error) throw error
process.exitCode = status ?? 1
