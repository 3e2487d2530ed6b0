// `summarize`, `collect`, `lookup` and `generate`. The model test has their ordinary work.

import assert from 'node:assert/strict'
import { test } from 'node:test'
import { put } from '../support/churn.mjs'
import { builder, causesOf, contentsOf, copy, reasonsOf, watcher } from '../support/site.mjs'
import { tree } from '../support/tree.mjs'

test('a lookup depends on exactly its value', async () => {
  const run = builder(tree(['src/a']), { build: (_, { lookup }) => void lookup('value') })
  const long = 'x'.repeat(300)
  const values = [
    null,
    'null',
    1,
    '1',
    1n,
    0,
    -0,
    true,
    new Date(1),
    [],
    {},
    [[]],
    ['a', 'b'],
    ['a,b'],
    '\ud800',
    '\ufffd',
    { a: 1, b: 2 },
    { b: 2, a: 1 },
    [[long, 1]],
    [[long, 2]],
    new Map(),
    new Map(Object.entries({ a: 1, b: 2 })),
    new Map(Object.entries({ b: 2, a: 1 })),
  ]
  for (const [at, value] of values.entries())
    for (const isRepeated of [false, true]) {
      // Another list of generators has `collect` called.
      const name = `other${at}${isRepeated}`
      const build = await run({
        collect: () => ({ value: structuredClone(value), [name]: new Map() }),
        generate: { [name]() {} },
      })
      assert.deepEqual(
        reasonsOf(build),
        isRepeated ? [] : [at ? 'build src/a lookup value' : 'build src/a new'],
        `${at}`,
      )
    }
})

test('what is looked up is a frozen copy, which all calls share', async () => {
  const own = { list: [{ date: new Date(1) }], ...JSON.parse('{"__proto__":1}') }
  const seen = []
  const { errors } = await builder(tree(['src/a', 'src/b']), {
    collect: () => ({ own, map: new Map([['key', own]]) }),
    build(_, { lookup }) {
      const [value, map] = [lookup('own'), lookup('map')]
      assert.deepEqual([value, map], [own, new Map([['key', own]])])
      for (const change of [
        () => value.list.push(1),
        () => (value.list[0].a = 1),
        () => value.list[0].date.setTime(2),
        () => map.set('a', 1),
        () => map.clear(),
      ])
        assert.throws(change, TypeError)
      assert.deepEqual([lookup('map', 'none'), lookup('map', undefined)], [undefined, undefined])
      seen.push(value)
    },
  })()
  assert.deepEqual([errors, new Set(seen).size, Object.isFrozen(own)], [[], 1, false])
})

test('a wrong lookup lists the names', async () => {
  const collect = () => ({ menu: [], tags: new Map() })
  for (const args of [['manu'], ['menu', 'key']]) {
    const { errors } = await builder(tree(['src/a']), {
      collect,
      build: (_, { lookup }) => lookup(...args),
    })()
    assert.match(errors[0].message, /'menu', 'tags'/)
  }
})

test('if collect fails or returns what cannot be stored, no output changes', async () => {
  const cwd = tree(['src/a'])
  await builder(cwd)()
  put(`${cwd}/src/a`, 'edited')
  const circle = []
  for (const [collect, message] of [
    [() => assert.fail('no data'), /`collect` has failed: no data/],
    [() => new Map(), /must return a plain object/],
    [() => ({ a: { b: new Map() } }), /`collections\.a\.b` is an instance of Map/],
    [() => ({ a: new Map([[1, 1]]) }), /a Map with 1 as a key/],
    [() => ({ a: (circle.push(circle), circle) }), /`collections\.a\[0\]` is a circular reference/],
    [() => ({ tags: {} }), /`generate` has a callback for 'tags', which is not a Map/],
  ]) {
    const { errors, built } = await builder(cwd, { collect, generate: { tags() {} } })()
    assert.match(errors[0].message, message)
    assert.deepEqual([built, contentsOf(`${cwd}/dist`)], [[], { a: 'src/a' }])
  }
})

test('collect is called only where it is needed', async (context) => {
  const [cwd, log] = [tree({ 'src/a': 'a1', data: '' }), []]
  const options = {
    start: () => void log.push('start'),
    summarize: (file) => file.value[0],
    collect: (summaries, { addDependency }) => (
      addDependency('data'),
      log.push('collect'),
      { all: [...summaries] }
    ),
    build: (_, { lookup }) => lookup('all'),
  }
  await builder(cwd, options)()
  const next = watcher(context, cwd, options)
  for (const [path, text, expected] of [
    [undefined, '', ['start', 'collect']],
    ['src/a', 'a2', ['start', 'collect']],
    ['src/a', 'a3', ['start']],
    ['src/a', 'b3', ['start', 'collect']],
    ['data', 'edited', ['start', 'collect']],
  ]) {
    if (path) put(`${cwd}/${path}`, text)
    await next()
    assert.deepEqual(log.splice(0), expected, text)
  }
})

test('summarize cannot write, and needs collect, as generate does', async () => {
  const cwd = tree(['src/a'])
  const build = await builder(cwd, { summarize: copy, collect: () => ({}) })()
  assert.deepEqual(
    [causesOf(build), build.built, contentsOf(`${cwd}/dist`)],
    [['src/a ERR_LOSSY_WRITE'], [], {}],
  )
  for (const options of [{ summarize() {} }, { generate: {} }])
    await assert.rejects(builder(cwd, options)(), { name: 'TypeError', message: /needs `collect`/ })
})

test('generated pages come after the sources and before finish, in the order of generate and of their Map', async () => {
  const write = (_, key, context) => context.write(`dist/${key.at(-1)}`, key)
  const cwd = tree({ 'src/x': 'source' })
  const { errors } = await builder(cwd, {
    collect: () => ({
      first: new Map([['1y', 0]]),
      second: new Map(['2y', '3y', '2x', '2z'].map((key) => [key, 0])),
    }),
    generate: { second: write, first: write },
    finish: (_, context) => context.write('dist/z', 'finish'),
    jobs: 4,
  })()
  assert.deepEqual(contentsOf(`${cwd}/dist`), { x: 'source', y: '2y', z: '2z' })
  assert.deepEqual(
    errors.map((it) => [it.path, it.message.split(': ')[0]]),
    [
      ...['second:3y', 'second:2x', 'first:1y'].map((id) => [undefined, `Could not generate '${id}'`]),
      [undefined, '`finish` has failed'],
    ],
  )
})

test('a lookup with a missing key depends on no entry', async () => {
  const cwd = tree(['src/a', 'src/b'])
  const run = builder(cwd, {
    summarize: (file) => file.value,
    collect: (texts) => ({ texts }),
    build: (_, { lookup }) => lookup('texts', undefined),
  })
  await run()
  put(`${cwd}/src/a`, 'edited')
  assert.deepEqual((await run()).built, ['src/a'])
})
