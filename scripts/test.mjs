// Runs the Rust and the JS tests. With `--js`, only the latter, on whatever binary is built.
// Further arguments are the JS test files to run in place of all.

import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { ROOT, run } from './tools.mjs'

const { values, positionals } = parseArgs({ options: { js: { type: 'boolean' } }, allowPositionals: true })

if (!values.js) run('cargo', ['test', '--locked', '--quiet'])

// Listed here, since Node 20's runner takes no glob.
const all = readdirSync(join(ROOT, '__test__'), { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('.test.mjs'))
  .map((path) => join('__test__', path))
const tests = positionals.length > 0 ? positionals : all.sort()
run(process.execPath, ['--test', '--test-reporter=spec', ...tests])
