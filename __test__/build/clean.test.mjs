// `cleanOutDir`, which removes files that the build did not make, and the warning that points to it.

import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import { test } from 'node:test'
import { needs } from '../support/abilities.mjs'
import { commandFor } from '../support/alone.mjs'
import { put } from '../support/churn.mjs'
import { builder, contentsOf, copy, warningsOf, watcher } from '../support/site.mjs'
import { ROOT, tree, withoutRoot } from '../support/tree.mjs'

test('a stale output that was altered stays with a warning, unless outDir is cleaned', async () => {
  for (const cleanOutDir of [false, true]) {
    const cwd = tree(['src/a', 'src/d/b'])
    await builder(cwd)()
    put(`${cwd}/dist/d/b`, 'minified')
    fs.rmSync(`${cwd}/src/d/b`)
    let removed
    const warnings = await warningsOf(async () => ({ removed } = await builder(cwd, { cleanOutDir })()))
    assert.deepEqual(
      [removed, fs.readdirSync(`${cwd}/dist`)],
      cleanOutDir ? [['dist/d/b'], ['a']] : [[], ['a', 'd']],
    )
    assert.deepEqual(
      warnings.map((it) => /^GLOB_READER_STALE_OUTPUT .*'dist\/d\/b'.*cleanOutDir/.test(it)),
      cleanOutDir ? [] : [true],
    )
  }
})

test('it keeps all that the build needs, and follows no symlink', needs('links'), async () => {
  const kept = [
    '.git',
    'sub/.git/HEAD',
    'CNAME',
    'static/.a/b',
    '.well-known/x',
    'source',
    'vendor/a',
    'data',
    'part',
    'tree/d/a',
    'for-start',
  ]
  const cwd = tree([
    'src/a',
    'outside/a',
    'outside/b',
    'outside/c',
    'outside/base/d',
    ...[...kept, 'old', 'sub/old', 'deep/er/.old', 'static.html'].map((path) => `dist/${path}`),
    'dist/out -> ../outside',
    'dist/broken -> none',
    'dist/hop -> ../outside/b',
    'dist/way -> ../outside',
    'dist/base -> ../outside/base',
    'src/linked -> ../dist/source',
    'src/vendor -> ../dist/vendor',
    'src/far -> ../dist/hop',
    'more -> dist/base',
  ])
  const before = contentsOf(`${cwd}/outside`)
  const run = builder(cwd, {
    snapshot: 'dist/.state/s',
    dependencies: 'dist/data',
    cleanOutDir: { keep: ['CNAME', 'static', '*/x'] },
    start: ({ addDependency }) => addDependency('dist/for-start'),
    build(file, { addDependency }) {
      for (const path of ['dist/part', 'dist/way/c']) addDependency(path)
      addDependency('dist/tree', { recursive: true })
      return copy(file)
    },
  })
  const patterns = ['src/**', 'more/*']
  const { removed, errors } = await run({ patterns })
  const expected = ['broken', 'deep/er/.old', 'old', 'out', 'static.html', 'sub/old']
  assert.deepEqual([errors, removed], [[], expected.map((path) => `dist/${path}`)])
  assert.deepEqual([(await run({ patterns })).removed, contentsOf(`${cwd}/outside`)], [[], before])
  assert.deepEqual(
    [...kept, 'hop', 'way', 'base', '.state/s'].filter((path) => !fs.existsSync(`${cwd}/dist/${path}`)),
    [],
  )
  assert.ok(!fs.existsSync(`${cwd}/dist/deep`))
})

test('it removes nothing after an error, or without sources', needs('modes'), async () => {
  const cwd = tree(['src/a', 'src/d/b', 'dist/old', '.cache/'])
  for (const name of ['dist', '.cache']) fs.chmodSync(`${cwd}/${name}`, 0o777)
  const run = (more) =>
    withoutRoot(() => builder(cwd, { cleanOutDir: true, onError: undefined, suppressErrors: true })(more))
  for (const more of [
    { patterns: 'scr/**' },
    { build: assert.fail },
    { start: assert.fail },
    { finish: assert.fail },
  ])
    await run(more)
  fs.chmodSync(`${cwd}/src/d`, 0)
  await run()
  assert.ok(fs.existsSync(`${cwd}/dist/old`))
  fs.chmodSync(`${cwd}/src/d`, 0o755)
  assert.deepEqual((await run()).removed, ['dist/old'])
})

test('a mistake in keep is refused before anything is removed', async () => {
  const cwd = tree(['src/a', 'dist/CNAME'])
  for (const cleanOutDir of [
    ['CNAME'],
    'CNAME',
    { keeps: 'CNAME' },
    { keep: /CNAME/ },
    { keep: '.' },
    { keep: '!*.html' },
    { keep: 'dist/CNAME' },
    { keep: `${cwd}/dist/CNAME` },
  ])
    await assert.rejects(builder(cwd, { cleanOutDir })(), { name: 'TypeError', message: /cleanOutDir/ })
  assert.deepEqual(fs.readdirSync(`${cwd}/dist`), ['CNAME'])
})

test('on a case-insensitive disk, another case is the same file', needs('foldsCase'), async () => {
  const cwd = tree([['src/page', 'page'], ['dist/PAGE', 'page'], 'dist/Data', 'dist/cname'])
  const build = (file, { addDependency }) => (addDependency('dist/data'), copy(file))
  assert.deepEqual((await builder(cwd, { build, cleanOutDir: { keep: 'CNAME' } })()).removed, [])
})

test('a watch cleans once', async (context) => {
  const cwd = tree(['src/a', 'dist/old'])
  const next = watcher(context, cwd, { cleanOutDir: true, snapshot: undefined })
  assert.deepEqual((await next()).removed, ['dist/old'])
  for (const path of ['dist/later', 'src/a']) put(`${cwd}/${path}`, '')
  assert.deepEqual((await next()).removed, [])
})

test('what a killed build has removed is listed by the next', async () => {
  const old = Array.from({ length: 3000 }, (_, at) => `dist/old/${1000 + at}`)
  const cwd = tree(['src/a', ...old])
  const body = async ({ fs, site, cwd }) => {
    fs.watch(`${cwd}/dist/old`, () => process.kill(process.pid, 'SIGKILL')).unref()
    await (await import(site)).builder(cwd, { cleanOutDir: true })()
  }
  const [node, ...args] = commandFor(body, {
    cwd,
    site: new URL('../support/site.mjs', import.meta.url).href,
  })
  const isKilled = spawnSync(node, args, { cwd: ROOT }).status !== 0 && fs.existsSync(`${cwd}/dist/old`)
  const { removed } = await builder(cwd, { cleanOutDir: true })()
  assert.deepEqual([isKilled ? removed : old, contentsOf(`${cwd}/dist`)], [old, { a: 'src/a' }])
})

test('a write through a symlink that it would remove is refused', needs('links'), async () => {
  const cwd = tree(['src/latest/a', 'dist/v2/', 'dist/latest -> v2'])
  assert.match((await builder(cwd, { cleanOutDir: true })()).errors[0].message, /symlink that `cleanOutDir`/)
})

test('an altered output that keepOnError keeps gets its warning when its source goes', async () => {
  const cwd = tree(['src/a'])
  const run = builder(cwd, { keepOnError: true })
  await run()
  put(`${cwd}/dist/a`, 'minified')
  assert.deepEqual(await warningsOf(() => run({ build: () => assert.fail() })), [])
  fs.rmSync(`${cwd}/src/a`)
  assert.match((await warningsOf(run))[0], /^GLOB_READER_STALE_OUTPUT/)
})
