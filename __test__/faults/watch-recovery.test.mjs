// A watch goes on seeing changes through faults, and where the system sends no events.

import assert from 'node:assert/strict'
import fs from 'node:fs'
import { test } from 'node:test'
import { setTimeout as sleep } from 'node:timers/promises'
import { isDeepStrictEqual } from 'node:util'
import { needs, where } from '../support/abilities.mjs'
import { alone } from '../support/alone.mjs'
import { fresh, put } from '../support/churn.mjs'
import { startFollower } from '../support/follower.mjs'
import { inject, withInjection } from '../support/inject.mjs'
import { tree } from '../support/tree.mjs'

const FOLLOWER = needs('proc', 'ulimit', 'modes')

/**
 * `agrees()` waits until the follower has what a fresh read finds, and gives its errors.
 * `fails(count)` waits until it has had that many errors.
 */
async function follow(context, patterns, options) {
  const follower = await startFollower(context, patterns, options)
  const agrees = async (expected = fresh(patterns, options)) => {
    const { built, errors } = await follower.until((state) => isDeepStrictEqual(state.built, expected))
    assert.deepEqual(built, expected)
    return errors
  }
  const fails = (count) => follower.until(({ errors }) => errors.length >= count)
  return { ...follower, agrees, fails }
}

test('what changes while no file descriptor is free is reported later', FOLLOWER, async (context) => {
  const cwd = tree(['src/a.md', 'src/sub/b.md'])
  const { ask, agrees, fails } = await follow(context, 'src/**/*.md', { cwd })
  await ask('exhaust')
  put(`${cwd}/src/a.md`, 'edited')
  fs.utimesSync(`${cwd}/src/sub`, new Date(), new Date())
  await fails(2)
  await sleep(700)
  await ask('release')
  assert.deepEqual((await agrees()).sort(), ['EMFILE src/a.md', 'EMFILE src/sub'])
  put(`${cwd}/src/sub/deep/c.md`, 'new')
  await agrees()
})

test('a lasting error is reported once, and again if it comes back', FOLLOWER, async (context) => {
  const cwd = tree(['a.md'])
  const { agrees, fails } = await follow(context, '*.md', { cwd })
  for (const count of [1, 2]) {
    fs.writeFileSync(`${cwd}/new`, `version ${count}`, { mode: 0 })
    fs.renameSync(`${cwd}/new`, `${cwd}/a.md`)
    await fails(count)
    // Its retries must not report it again.
    await sleep(600)
    fs.chmodSync(`${cwd}/a.md`, 0o644)
    assert.deepEqual(await agrees(), Array(count).fill('EACCES a.md'))
    // A further report shows that the watch has finished with the last, and so knows that the error has passed.
    put(`${cwd}/b.md`, String(count))
    await agrees()
  }
})

test('a file that is busy for long is reported once it is free', withInjection, async (context) => {
  const cwd = tree(['a.md'])
  const { pid, agrees, fails } = await follow(context, '*.md', { cwd })
  const end = await inject(pid, 'openat:error=EBUSY')
  put(`${cwd}/a.md`, 'edited')
  await fails(1)
  await sleep(1000)
  await end()
  assert.deepEqual(await agrees(), ['EBUSY a.md'])
})

test('a file that is busy for a moment is waited for', needs('strace'), () => {
  const cwd = tree(['a.md'])
  const body = async ({ assert, readGlobSync, cwd }) =>
    assert.equal([...readGlobSync('*.md', { cwd, encoding: 'utf8' })][0].value, 'a.md')
  for (const code of ['EBUSY', 'EAGAIN']) {
    const rule = `inject=openat:error=${code}:when=1..4`
    alone(body, { input: { cwd }, under: ['strace', '-f', '-o', '/dev/null', '-P', cwd, '-e', rule] })
  }
})

test('a file in a directory that cannot be listed is polled', FOLLOWER, async (context) => {
  const cwd = tree(['conf/a.md', 'conf/b.md', 'src/link.md -> ../conf/b.md'])
  fs.chmodSync(`${cwd}/conf`, 0o311)
  const { agrees } = await follow(context, ['conf/{a,c}.md', 'src/*.md'], { cwd })
  for (const name of ['a.md', 'b.md', 'c.md', 'a.md']) {
    fs.appendFileSync(`${cwd}/conf/${name}`, ' edited')
    assert.deepEqual(await agrees(), [])
  }
})

test('mounts, unmounts and a file that is mounted alone are seen', where('unshare -Urm true'), () => {
  const body = async ({ assert, fs, require, watchGlob, cwd }) => {
    const run = (command) => require('node:child_process').execSync(command, { cwd })
    run('mount --bind host/one.md src/one.md')
    const watch = watchGlob('src/**/*.md', { cwd })
    await watch.next()
    const expect = async (kind, ...paths) => assert.deepEqual((await watch.next()).value[kind], paths)
    run('mount --bind other src/sub')
    await expect('added', 'src/sub/b.md')
    fs.writeFileSync(`${cwd}/src/sub/b.md`, 'edited')
    await expect('changed', 'src/sub/b.md')
    run('umount src/sub')
    await expect('added', 'src/sub/a.md')
    fs.writeFileSync(`${cwd}/src/sub/a.md`, 'edited')
    await expect('changed', 'src/sub/a.md')
    fs.writeFileSync(`${cwd}/host/one.md`, 'edited on the host')
    await expect('changed', 'src/one.md')
    await watch.return()
  }
  const cwd = tree(['src/one.md', 'src/sub/a.md', 'other/b.md', 'host/one.md'])
  alone(body, { input: { cwd }, under: ['unshare', '-Urm'], seconds: 20 })
})

test('a directory past PATH_MAX is followed', needs('proc'), () => {
  const body = async ({ assert, fs, watchGlob, cwd }) => {
    const watch = watchGlob('**/*.md', { cwd })
    await watch.next()
    process.chdir(cwd)
    for (let depth = 0; depth < 20; depth++) {
      fs.mkdirSync('d'.repeat(250))
      process.chdir('d'.repeat(250))
    }
    for (const kind of ['added', 'changed']) {
      fs.writeFileSync('a.md', kind)
      assert.deepEqual((await watch.next()).value[kind], [`${`${'d'.repeat(250)}/`.repeat(20)}a.md`])
    }
    await watch.return()
  }
  alone(body, { input: { cwd: tree() }, seconds: 20 })
})

test("a commit outlasts the removal of the snapshot's directory", needs('bash'), () => {
  const body = async ({ assert, fs, require, watchGlob, cwd }) => {
    const watch = watchGlob('*.md', { cwd, snapshot: 'dist/cache/snapshot', settle: 0 })
    await watch.next()
    const sweep = 'for ((n = 0; n < 400; n++)); do rm -rf dist; done'
    const sweeper = require('node:child_process').spawn('bash', ['-c', sweep], { cwd, stdio: 'ignore' })
    for (let count = 0; count < 100; count++) {
      fs.writeFileSync(`${cwd}/new`, String(count))
      fs.renameSync(`${cwd}/new`, `${cwd}/a.md`)
      assert.deepEqual((await watch.next()).value.changed, ['a.md'])
    }
    sweeper.kill()
    await watch.return()
  }
  alone(body, { input: { cwd: tree(['a.md']) } })
})

test('a snapshot that cannot be saved is one error, and is saved later', FOLLOWER, async (context) => {
  const cwd = tree(['a.md', 'cache/'])
  fs.chmodSync(`${cwd}/cache`, 0o555)
  const { agrees, fails } = await follow(context, '*.md', { cwd, snapshot: 'cache/snapshot' })
  put(`${cwd}/a.md`, 'edited')
  await agrees()
  await fails(1)
  await sleep(300)
  fs.chmodSync(`${cwd}/cache`, 0o777)
  while (!fs.existsSync(`${cwd}/cache/snapshot`)) await sleep(20, undefined, { signal: context.signal })
  assert.deepEqual(await agrees(), ['EACCES cache/snapshot'])
})
