// What a watch does about failures, and which watches of the system it holds.

import assert from 'node:assert/strict'
import fs from 'node:fs'
import { test } from 'node:test'
import { setTimeout as sleep } from 'node:timers/promises'
import { needs } from '../support/abilities.mjs'
import { eventually, put } from '../support/churn.mjs'
import { builder, causesOf, copy, reasonsOf, watcher } from '../support/site.mjs'
import { tree, withoutRoot } from '../support/tree.mjs'

const until = (isDone) => eventually(() => assert.ok(isDone()))

for (const poll of [undefined, 20])
  test(`a failed call is tried again when any file below a base changes, with poll ${poll}`, async (context) => {
    const cwd = tree(['src/main.scss', 'src/ignored/'])
    let [calls, reports] = [0, 0]
    const build = () => (calls++, fs.readFileSync(`${cwd}/src/.parts/deep/_a.scss`, 'utf8'))
    const options = {
      patterns: ['src/*.scss', '!**/ignored'],
      snapshot: 'src/snapshot',
      poll,
      build,
      onError: () => reports++,
    }
    const next = watcher(context, cwd, options)
    assert.deepEqual(causesOf(await next()), ['src/main.scss ENOENT'])
    const second = next()
    put(`${cwd}/src/ignored/log`, '')
    await builder(cwd, { snapshot: 'src/other', outDir: 'other' })()
    await sleep(500)
    assert.equal(calls, 1)
    put(`${cwd}/src/unrelated`, '')
    await until(() => calls === 2)
    put(`${cwd}/src/.parts/deep/_a.scss`, 'found')
    const fixed = await second
    assert.deepEqual(
      [reasonsOf(fixed), [...fixed.results.values()], reports],
      [['build src/main.scss failed'], ['found'], 1],
    )
  })

test('what a failed call writes itself is no reason to try it again', async (context) => {
  const cwd = tree(['src/a.md'])
  let calls = 0
  const next = watcher(context, cwd, {
    patterns: 'src/*.md',
    build: () => (put(`${cwd}/src/log`, `${calls++}`), assert.fail()),
  })
  await next()
  next().catch(() => {})
  await sleep(500)
  assert.equal(calls, 1)
})

test('a write or a read that fails in the system is tried again on a timer', needs('modes'), (context) => {
  const cwd = tree(['src/a', 'dist/', '.cache/'])
  fs.chmodSync(`${cwd}/.cache`, 0o777)
  if (process.geteuid() === 0)
    for (const path of ['dist', 'src/a']) fs.chownSync(`${cwd}/${path}`, 65534, 65534)
  fs.chmodSync(`${cwd}/dist`, 0o555)
  return withoutRoot(async () => {
    let calls = 0
    const next = watcher(context, cwd, { build: (file) => (calls++, copy(file)) })
    assert.deepEqual(causesOf(await next()), ['src/a EACCES'])
    const second = next()
    await until(() => calls > 2)
    fs.chmodSync(`${cwd}/dist`, 0o755)
    assert.deepEqual((await second).written, ['dist/a'])

    fs.writeFileSync(`${cwd}/src/a`, 'edited')
    fs.chmodSync(`${cwd}/src/a`, 0)
    assert.deepEqual(causesOf(await next()), ['src/a EACCES'])
    fs.chmodSync(`${cwd}/src/a`, 0o644)
    assert.deepEqual((await next()).written, ['dist/a'])
  })
})

test('a dependency in outDir that changes during its call is built again', async (context) => {
  const cwd = tree({ 'src/a': '', 'dist/style.css': 'old' })
  const build = (_, { addDependency, write }) => {
    const text = fs.readFileSync(`${cwd}/dist/style.css`, 'utf8')
    if (text === 'old') put(`${cwd}/dist/style.css`, 'new')
    addDependency('dist/style.css')
    return write('dist/a', text)
  }
  const next = watcher(context, cwd, { build })
  await next()
  await next()
  assert.equal(fs.readFileSync(`${cwd}/dist/a`, 'utf8'), 'new')
})

test('a watch lets go of what nothing depends on', needs('proc'), async (context) => {
  const infoOf = (fd) =>
    fs.existsSync(`/proc/self/fdinfo/${fd}`) ? fs.readFileSync(`/proc/self/fdinfo/${fd}`, 'utf8') : ''
  const watches = () =>
    fs.readdirSync('/proc/self/fdinfo').flatMap((fd) => infoOf(fd).match(/^inotify wd/gm) ?? []).length
  const cwd = tree([['src/a', '0'], ...Array.from({ length: 20 }, (_, at) => `parts/${at}/part`)])
  const build = (file, { addDependency }) => (
    addDependency(`parts/${file.value}/part`),
    assert.notEqual(file.value, '5')
  )
  const next = watcher(context, cwd, { build })
  await next()
  const atFirst = watches()
  for (let at = 1; at < 20; at++) {
    put(`${cwd}/src/a`, `${at}`)
    await next()
  }
  assert.ok(atFirst > 0 && watches() <= atFirst, `${atFirst} became ${watches()}`)
})

test('a file that is removed between a failure and the end of its build is a reason to try again', async (context) => {
  const cwd = tree(['src/a.md', 'src/b.md', 'src/obstacle'])
  const obstacle = `${cwd}/src/obstacle`
  const build = (file) => (file.stem === 'a' ? assert.ok(!fs.existsSync(obstacle)) : fs.rmSync(obstacle))
  const next = watcher(context, cwd, { patterns: 'src/*.md', build })
  assert.deepEqual([(await next()).errors.length, (await next()).errors.length], [1, 0])
})

test('a start that touches its own dependency does not keep a watch busy', async (context) => {
  const cwd = tree(['src/a', 'made/'])
  let calls = 0
  const start = ({ addDependency }) => (calls++, put(`${cwd}/made/data`, '1'), addDependency('made/data'))
  const next = watcher(context, cwd, { start })
  await next()
  const second = next()
  await until(() => calls >= 4)
  assert.deepEqual([await Promise.race([second, sleep(600, 'none')]), calls], ['none', 4])
})
