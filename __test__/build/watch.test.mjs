import assert from 'node:assert/strict'
import fs from 'node:fs'
import { test } from 'node:test'
import { setTimeout as sleep } from 'node:timers/promises'
import { watchBuild } from '@org/glob-reader'
import { needs } from '../support/abilities.mjs'
import { timeLimit } from '../support/alone.mjs'
import { put } from '../support/churn.mjs'
import { builder, contentsOf, copy } from '../support/site.mjs'
import { tree } from '../support/tree.mjs'

function start(context, cwd, options) {
  const signal = AbortSignal.timeout(timeLimit(20))
  const usual = {
    cwd,
    outDir: 'dist',
    snapshot: '.cache/s',
    encoding: 'utf8',
    settle: 50,
    signal,
    build: copy,
  }
  const watch = watchBuild('src/**', { ...usual, ...options })
  context.after(() => watch.return())
  return Object.assign(async () => (await watch.next()).value, { watch })
}

test('a watch follows a dependency anywhere, also through a failure', async (context) => {
  const [cwd, elsewhere] = [tree(['src/a', 'src/b']), tree()]
  const path = `${elsewhere}/parts/one`
  const build = (file, { addDependency }) => {
    if (file.stem === 'b') return
    const text = fs.existsSync(path) ? fs.readFileSync(path, 'utf8') : 'none'
    if (text === 'broken') throw new Error(text)
    addDependency(path)
    return text
  }
  const next = start(context, cwd, { build })
  assert.equal((await next()).results.get('src/a'), 'none')
  for (const text of ['one', 'broken', 'fixed']) {
    put(path, text)
    const { built, results, errors } = await next()
    assert.deepEqual([built, results.get('src/a') ?? errors[0].cause.message], [['src/a'], text])
  }
})

test('an edit between the reading and the declaring of a dependency is built', async (context) => {
  const cwd = tree({ 'src/a': '', part: 'old' })
  const build = (_, { addDependency }) => {
    const text = fs.readFileSync(`${cwd}/part`, 'utf8')
    if (text === 'old') put(`${cwd}/part`, 'new')
    addDependency('part')
    return text
  }
  const next = start(context, cwd, { build })
  assert.deepEqual([(await next()).results.get('src/a'), (await next()).results.get('src/a')], ['old', 'new'])
})

test('neither its own writes, nor a failure, nor a touch cause a build', async (context) => {
  const cwd = tree(['src/a', 'src/b'])
  const build = (file, { addDependency }) => (
    addDependency('none'),
    file.stem === 'a' ? assert.fail() : copy(file)
  )
  const next = start(context, cwd, { build, dependencies: 'dist/**', settle: 5 })
  await next()
  const second = next()
  fs.utimesSync(`${cwd}/src/b`, 1, 1)
  assert.equal(await Promise.race([second, sleep(400, 'none')]), 'none')
  put(`${cwd}/src/c`, '')
  assert.deepEqual((await second).built, ['src/a', 'src/c'])
})

test('a failure of start does not end it, and the next change builds all that is due', async (context) => {
  const cwd = tree({ 'src/a': '', layout: '{' })
  const next = start(context, cwd, {
    dependencies: 'layout',
    start: () => JSON.parse(fs.readFileSync(`${cwd}/layout`)),
  })
  assert.equal((await next()).errors[0].cause.name, 'SyntaxError')
  put(`${cwd}/layout`, '{}')
  const { reset, written } = await next()
  assert.deepEqual([reset, written], ['first', ['dist/a']])
})

test(
  'it outlasts the removal of outDir, and holds its snapshot until it ends',
  needs('removesWatched'),
  async (context) => {
    const cwd = tree(['src/a', 'src/b'])
    const [next, once] = [start(context, cwd, { snapshot: 'dist/.s' }), builder(cwd, { snapshot: 'dist/.s' })]
    await next()
    fs.rmSync(`${cwd}/dist`, { recursive: true })
    put(`${cwd}/src/a`, 'edited')
    assert.deepEqual((await next()).written, ['dist/a', 'dist/b'])
    await assert.rejects(once(), { code: 'EBUSY' })
    const waiting = next()
    await next.watch.return()
    assert.equal(await waiting, undefined)
    assert.deepEqual([(await once()).built, Object.keys(contentsOf(`${cwd}/dist`))], [[], ['.s', 'a', 'b']])
  },
)
