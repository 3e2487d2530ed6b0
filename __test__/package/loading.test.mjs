// Why no binary loads. hosts/ has the causes that need other tools.

import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import { createRequire } from 'node:module'
import { test } from 'node:test'
import { platformName, readJson } from '../../scripts/tools.mjs'
import { alone } from '../support/alone.mjs'
import { ROOT, tree } from '../support/tree.mjs'

const TARGET = platformName()
const BINARY = `glob-reader.${TARGET}.node`
const PACKAGE = `@org/glob-reader-${TARGET}`
const RELEASE = { 'package.json': JSON.stringify({ optionalDependencies: { [PACKAGE]: '1.0.0' } }) }
const REMEDIES = {
  external: /as external/,
  allow: /--allow-addons/,
  enable: /without --no-addons/,
  optional: /optional dependenc/,
  build: /install Rust/,
  reinstall: /install the package again/,
}

/** Loads a copy of the package among `files`, and returns the message, which has that remedy alone. */
function failure(remedy, files, { flags = [], before = '' } = {}) {
  const cwd = tree({ 'dist/index.js': fs.readFileSync(`${ROOT}dist/index.js`), ...files })
  const script = `${before}
    try { require('./dist/index.js') } catch (e) { console.log(JSON.stringify([e.code, e.message])) }`
  const { stdout, stderr } = spawnSync(process.execPath, [...flags, '-e', script], { cwd, encoding: 'utf8' })
  assert.ok(stdout, stderr)
  const [code, message] = JSON.parse(stdout)
  assert.equal(code, 'ERR_NO_BINARY', message)
  const remedies = Object.keys(REMEDIES).filter((name) => REMEDIES[name].test(message))
  assert.deepEqual(remedies, [remedy], message)
  return message
}

const binary = () => fs.readFileSync(`${ROOT}${BINARY}`)

test('a release without its optional dependency names that package', () => {
  assert.ok(failure('optional', RELEASE).includes(`${PACKAGE} is not installed`))
})

test('a platform that has no published binary is told to build one', () => {
  const before = "Object.defineProperty(process, 'arch', { value: 'riscv64' })"
  assert.match(failure('build', RELEASE, { before }), /riscv64\. None is published/)
})

test('each platform of the release looks for its own package', () => {
  const names = fs.readdirSync(`${ROOT}npm`)
  assert.ok(names.includes(TARGET))
  const manifests = names.map((name) => readJson(`${ROOT}npm/${name}/package.json`))
  const optionalDependencies = Object.fromEntries(manifests.map(({ name }) => [name, '1.0.0']))
  const cwd = tree({
    'dist/index.js': fs.readFileSync(`${ROOT}dist/index.js`),
    'package.json': JSON.stringify({ optionalDependencies }),
  })
  // One process plays them all, as npm would tell them apart: first without the package, and then with it.
  const body = ({ assert, fs, require, cwd, manifests }) => {
    const load = () => require(`${cwd}/dist/index.js`)
    const own = ['platform', 'arch'].map((key) => [key, Object.getOwnPropertyDescriptor(process, key)])
    for (const { name, os, cpu, libc } of manifests) {
      Object.defineProperties(process, { platform: { value: os[0] }, arch: { value: cpu[0] } })
      const isGlibc = os[0] === 'linux' && libc?.[0] !== 'musl'
      process.report.getReport = () => ({ header: { glibcVersionRuntime: isGlibc ? '2.28' : undefined } })
      assert.throws(load, { code: 'ERR_NO_BINARY', message: new RegExp(`${name} is not installed`) })
      fs.mkdirSync(`${cwd}/node_modules/${name}`, { recursive: true })
      fs.writeFileSync(`${cwd}/node_modules/${name}/index.js`, `throw new Error('Found ${name}.')`)
      assert.throws(load, { code: 'ERR_NO_BINARY', message: new RegExp(`Found ${name}\\.`) })
    }
    Object.defineProperties(process, Object.fromEntries(own))
  }
  alone(body, { input: { cwd, manifests } })
})

test('a tarball that was packed on another platform is told to build one', () => {
  assert.match(failure('build', { 'package.json': '{}' }), /not built for/)
})

test('a damaged binary is reported as such', () => {
  assert.ok(failure('reinstall', { ...RELEASE, [BINARY]: 'damaged' }).includes(BINARY))
})

test('the flag that forbids addons is named', () => {
  const files = { ...RELEASE, [BINARY]: binary() }
  failure('enable', files, { flags: ['--no-addons'] })
  const isStable = process.allowedNodeEnvironmentFlags.has('--permission')
  failure('allow', files, {
    flags: [isStable ? '--permission' : '--experimental-permission', '--allow-fs-read=*'],
  })
})

test(
  "the other C library's binary is not blamed",
  { skip: process.platform !== 'linux' && 'not Linux' },
  () => {
    const other = BINARY.replace(/gnu|musl/, (libc) => (libc === 'gnu' ? 'musl' : 'gnu'))
    failure('optional', { ...RELEASE, [other]: 'for another system' })
  },
)

test('a glibc that is too old is named', { skip: !TARGET.includes('-gnu') && 'no glibc' }, () => {
  // The binary is made to ask for a version from the future.
  const future = binary()
    .toString('latin1')
    .replace(/GLIBC_2\.(\d\d)\0/, 'GLIBC_9.$1\0')
  const message = failure('build', { ...RELEASE, [BINARY]: Buffer.from(future, 'latin1') })
  assert.match(message, /glibc is too old: the binary needs 9\.\d\d\. /)
})

test('the exports for `require` can be replaced, as by a spy', (t) => {
  const require = createRequire(import.meta.url)
  for (const [id, name] of Object.entries({
    '@org/glob-reader': 'globSync',
    '@org/glob-reader/iterate': 'map',
  })) {
    t.mock.method(require(id), name, () => 'mocked')
    assert.equal(require(id)[name](), 'mocked')
    assert.equal(require(id).__esModule, true)
  }
})
