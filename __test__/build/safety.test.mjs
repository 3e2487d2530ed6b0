// What a build must never remove or overwrite.

import assert from 'node:assert/strict'
import fs from 'node:fs'
import { test } from 'node:test'
import { needs, where } from '../support/abilities.mjs'
import { alone } from '../support/alone.mjs'
import { put } from '../support/churn.mjs'
import { builder, causesOf, contentsOf, copy } from '../support/site.mjs'
import { tree, withoutRoot } from '../support/tree.mjs'

const REFUSED = ['src/a ERR_INVALID_ARG_VALUE']
const outside = (cwd) =>
  Object.entries(contentsOf(cwd)).filter(([path]) => !/^(\.cache\/s|dist\/)$/.test(path))
const WAYS = {
  write:
    (path) =>
    (_, { write }) =>
      write(path, 'lost'),
  addOutput:
    (path, cwd) =>
    (_, { addOutput }) => (addOutput(path), fs.writeFileSync(`${cwd}/${path}`, 'lost')),
}

test('an outDir that is or contains cwd or a base is refused', needs('junctions'), async () => {
  const cwd = `${tree(['site/src/pages/a'])}/site`
  fs.symlinkSync(`${cwd}/src`, `${cwd}/alias`, 'junction')
  const before = fs.readdirSync(cwd, { recursive: true })
  for (const [outDir, patterns] of [
    ['.'],
    ['..'],
    ['src'],
    ['alias'],
    ['src', 'alias/pages/a'],
    ['new', ['src/*', 'new/a/*']],
  ]) {
    await assert.rejects(builder(cwd)({ outDir, patterns }), {
      code: 'ERR_INVALID_ARG_VALUE',
      message: /`outDir`.* is or contains/,
    })
    assert.deepEqual(fs.readdirSync(cwd, { recursive: true }), before)
  }
})

test('outDir is never searched for sources, by any path', needs('links'), async () => {
  const cwd = tree(['a', 'dist/old', 'alias -> dist', 'to-output -> dist/a'])
  const run = builder(cwd, { snapshot: 'snapshot' })
  assert.deepEqual(
    [(await run({ patterns: '**' })).built, (await run({ patterns: '**' })).built],
    [['a'], []],
  )
})

for (const [name, way] of Object.entries(WAYS)) {
  test(`${name} stays in outDir`, needs('links'), async () => {
    const cwd = tree([
      'src/a',
      'private/b',
      'dist/out -> ../private',
      'dist/file -> ../private/b',
      'dist/broken -> ../new',
    ])
    const before = outside(cwd)
    for (const path of [
      'src/a',
      'dist/../private/b',
      'dist-2/b',
      'dist',
      'dist/out/b',
      'dist/out/new/c',
      'dist/file',
      'dist/broken',
    ]) {
      assert.deepEqual(causesOf(await builder(cwd, { build: way(path, cwd) })()), REFUSED, path)
      assert.deepEqual(outside(cwd), before)
    }
  })

  test(
    `${name} replaces no source, dependency or snapshot, and no other hard link`,
    needs('links', 'hardLinks'),
    async () => {
      const cwd = tree([
        'src/a',
        'dist/source',
        'src/b -> ../dist/source',
        'dist/data',
        'dist/part',
        'original',
      ])
      fs.linkSync(`${cwd}/original`, `${cwd}/dist/linked`)
      const run = (path) =>
        builder(cwd, { snapshot: 'dist/s/snapshot', dependencies: 'dist/data' })({
          build: (file, context) =>
            file.stem === 'a' && (context.addDependency('dist/part'), way(path, cwd)(file, context)),
        })
      for (const path of ['dist/source', 'dist/data', 'dist/part', 'dist/s/snapshot', 'dist/s'])
        assert.deepEqual(causesOf(await run(path)), REFUSED, path)
      assert.deepEqual((await run('dist/linked')).written, ['dist/linked'])
      for (const path of ['dist/source', 'dist/data', 'dist/part', 'original'])
        assert.equal(fs.readFileSync(`${cwd}/${path}`, 'utf8'), path)
    },
  )
}

test("a build's File does not move, append or remove", async () => {
  const cwd = tree(['src/a'])
  for (const build of [
    (file) => (file.rebase('dist'), file.move()),
    (file) => file.append('x'),
    (file) => file.removeSync(),
  ]) {
    assert.deepEqual(causesOf(await builder(cwd, { build })()), ['src/a ERR_LOSSY_WRITE'])
    assert.deepEqual(outside(cwd), [['src/a', 'src/a']])
  }
})

test('only unaltered outputs are removed, and no symlink is followed', needs('links'), async () => {
  const cwd = tree(['src/altered', 'src/linked', 'src/moved/a', 'src/plain/deep/a', 'dist/plain/foreign'])
  const run = builder(cwd)
  await run()
  put(`${cwd}/dist/altered`, 'src/ALTERED')
  for (const name of ['linked', 'moved']) {
    fs.renameSync(`${cwd}/dist/${name}`, `${cwd}/${name}`)
    fs.symlinkSync(`${cwd}/${name}`, `${cwd}/dist/${name}`)
  }
  fs.rmSync(`${cwd}/src`, { recursive: true })
  assert.deepEqual((await run()).removed, ['dist/plain/deep/a'])
  assert.deepEqual(fs.readdirSync(`${cwd}/dist/plain`), ['foreign'])
  for (const path of ['dist/altered', 'dist/linked', 'dist/moved/a'])
    assert.ok(fs.existsSync(`${cwd}/${path}`))
})

test('`dependencies` never matches the outputs or the snapshot, and builds may share outDir', async () => {
  const cwd = tree(['src/a', 'styles/b'])
  const [pages, styles] = [builder(cwd, { dependencies: '**' }), builder(cwd, { snapshot: `${tree()}/s` })]
  await pages()
  assert.deepEqual((await pages()).built, [])
  await styles({ patterns: 'styles/*' })
  const { built, removed } = await pages()
  assert.deepEqual([built, removed, fs.readdirSync(`${cwd}/dist`)], [['src/a'], [], ['a', 'b']])
})

test('what cannot be read keeps its outputs and results', needs('modes'), async () => {
  const cwd = tree(['src/a', 'src/d/b', 'dist/', '.cache/'])
  for (const name of ['dist', '.cache']) fs.chmodSync(`${cwd}/${name}`, 0o777)
  const run = (key) =>
    withoutRoot(() => builder(cwd, { key, build: async (file) => (await copy(file), key) })())
  await run('old')
  for (const path of ['src/a', 'src/d']) fs.chmodSync(`${cwd}/${path}`, 0)
  const result = await run('new')
  assert.deepEqual(
    [causesOf(result), [...result.results.values()], result.removed],
    [['src/a EACCES', 'src/d EACCES'], ['old', 'old'], []],
  )
  for (const path of ['src/a', 'src/d']) fs.chmodSync(`${cwd}/${path}`, path === 'src/a' ? 0o644 : 0o755)
  assert.deepEqual([...(await run('new')).results.values()], ['new', 'new'])
})

test('a full disk is named, and the next build is right', where('unshare -Urm true'), () => {
  const body = async ({ assert, fs, site, cwd }) => {
    const { builder, contentsOf } = await import(site)
    const run = builder(cwd, { snapshot: 'dist/.snapshot' })
    await run()
    assert.throws(() => fs.writeFileSync(`${cwd}/dist/filler`, Buffer.alloc(1 << 20)), { code: 'ENOSPC' })
    for (const name of ['a', 'new']) fs.writeFileSync(`${cwd}/src/${name}`, name.repeat(5000))
    const { errors } = await run()
    assert.deepEqual(new Set(errors.map(({ cause }) => cause.code)), new Set(['ENOSPC']))
    fs.rmSync(`${cwd}/dist/filler`)
    fs.rmSync(`${cwd}/src/b`)
    const { reset } = await run()
    const { '.snapshot': _, ...outputs } = contentsOf(`${cwd}/dist`)
    assert.deepEqual([reset, outputs], [undefined, contentsOf(`${cwd}/src`)])
  }
  const input = {
    cwd: tree(['src/a', 'src/b', 'dist/']),
    site: new URL('../support/site.mjs', import.meta.url).href,
  }
  alone(body, {
    input,
    under: ['unshare', '-Urm'],
    shell: `mount -t tmpfs -o size=128k none ${input.cwd}/dist`,
  })
})

test('a file in outDir that a brace pattern names is a dependency from the first build on', async () => {
  const cwd = tree({ 'src/a.json': 'new', 'dist/a.json': 'by hand' })
  const build = await builder(cwd, { dependencies: '{data,dist}/*.json' })()
  assert.deepEqual(
    [causesOf(build), contentsOf(`${cwd}/dist`)],
    [['src/a.json ERR_INVALID_ARG_VALUE'], { 'a.json': 'by hand' }],
  )
})

test("`overwrite: false` replaces the build's own output, but not one that was edited", async () => {
  const cwd = tree({ 'src/a': 'one' })
  const run = builder(cwd, { build: (file) => (file.rebase('dist'), file.write({ overwrite: false })) })
  await run()
  fs.writeFileSync(`${cwd}/src/a`, 'two')
  assert.deepEqual((await run()).written, ['dist/a'])
  fs.writeFileSync(`${cwd}/dist/a`, 'by hand')
  assert.deepEqual([causesOf(await run()), contentsOf(`${cwd}/dist`)], [['src/a EEXIST'], { a: 'by hand' }])
})

test('a dependency that stays missing in outDir is no reason to build', async () => {
  const run = builder(tree(['src/a']), {
    build: (file, { addDependency }) => (addDependency('dist/manifest.json'), copy(file)),
  })
  await run()
  await run()
  assert.deepEqual((await run()).built, [])
})

test('a snapshot of zeros, or with a flaw in its signature, is a damaged one', async () => {
  const cwd = tree(['src/a'])
  await builder(cwd)()
  for (const damage of [(bytes) => bytes.fill(0), (bytes) => bytes.fill(1, 0, 1)]) {
    fs.writeFileSync(`${cwd}/.cache/s`, damage(fs.readFileSync(`${cwd}/.cache/s`)))
    assert.equal((await builder(cwd)()).reset, 'damaged')
  }
})
