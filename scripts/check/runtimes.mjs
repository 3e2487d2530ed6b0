// Runs the JS tests on the newest Node, and the main job on Bun and Deno. It installs all three.

import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT, run } from '../tools.mjs'

const cwd = join(ROOT, 'target/runtimes')
const runtimes = ['node', 'bun', 'deno']
mkdirSync(cwd, { recursive: true })
writeFileSync(join(cwd, 'package.json'), '{ "private": true }')
run('npm', ['install', '--no-audit', '--loglevel=error', ...runtimes.map((name) => `${name}@latest`)], {
  cwd,
})

const [node, bun, deno] = runtimes.map((name) => join(cwd, 'node_modules/.bin', name))
for (const runtime of [node, bun, deno]) run(runtime, ['--version'])
run(bun, ['scripts/check/main-job.mjs'])
run(deno, ['run', '--allow-all', '--no-lock', 'scripts/check/main-job.mjs'])
run(node, ['scripts/test.mjs', '--js'])
