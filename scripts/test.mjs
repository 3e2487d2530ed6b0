// Runs the Rust and the JS tests. With `--js`, only the latter, on whatever binary is built.

import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT, run } from './tools.mjs'

if (!process.argv.includes('--js')) run('cargo', ['test', '--locked', '--quiet'])

// Listed here, since Node 20's runner takes no glob.
const tests = readdirSync(join(ROOT, '__test__'), { recursive: true, encoding: 'utf8' }).filter((path) =>
  path.endsWith('.test.mjs'),
)
run(process.execPath, [
  '--test',
  '--test-reporter=spec',
  ...tests.sort().map((path) => join('__test__', path)),
])
