// Installs the tools of hosts/, and runs the package in them. Arguments go to Node's test runner.

import { copyFileSync, existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT, run } from '../tools.mjs'

const cwd = join(ROOT, 'hosts')
const lock = join(cwd, 'package-lock.json')
const installed = join(cwd, 'node_modules/.installed-lock.json')

if (!existsSync(installed) || !readFileSync(installed).equals(readFileSync(lock))) {
  run('npm', ['ci', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error'], { cwd })
  copyFileSync(lock, installed)
}
run(process.execPath, ['--test-reporter=spec', ...process.argv.slice(2), 'hosts/cases.test.mjs'])
