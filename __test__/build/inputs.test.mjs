// Whatever reaches an output is an input, and a declaration that does nothing gets a warning.

import assert from 'node:assert/strict'
import fs from 'node:fs'
import { test } from 'node:test'
import { pathToFileURL } from 'node:url'
import { needs } from '../support/abilities.mjs'
import { alone } from '../support/alone.mjs'
import { put } from '../support/churn.mjs'
import { preloading, withPreload } from '../support/preload.mjs'
import { builder, causesOf, contentsOf, reasonsOf, warningsOf, watcher } from '../support/site.mjs'
import { onLinux, onUnix, tree, withoutRoot } from '../support/tree.mjs'

const site = new URL('../support/site.mjs', import.meta.url).href

test('the permissions of a source are an input', needs('modes'), async () => {
  const cwd = tree(['src/a'])
  for (const mode of [0o600, 0o644, 0o640, 0o600]) {
    fs.chmodSync(`${cwd}/src/a`, mode)
    assert.deepEqual((await builder(cwd)()).written, ['dist/a'])
    assert.equal(fs.statSync(`${cwd}/dist/a`).mode & 0o777, mode)
  }
})

test('the umask is an input', onLinux, async () => {
  const cwd = tree(['src/a'])
  await builder(cwd)()
  const mask = process.umask(0o077)
  await builder(cwd)().finally(() => process.umask(mask))
  assert.equal(fs.statSync(`${cwd}/dist/a`).mode & 0o777, 0o600)
})

test('with fsStats, the mtime is an input', async (context) => {
  const cwd = tree(['src/a'])
  const options = { fsStats: true, build: (file) => file.data.stat.mtimeMs }
  await builder(cwd, options)()
  fs.utimesSync(`${cwd}/src/a`, 10, 10)
  const next = watcher(context, cwd, options)
  assert.equal((await next()).results.get('src/a'), 10_000)
  fs.utimesSync(`${cwd}/src/a`, 20, 20)
  assert.equal((await next()).results.get('src/a'), 20_000)
})

test(
  'a `..` in a dependency is resolved as the kernel does',
  { skip: onUnix.skip || needs('links').skip },
  async (context) => {
    const cwd = tree(['src/a', 'part', 'theme/part', 'theme/inner/', 'link -> theme/inner'])
    const build = (_, { addDependency }) => ['link/../part', 'src/../theme/./other'].forEach(addDependency)
    const next = watcher(context, cwd, { build })
    await next()
    put(`${cwd}/theme/part`, 'edited')
    assert.deepEqual(reasonsOf(await next()), ['build src/a dependency link/../part'])
    put(`${cwd}/theme/other`, '')
    assert.deepEqual(reasonsOf(await next()), ['build src/a dependency theme/other'])
  },
)

test("an edit during a call is not lost if the file server's clock is behind", withPreload, () => {
  const under = preloading(`
      #include <time.h>
      int clock_gettime(clockid_t id, struct timespec *time) {
        int result = ((int (*)(clockid_t, struct timespec *))dlsym(RTLD_NEXT, "clock_gettime"))(id, time);
        if (id == CLOCK_REALTIME) time->tv_sec += 5;
        return result;
      }`)
  const body = async ({ assert, fs, site, cwd }) => {
    const build = (_, { addDependency }) => {
      const text = fs.readFileSync(`${cwd}/part`, 'utf8')
      if (text === 'old') fs.writeFileSync(`${cwd}/part`, 'new')
      addDependency('part')
      return text
    }
    const run = (await import(site)).builder(cwd, { build })
    assert.deepEqual([(await run()).results.get('src/a'), (await run()).results.get('src/a')], ['old', 'new'])
  }
  alone(body, { input: { site, cwd: tree({ 'src/a': '', part: 'old' }) }, under })
})

test('a directory whose .gitignore cannot be read counts as unreadable', needs('modes'), async () => {
  const cwd = tree({
    'src/a': '',
    'src/d/.gitignore': 'secret',
    'src/d/b': '',
    'src/d/secret': '',
    'dist/': '',
    '.cache/': '',
  })
  for (const name of ['dist', '.cache']) fs.chmodSync(`${cwd}/${name}`, 0o777)
  const run = () => withoutRoot(() => builder(cwd, { gitignore: true })())
  await run()
  fs.chmodSync(`${cwd}/src/d/.gitignore`, 0)
  assert.deepEqual(causesOf(await run()), ['src/d/.gitignore EACCES'])
  assert.deepEqual(Object.keys(contentsOf(`${cwd}/dist`)), ['a', 'd/b'])
})

test('what start declares is a dependency of every call', async (context) => {
  const cwd = tree({ 'src/a': '', 'src/b': '', data: '1' })
  const start = ({ addDependency }) => (addDependency('data'), JSON.parse(fs.readFileSync(`${cwd}/data`)))
  const options = { start, build: (_, { shared }) => shared }
  await builder(cwd, options)()
  put(`${cwd}/data`, '2')
  const next = watcher(context, cwd, options)
  assert.deepEqual(reasonsOf(await next()), ['build src/a dependency data', 'build src/b dependency data'])
  put(`${cwd}/data`, '{')
  assert.equal((await next()).errors.length, 1)
  put(`${cwd}/data`, '3')
  assert.deepEqual([...(await next()).results.values()], [3, 3])
})

test(
  'a recursive dependency has all files below it but the outputs and the snapshot',
  needs('links'),
  async (context) => {
    const root = tree([
      'site/src/a',
      'site/parts/deep/one',
      'site/parts/loop -> ..',
      'site/parts/out -> ../../theme',
      'theme/two',
    ])
    const cwd = `${root}/site`
    const build = (file, { addDependency, write }) => (
      addDependency('.', { recursive: true }),
      write('dist/d/a', file.value)
    )
    const run = builder(cwd, { build })
    await run()
    assert.deepEqual((await run()).built, [])
    const next = watcher(context, cwd, { build })
    await next()
    for (const edit of [
      () => put(`${cwd}/parts/deep/one`, 'edited'),
      () => put(`${cwd}/parts/new/deeper/.file`, ''),
      () => put(`${cwd}/parts/new/deeper/.file`, 'edited'),
      () => put(`${root}/theme/two`, 'edited'),
      () => fs.renameSync(`${cwd}/parts/deep`, `${cwd}/parts/moved`),
      () => fs.rmSync(`${cwd}/parts/moved/one`),
    ]) {
      edit()
      assert.deepEqual(reasonsOf(await next()), ['build src/a dependency .'], `${edit}`)
    }
  },
)

test('the snapshot and its lock are no source, no dependency and no name in a directory', async () => {
  const cwd = tree(['a'])
  const build = (_, { addDependency }) => (addDependency('.'), assert.ok(fs.existsSync(`${cwd}/state.lock`)))
  const run = builder(cwd, { snapshot: 'state', dependencies: '*', build })
  assert.deepEqual([(await run({ patterns: '*' })).built, (await run({ patterns: '*' })).built], [['a'], []])
  assert.deepEqual(fs.readdirSync(cwd), ['a', 'dist', 'state'])
})

test('a URL in dependencies is one path', async () => {
  const cwd = tree(['src/a', '[x] {y}.json', 'x y.json'])
  const url = pathToFileURL(`${cwd}/[x] {y}.json`)
  for (const [at, dependencies] of [url, [url.href]].entries()) {
    const run = builder(cwd, { dependencies })
    await run()
    put(`${cwd}/x y.json`, `${at}`)
    assert.deepEqual((await run()).built, [])
    put(`${cwd}/[x] {y}.json`, `${at}`)
    assert.deepEqual(reasonsOf(await run()), ['build src/a dependency [x] {y}.json'])
  }
})

test('a declaration that does nothing gets one warning', async () => {
  const run = builder(tree(['src/a', 'layouts/a.html']))
  for (const [options, expected] of [
    [
      { dependencies: ['layout/**', 'layouts', 'layouts/a.html', '!nothing'] },
      /'layout\/\*\*' in `dependencies` matches no file/,
    ],
    [{ dependancies: 'layouts' }, /`dependancies`: did you mean `dependencies`/],
    [{ trackcode: true }, /did you mean `trackCode`/],
    [
      { key: 'k', build: (_, { addDependency }) => addDependency('layouts/*.html') },
      /takes a path, not a pattern/,
    ],
    [{ job: 1, plugins: [], dependenciesOfMine: [] }],
  ]) {
    const warnings = await warningsOf(async () => (await run(options), await run(options)))
    assert.deepEqual(
      warnings.map((it) => it.startsWith('GLOB_READER_OPTION') && expected.test(it)),
      expected ? [true] : [],
      `${warnings}`,
    )
  }
})
