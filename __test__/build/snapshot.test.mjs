import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import { test } from 'node:test'
import { readChangesSync } from '@org/glob-reader'
import { commandFor } from '../support/alone.mjs'
import { put } from '../support/churn.mjs'
import { builder, contentsOf, copy } from '../support/site.mjs'
import { ROOT, tree } from '../support/tree.mjs'

const VERSION_1 = fs.readFileSync(`${ROOT}__test__/stored/build-v1.bin`)
const SAMPLE = {
  'src/a.md': 'a',
  'src/é/b.md': 'b',
  part: 'part',
  'dist/a.md': 'a',
  'dist/é/b.md': 'b',
  'dist/index': '2',
  'dist/killed': 'killed',
}

// It was made of SAMPLE by copying, with the results `{ date: new Date(1), big: 2n }`, a dependency on
// `part`, and a `finish` that wrote the index. A second build was killed after it had written `dist/killed`.
// Never make it again.
test('a snapshot of version 1 opens whole', async () => {
  const cwd = tree({ ...SAMPLE, '.cache/s': VERSION_1 })
  const run = builder(cwd)
  // Another version of the package is another key, so only a build that fails to start shows the results.
  const { results, reset } = await run({ key: 'other', start: () => assert.fail() })
  assert.equal(reset, 'key')
  assert.deepEqual(
    [...results],
    ['src/a.md', 'src/é/b.md'].map((path) => [path, { date: new Date(1), big: 2n }]),
  )
  fs.rmSync(`${cwd}/src`, { recursive: true })
  assert.deepEqual((await run()).removed, ['dist/a.md', 'dist/index', 'dist/killed', 'dist/é/b.md'])
})

// It was made in the same way, with a failing `src/c.md` that `keepOnError` left its output, a message for each
// source, summaries, lookups, a recursive dependency and a generated page. The killed build had also declared
// `dist/open`. Never make it again.
test('a snapshot of version 2 opens whole', async () => {
  const snapshot = fs.readFileSync(`${ROOT}__test__/stored/build-v2.bin`)
  const cwd = tree({
    ...SAMPLE,
    'src/c.md': 'c',
    'dist/c.md': 'c',
    'dist/tags/news': 'news',
    '.cache/s': snapshot,
  })
  const run = builder(cwd)
  const { results, messages, reset } = await run({ key: 'other', start: () => assert.fail() })
  assert.equal(reset, 'key')
  assert.deepEqual(
    [...results],
    ['src/a.md', 'src/é/b.md'].map((path) => [path, { date: new Date(1), big: 2n }]),
  )
  assert.deepEqual(
    messages.map(String),
    ['a', 'c', 'é/b'].map((name) => `src/${name}.md:1:2: note`),
  )
  fs.rmSync(`${cwd}/src`, { recursive: true })
  const removed = ['a.md', 'c.md', 'index', 'killed', 'tags/news', 'é/b.md'].map((path) => `dist/${path}`)
  assert.deepEqual((await run()).removed, removed)
})

test('a lost or damaged one builds everything, and removes nothing', async () => {
  const cwd = tree(['src/a', 'src/b'])
  const [run, path] = [builder(cwd), `${cwd}/.cache/s`]
  await run()
  const good = fs.readFileSync(path)
  fs.rmSync(`${cwd}/src/b`)
  readChangesSync('src/*', { cwd, snapshot: 'other' }).commitSync()
  for (const bytes of [
    undefined,
    '',
    good.subarray(0, -1),
    good.map((byte, at) => (at === 99 ? ~byte : byte)),
    fs.readFileSync(`${cwd}/other`),
  ]) {
    if (bytes === undefined) fs.rmSync(path)
    else fs.writeFileSync(path, bytes)
    const { reset, built, removed } = await run()
    assert.deepEqual([reset, built, removed], [bytes === undefined ? 'first' : 'damaged', ['src/a'], []])
    assert.equal((await run()).reset, undefined)
  }
  assert.throws(() => readChangesSync('src/*', { cwd, snapshot: path }), { code: 'ERR_INVALID_SNAPSHOT' })
  fs.writeFileSync(path, '{ "name": "mine" }')
  await assert.rejects(run(), { code: 'ERR_INVALID_SNAPSHOT' })
  assert.equal(fs.readFileSync(path, 'utf8'), '{ "name": "mine" }')
})

test('a kill leaves no lock, and a foreign snapshot removes no bytes that it has not recorded', async () => {
  const cwd = tree(['src/a'])
  await builder(cwd)()
  const body = async ({ fs, site, cwd }) => {
    const build = (_, { addOutput }) => {
      addOutput('dist/half/written')
      fs.writeFileSync(`${cwd}/dist/half/written`, 'ha')
      process.kill(process.pid, 'SIGKILL')
    }
    await (await import(site)).builder(cwd, { key: 'other', build })()
  }
  const [node, ...args] = commandFor(body, {
    cwd,
    site: new URL('../support/site.mjs', import.meta.url).href,
  })
  spawnSync(node, args, { cwd: ROOT })
  const foreign = tree({
    '.cache/s': fs.readFileSync(`${cwd}/.cache/s`),
    'dist/a': 'mine',
    'dist/half/written': 'mine',
  })
  assert.deepEqual((await builder(foreign)()).removed, [])
  assert.deepEqual(contentsOf(`${foreign}/dist`), { a: 'mine', 'half/written': 'mine' })

  fs.appendFileSync(`${cwd}/.cache/s`, Buffer.of(9, 0, 0, 0, 1))
  const { reset, removed } = await builder(cwd)()
  assert.deepEqual([reset, removed, fs.readdirSync(`${cwd}/dist`)], [undefined, ['dist/half/written'], ['a']])
})

test('a second build on a snapshot in use is EBUSY', async () => {
  const run = builder(tree(['src/a']))
  const build = (file) =>
    assert.rejects(run(), { code: 'EBUSY', message: /another build/ }).then(() => copy(file))
  for (const key of ['first', 'again']) assert.deepEqual((await run({ key, build })).errors, [])
  assert.deepEqual((await run({ key: 'again' })).built, [])
})

test('a checkout that is moved or restored stays incremental', async () => {
  const root = tree(['old/src/a', 'old/src/b', 'old/layout', 'shared/part'])
  const run = (name) => {
    const cwd = `${root}/${name}`
    const build = (file, { addDependency }) => (addDependency(`${root}/shared/part`), copy(file))
    return builder(cwd, { outDir: `${cwd}/dist`, dependencies: 'layout', build })()
  }
  await run('old')
  fs.renameSync(`${root}/old`, `${root}/moved`)
  assert.deepEqual((await run('moved')).built, [])
  fs.cpSync(`${root}/moved`, `${root}/restored`, { recursive: true })
  put(`${root}/restored/src/c`, '')
  fs.rmSync(`${root}/restored/src/a`)
  const { built, removed } = await run('restored')
  assert.deepEqual(
    [built, removed, fs.readdirSync(`${root}/moved/dist`)],
    [['src/c'], ['dist/a'], ['a', 'b']],
  )
})
