// What a build tells of itself, and what a failure leaves.

import assert from 'node:assert/strict'
import { once } from 'node:events'
import fs from 'node:fs'
import { test } from 'node:test'
import { needs } from '../support/abilities.mjs'
import { put } from '../support/churn.mjs'
import { builder, causesOf, contentsOf, copy, reasonsOf } from '../support/site.mjs'
import { tree } from '../support/tree.mjs'

test('each call has the first reason that applies', async () => {
  const cwd = tree({ 'src/a': 'a', part: '', layout: '' })
  const build = (file, { addDependency }) => (
    addDependency('part'),
    assert.notEqual(file.value, 'bad'),
    copy(file)
  )
  const run = builder(cwd, { dependencies: 'layout', build })
  for (const [edit, expected, options] of [
    [() => {}, 'new'],
    [() => (put(`${cwd}/src/a`, 'b'), put(`${cwd}/layout`, 'b')), 'source'],
    [() => put(`${cwd}/layout`, 'c'), 'dependency layout'],
    [() => (put(`${cwd}/part`, 'c'), fs.rmSync(`${cwd}/dist/a`)), 'dependency part'],
    [() => put(`${cwd}/dist/a`, 'altered'), 'output dist/a'],
    [() => put(`${cwd}/src/a`, 'bad'), 'source'],
    [() => {}, 'failed'],
    [() => put(`${cwd}/src/a`, 'a'), 'key', { key: 'other' }],
    [() => {}, 'key', { key: 'other', outDir: 'other', build() {} }],
  ]) {
    edit()
    assert.deepEqual(reasonsOf(await run(options)), [`build src/a ${expected}`])
  }
})

test('messages outlast the build that gave them, and a rejection has the Build', async () => {
  const cwd = tree({ 'src/a.md': '+++\na =\n+++\n', 'src/b.md': '' })
  const place = { start: { line: 2, column: 3 }, end: { line: 2, column: 5, offset: 9 } }
  const build = (file) =>
    file.stem === 'a' ? void file.info('fine') : file.fail('bad', { place, ruleId: 'r', source: 's' })
  for (const _ of ['fresh', 'stored']) {
    const error = await builder(cwd, { build, onError: undefined })().catch((it) => it)
    assert.deepEqual([Object.keys(error), Object.keys(error.build).length], [['code'], 6])
    const [warning, info, fatal] = error.build.messages
    assert.deepEqual(
      [warning.file, warning.ruleId, warning.fatal, warning.line],
      ['src/a.md', 'matter', false, 2],
    )
    assert.deepEqual([info.reason, info.fatal], ['fine', undefined])
    assert.deepEqual(
      [`${fatal}`, fatal.fatal, fatal.place, fatal.column, fatal.ruleId, fatal.source],
      ['src/b.md:2:3-2:5: bad', true, place, 3, 'r', 's'],
    )
  }
})

test('progress counts the calls of summarize, build and generate, also that of a source that has gone', async () => {
  const [cwd, reports] = [tree(['src/a', 'src/b', 'src/c']), []]
  await builder(cwd, {
    summarize: (file) => void (file.stem === 'c' && fs.rmSync(`${cwd}/src/b`)),
    collect: () => ({ lists: new Map([['one', 1]]) }),
    generate: { lists() {} },
    finish() {},
    onProgress: ({ done, total }) => reports.push(`${done}/${total}`),
  })()
  assert.deepEqual(reports, ['1/3', '2/3', '3/3', '4/7', '5/7', '6/7', '7/7'])
  await assert.rejects(builder(cwd, { key: 'other', onProgress: () => assert.fail('no bar') })(), /no bar/)
})

test('keepOnError keeps whole writes, and nothing that is unfinished', async () => {
  const cwd = tree({ 'src/a': 'good' })
  const build = async (file, { write, addOutput }) => {
    const streamTo = (path) => Object.assign(file, { path }).createWriteStream()
    await write('dist/whole', file.value)
    await once(streamTo('dist/finished').end(file.value), 'close')
    addOutput('dist/library')
    fs.writeFileSync(`${cwd}/dist/library`, file.value)
    const stream = streamTo('dist/unfinished')
    await new Promise((resolve) => stream.write(file.value, resolve))
    assert.equal(file.value, 'good')
    stream.end()
    await write('dist/last', file.value)
    return 'result'
  }
  const run = builder(cwd, { build, keepOnError: true })
  await run()
  put(`${cwd}/src/a`, 'bad')
  for (const _ of [1, 2]) {
    const { errors, results } = await run()
    assert.deepEqual([errors.length, [...results.values()]], [1, ['result']])
    assert.deepEqual(contentsOf(`${cwd}/dist`), { finished: 'bad', last: 'good', whole: 'bad' })
  }
  put(`${cwd}/src/z`, '')
  const withOther = {
    build: (file, context) => (file.stem === 'z' ? context.write('dist/last', 'z') : build(file, context)),
  }
  assert.deepEqual([causesOf(await run(withOther)).length, contentsOf(`${cwd}/dist`).last], [1, 'z'])
  fs.rmSync(`${cwd}/src`, { recursive: true })
  await run()
  assert.deepEqual(contentsOf(`${cwd}/dist`), {})
})

test(
  'an output is shared by the calls that write the same bytes and permissions',
  needs('modes'),
  async () => {
    const cwd = tree({ 'src/a': 'same', 'src/b': 'same', 'src/c': 'other', 'src/d': 'same', 'src/e': 'same' })
    fs.chmodSync(`${cwd}/src/d`, 0o755)
    const build = (file, { addOutput }) =>
      file.stem === 'e'
        ? (addOutput('dist/x'), put(`${cwd}/dist/x`, 'same'))
        : Object.assign(file, { path: 'dist/x' }).write()
    const run = builder(cwd, { build })
    assert.deepEqual(
      causesOf(await run()),
      ['c', 'd', 'e'].map((name) => `src/${name} ERR_DUPLICATE_OUTPUT`),
    )
    for (const name of 'acde') fs.rmSync(`${cwd}/src/${name}`)
    assert.deepEqual([(await run()).built, contentsOf(`${cwd}/dist`)], [[], { x: 'same' }])
    fs.rmSync(`${cwd}/src/b`)
    assert.deepEqual((await run()).removed, ['dist/x'])
  },
)

test('the error of a write fails its call unless something has caught it', async () => {
  for (const [follow, fails] of [
    [(write) => write.then(() => {}), true],
    [(write) => write.finally(() => {}).then(() => {}), true],
    [(write) => write.catch((error) => Promise.reject(error)), true],
    [(write) => write.then(() => {}).catch(() => {}), false],
    [(write) => write.finally(() => {}).then(undefined, () => {}), false],
  ]) {
    const build = (_, { write }) => void follow(write('elsewhere/a', 'x'))
    assert.equal((await builder(tree(['src/a']), { build })()).errors.length, Number(fails), `${follow}`)
  }
})

test('a write that follows an unawaited one belongs to the call', async () => {
  const build = async (_, { write }) => {
    void (async () => {
      await write('dist/first', '')
      for (let count = 0; count < 50; count++) await Promise.resolve()
      await write('dist/second', '')
    })()
  }
  assert.deepEqual((await builder(tree(['src/a']), { build })()).written, ['dist/first', 'dist/second'])
})

test('calls that never settle on their outputs fail, and say so', async () => {
  let count = 0
  const cwd = tree(['src/a', 'src/b'])
  // Each call of b loses, after it has replaced a's output with that of a library.
  const build = (file, { write, addOutput }) =>
    file.stem === 'a'
      ? write('dist/x', `${count++}`).then(() => write(`dist/y`, ''))
      : (addOutput('dist/x'), put(`${cwd}/dist/x`, 'b'))
  const finish = (_, { addOutput }) => (addOutput('dist/x'), put(`${cwd}/dist/x`, 'finish'))
  const { errors } = await builder(cwd, { build: async (...args) => (await build(...args), count), finish })()
  assert.match(errors[0].message, /'src\/a': It was called 12 times/)
})

test('a directory as an output has the same error in every build', async () => {
  const cwd = tree(['src/a'])
  const run = builder(cwd, {
    build: (_, { addOutput }) => (addOutput('dist/images'), put(`${cwd}/dist/images/a`, '')),
  })
  for (const _ of [1, 2]) assert.match((await run()).errors[0].message, /call `addOutput` for each file/)
})

test('what is called and what fails', async () => {
  // In a script, `>x` writes x, `<x` depends on it, and `!` throws. `f` is `finish`.
  for (const [rule, before, now, called, failed] of [
    ['a first build calls all', '', 'a:>a, b:>b, f:>i', 'abf', ''],
    ['nothing has changed', 'a:>a <d, f:>i', 'a:>a <d, f:>i', '', ''],
    ['an edit with the same result spares finish', 'a:>a, b:>b, f:>i', 'a:>a, b:>b <d, f:>i', 'b', ''],
    ['a removal changes the results', 'a:>a, b:>b, f:>i', 'a:>a, f:>i', 'f', ''],
    ['a dependency has changed', 'a:<changed, b:<d', 'a:<changed, b:<d', 'a', ''],
    ['finish has dependencies too', 'a:, f:<changed', 'a:, f:<changed', 'f', ''],
    ['a failure is tried again, once', 'a:!, f:!', 'a:!, f:!', 'af', 'af'],
    ['the first has the output', '', 'a:>x, b:>x', 'ab', 'b'],
    ['a new first one takes it without a call of the other', 'b:>x', 'a:>x, b:>x', 'a', 'b'],
    ['a failed call takes nothing', 'b:>x', 'a:>x !, b:>x', 'ab', 'a'],
    ["a loser's other outputs are free", '', 'a:>x, b:>x >y, c:>y', 'abc', 'b'],
    ["a path that is another's directory", '', 'a:>x/y, b:>x', 'ab', 'b'],
    ['finish comes last', '', 'a:>x, f:>x', 'af', 'f'],
    ['a dependency on an output', '', 'a:<dist/x, b:>x', 'ab', 'a'],
    ['also on one that is new', 'a:<dist/x', 'a:<dist/x, b:>x', 'b', 'a'],
    ['also on one of finish', '', 'a:<dist/x, f:>x', 'aff', 'a'],
    ['one that is no longer made is read again without it', 'b:>x', 'a:<dist/x, b:>y', 'aba', ''],
  ]) {
    const cwd = tree()
    let made, errors
    async function run(name, script, { write, addDependency }) {
      made += name
      for (const [, sign, path] of script.matchAll(/([<>!])(\S*)/g))
        await (sign === '<'
          ? addDependency(path)
          : sign === '>'
            ? write(`dist/${path}`, name)
            : assert.fail())
      return 1
    }
    // A file that is missing in `outDir` takes a second build to settle.
    for (const [at, text] of [before, before, now].entries()) {
      const { f, ...scripts } = Object.fromEntries(text.split(', ').map((it) => it.split(':')))
      fs.rmSync(`${cwd}/src`, { recursive: true, force: true })
      for (const name in scripts) if (name) put(`${cwd}/src/${name}`, scripts[name])
      put(`${cwd}/changed`, `${at === 2}`)
      made = ''
      const finish = f && ((_, context) => run('f', f, context))
      ;({ errors } = await builder(cwd, {
        build: (file, context) => run(file.stem, file.value, context),
        finish,
      })())
    }
    assert.deepEqual([made, errors.map(({ path = 'f' }) => path.at(-1)).join('')], [called, failed], rule)
  }
})
