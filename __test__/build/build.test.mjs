import assert from 'node:assert/strict'
import fs from 'node:fs'
import { test } from 'node:test'
import { setTimeout as sleep } from 'node:timers/promises'
import { pathToFileURL } from 'node:url'
import { buildGlob, File } from '@org/glob-reader'
import { needs } from '../support/abilities.mjs'
import { put } from '../support/churn.mjs'
import { builder, causesOf, contentsOf, copy } from '../support/site.mjs'
import { tree } from '../support/tree.mjs'

test('a build says what it has done, and the next does only what has changed', async () => {
  const cwd = tree({ 'src/a.md': 'a', 'src/b/c.md': 'c' })
  const calls = []
  const run = builder(cwd, {
    start: () => (calls.push('start'), 'shared'),
    build: async (file, { shared }) => (await copy(file), { shared, size: file.value.length }),
    finish: (results, { write }) => (calls.push('finish'), write('dist/index', [...results.keys()].join())),
  })
  const results = new Map(['src/a.md', 'src/b/c.md'].map((path) => [path, { shared: 'shared', size: 1 }]))
  const nothing = { results, built: [], written: [], removed: [], errors: [], reset: undefined }
  assert.deepEqual(await run(), {
    ...nothing,
    built: [...results.keys()],
    written: ['dist/a.md', 'dist/b/c.md', 'dist/index'],
    reset: 'first',
  })
  assert.deepEqual(await run(), nothing)
  assert.deepEqual(calls.splice(0), ['start', 'finish'])
  put(`${cwd}/src/a.md`, 'A')
  assert.deepEqual(await run(), { ...nothing, built: ['src/a.md'], written: ['dist/a.md'] })
  assert.deepEqual(calls.splice(0), ['start'])
  fs.rmSync(`${cwd}/src/b`, { recursive: true })
  results.delete('src/b/c.md')
  assert.deepEqual(await run(), { ...nothing, written: ['dist/index'], removed: ['dist/b/c.md'] })
  assert.deepEqual(contentsOf(`${cwd}/dist`), { 'a.md': 'A', index: 'src/a.md' })
})

test('what counts as another key builds everything, and leaves right outputs untouched', async () => {
  const cwd = tree(['src/a.md', 'layouts/.page'])
  const run = builder(cwd, { dependencies: 'layouts' })
  await run()
  const { ino, mtimeMs } = fs.statSync(`${cwd}/dist/a.md`)
  for (const more of [{ key: 'v2' }, { stripMatter: true }, { encoding: null }, { dependencies: [] }, {}]) {
    const { reset, built, written } = await run(more)
    assert.deepEqual([reset, built, written], ['key', ['src/a.md'], []])
  }
  assert.deepEqual((await run({ readAhead: 0, concurrency: 1, jobs: 2 })).built, [])
  const after = fs.statSync(`${cwd}/dist/a.md`)
  assert.deepEqual([after.ino, after.mtimeMs], [ino, mtimeMs])
  assert.deepEqual((await run({ root: '.' })).removed, ['dist/a.md'])

  const { reset, removed } = await run({
    outDir: 'other',
    build: (file) => (file.rebase('other'), file.write()),
  })
  assert.deepEqual([reset, removed, contentsOf(`${cwd}/dist`)], ['key', [], { 'src/a.md': 'src/a.md' }])
})

test('an edit while a call runs is not lost, even one that is undone', async () => {
  const swap = (path) => {
    fs.renameSync(path, `${path}.old`)
    fs.renameSync(`${path}.old`, path)
  }
  for (const [dependency, disturb] of [
    ['parts/a', (cwd) => (put(`${cwd}/parts/a`, 'other'), put(`${cwd}/parts/a`, 'parts/a'))],
    ['parts/a', (cwd) => swap(`${cwd}/parts`)],
    ['parts/none', (cwd) => (put(`${cwd}/parts/none`, ''), fs.rmSync(`${cwd}/parts/none`))],
    ['parts', (cwd) => (put(`${cwd}/parts/new`, ''), fs.rmSync(`${cwd}/parts/new`))],
    ['parts/a', (cwd) => put(`${cwd}/src/a.md`, 'src/a.md')],
    ['parts/a', (cwd) => put(`${cwd}/layout`, 'layout')],
  ]) {
    const cwd = tree(['src/a.md', 'parts/a', 'layout'])
    const run = builder(cwd, { dependencies: 'layout' })
    const building = (meanwhile) => ({
      build: (_, { addDependency }) => (
        meanwhile?.(cwd),
        addDependency(pathToFileURL(`${cwd}/${dependency}`))
      ),
    })
    await run(building(disturb))
    assert.deepEqual(
      [(await run(building())).built, (await run(building())).built],
      [['src/a.md'], []],
      `${disturb}`,
    )
  }
})

test('a result is a copy, and the same whether it is fresh or stored', async () => {
  const value = () => ({
    date: new Date(5),
    list: [1n << 70n, null, -0, '\ud800'],
    ...JSON.parse('{"__proto__":{"a":1}}'),
  })
  const returned = { ...value(), nothing: undefined }
  const run = builder(tree(['src/a', 'src/b']), {
    build: (file) => (file.stem === 'a' ? returned : void (returned.list.length = 0)),
    finish: (results) => results.clear(),
  })
  for (const { results } of [await run(), await run()])
    assert.deepEqual(results, new Map([['src/a', value()]]))
})

test('a result that cannot be stored fails its source, naming the key', async () => {
  const circle = { a: {} }
  circle.a.b = circle
  for (const [result, message] of [
    [{ a: [0, { 'b c': () => {} }] }, '`result.a[1]["b c"]` is a function'],
    [{ map: new Map() }, '`result.map` is an instance of Map'],
    [[undefined], '`result[0]` is undefined'],
    [{ n: NaN }, '`result.n` is NaN'],
    [circle, '`result.a.b` is a circular reference'],
  ]) {
    const cwd = tree(['src/a'])
    const { errors } = await builder(cwd, { build: async (file) => (await copy(file), result) })()
    assert.ok(errors[0].message.includes(message), errors[0].message)
    assert.deepEqual(contentsOf(`${cwd}/dist`), {})
  }
})

test('without onError, the failures are one AggregateError, and the others are saved', async () => {
  const cwd = tree(['src/a', 'src/b', 'src/c'])
  const cause = new Error('broken')
  const run = builder(cwd, {
    build: async (file) => (await copy(file), file.stem === 'b' && Promise.reject(cause)),
  })
  await assert.rejects(run({ onError: undefined }), (error) => {
    assert.ok(error instanceof AggregateError)
    assert.deepEqual(
      error.errors.map((it) => [it.code, it.path, it.cause]),
      [['ERR_BUILD_FAILED', 'src/b', cause]],
    )
    return true
  })
  const handled = []
  const { built, errors } = await run({ onError: (error) => handled.push(error) })
  assert.deepEqual([built, handled, Object.keys(contentsOf(`${cwd}/dist`))], [['src/b'], errors, ['a', 'c']])
})

test('if start throws, all stays as it was', async () => {
  const cwd = tree(['src/a', 'src/b'])
  const run = builder(cwd)
  for (const edit of [() => {}, () => (fs.rmSync(`${cwd}/src/a`), put(`${cwd}/src/c`, ''))]) {
    edit()
    const before = contentsOf(cwd)
    const { errors, built } = await run({ start: () => Promise.reject(new Error('no layouts')) })
    assert.deepEqual(
      [errors.map((it) => [it.path, it.cause.message]), built],
      [[[undefined, 'no layouts']], []],
    )
    assert.deepEqual(contentsOf(cwd), before)
    await run()
  }
  assert.deepEqual(Object.keys(contentsOf(`${cwd}/dist`)), ['b', 'c'])
})

test('copies, sidecars and unread files are outputs too', async () => {
  const cwd = tree(['src/a.js'])
  const build = async (file) => {
    await copy(new File(file))
    Object.assign(file, { path: 'dist/b.js', value: 'b', map: '{}', min: { code: 'm' } })
    await file.write({ overwrite: false })
  }
  const run = builder(cwd, { read: false, build })
  const written = ['dist/a.js', 'dist/b.js', 'dist/b.js.map', 'dist/b.min.js']
  assert.deepEqual((await run()).written, written)
  assert.deepEqual(causesOf(await run({ key: 'again' })), [])
  fs.rmSync(`${cwd}/src/a.js`)
  assert.deepEqual((await run()).removed, written)
})

test('a call ends with its writes, and fails with one that nobody has handled', async () => {
  const cwd = tree(['src/a', 'src/b', 'src/c'])
  let late
  const build = (file, context) => {
    late = [file, context]
    if (file.stem === 'a') void copy(file).then(() => context.write('dist/second', ''))
    if (file.stem === 'b') void context.write('outside', '')
    if (file.stem === 'c') return context.write('outside', '').catch(() => {})
  }
  const result = await builder(cwd, { build })()
  assert.deepEqual(
    [result.written, causesOf(result)],
    [['dist/a', 'dist/second'], ['src/b ERR_INVALID_ARG_VALUE']],
  )
  const [file, { write, addOutput, addDependency }] = late
  for (const attempt of [
    () => copy(file),
    () => write('dist/x', ''),
    () => addOutput('dist/x'),
    () => addDependency('x'),
  ])
    await assert.rejects(async () => attempt(), /has ended/)
})

test('an output has the mode that a new file would', needs('modes'), async () => {
  const cwd = tree(['src/a', 'src/run', ['dist/a', 'src/a']])
  const modes = () => ['a', 'run'].map((name) => fs.statSync(`${cwd}/dist/${name}`).mode & 0o777)
  const run = builder(cwd)
  const mask = process.umask(0o027)
  try {
    fs.chmodSync(`${cwd}/dist/a`, 0o600)
    fs.chmodSync(`${cwd}/src/run`, 0o755)
    assert.deepEqual(
      [(await run()).written, modes()],
      [
        ['dist/a', 'dist/run'],
        [0o640, 0o750],
      ],
    )
    fs.chmodSync(`${cwd}/src/run`, 0o644)
    assert.deepEqual([(await run()).built, modes()], [['src/run'], [0o640, 0o640]])
  } finally {
    process.umask(mask)
  }
})

test('jobs is how many calls are under way', async () => {
  for (const jobs of [undefined, 3]) {
    let [running, most] = [0, 0]
    const build = async () => ((most = Math.max(most, ++running)), await sleep(5), void running--)
    await builder(tree([...'abcdefg'].map((name) => `src/${name}`)), { jobs, build })()
    assert.equal(most, jobs ?? 1)
  }
})

test('a duplicate names both sources, and a dependency on an output fails its call', async () => {
  const cwd = tree(['src/a', 'src/b', 'src/c'])
  const build = (file, { write, addDependency }) =>
    file.stem === 'c' ? addDependency('dist/x') : write('dist/x', file.stem)
  const result = await builder(cwd, { build })()
  assert.deepEqual(causesOf(result), ['src/b ERR_DUPLICATE_OUTPUT', 'src/c ERR_INVALID_ARG_VALUE'])
  assert.match(result.errors[0].message, /'src\/a' and 'src\/b' both write 'dist\/x'/)
})

test('outputs are compared as their disk compares names', needs('foldsCase'), async () => {
  const cwd = tree({ 'src/a': 'Page', 'src/b': 'page' })
  const run = builder(cwd, { build: (file, { write }) => write(`dist/${file.value}`, file.stem) })
  assert.deepEqual(causesOf(await run()), ['src/b ERR_DUPLICATE_OUTPUT'])
  fs.rmSync(`${cwd}/src/a`)
  await run()
  assert.deepEqual(contentsOf(`${cwd}/dist`), { page: 'b' })
})

test('an abort waits for the call under way, and the next build is right', async () => {
  const cwd = tree(['src/a', 'src/b'])
  const controller = new AbortController()
  const run = builder(cwd)
  const build = (file) => (controller.abort(), copy(file))
  await assert.rejects(run({ signal: controller.signal, build }), { name: 'AbortError' })
  assert.deepEqual(Object.keys(contentsOf(`${cwd}/dist`)), ['a'])
  fs.rmSync(`${cwd}/src/a`)
  const { reset, removed } = await run()
  assert.deepEqual([reset, removed], ['first', ['dist/a']])
})

test('bad options are TypeErrors that name them', async () => {
  const good = { cwd: tree(), outDir: 'dist', snapshot: 's', build() {} }
  for (const bad of [
    { outDir: undefined },
    { snapshot: undefined },
    { build: 1 },
    { finish: 1 },
    { jobs: 0 },
    { dependencies: [/a/] },
    { dry: true },
    { outdir: 'a' },
  ]) {
    const expected = { name: 'TypeError', message: new RegExp(Object.keys(bad)[0]) }
    await assert.rejects(buildGlob('*', { ...good, ...bad }), expected)
  }
  assert.deepEqual(fs.readdirSync(good.cwd), [])
})
