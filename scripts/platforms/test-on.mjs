// Runs the JS tests on another platform's Node: `PLATFORM [--binary FILE] [test files…]`.
// With `--binary` it tests that file, and builds none.

import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, relative, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { CACHE } from './cache.mjs'
import { PLATFORMS } from './index.mjs'
import { platformName, ROOT, run } from '../tools.mjs'

/**
 * The tests run in a copy, where the loader can find no binary but the platform's, and from which
 * that binary cannot get into a tarball.
 * @param {string} copy
 */
function copyCheckout(copy) {
  const listed = run('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    stdio: 'pipe',
  })
  const paths = listed.split('\0').filter((path) => path && existsSync(join(ROOT, path)))
  for (const path of [...paths, 'dist']) cpSync(join(ROOT, path), join(copy, path), { recursive: true })
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'))
}

const { values, positionals } = parseArgs({ options: { binary: { type: 'string' } }, allowPositionals: true })
const [name, ...files] = positionals
if (!Object.hasOwn(PLATFORMS, name) || platformName() !== 'linux-x64-gnu') {
  console.error(
    `Usage, on Debian for x64: npm run test:on -- ${Object.keys(PLATFORMS).join('|')} [--binary FILE] [test files…]`,
  )
  process.exit(2)
}

const copy = mkdtempSync(join(tmpdir(), `glob-reader-${name}-`))
process.on('exit', () => rmSync(copy, { recursive: true }))
// Ctrl-C would otherwise leave the copy behind.
process.on('SIGINT', () => process.exit(130))

copyCheckout(copy)
mkdirSync(CACHE, { recursive: true })
const preparation = ['scripts/platforms/prepare.mjs', name, copy, values.binary ? resolve(values.binary) : '']
run('flock', ['--close', join(CACHE, 'lock'), process.execPath, ...preparation])
const { runNode } = PLATFORMS[name]

// The copy holds the site too, since Wine finds it there by a relative path.
const exchange = 'scripts/platforms/exchange.mjs'
run(process.execPath, [exchange, join(copy, 'exchange'), '0'])
await runNode([exchange, 'exchange', '1'], copy)
run(process.execPath, [exchange, join(copy, 'exchange'), '2'])
console.error(`Snapshots of linux-x64-gnu open on ${name}, and the other way round`)

await runNode(['scripts/test.mjs', '--js', ...files.map((file) => relative(ROOT, file))], copy)
