import assert from 'node:assert/strict'
import { Writable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { test } from 'node:test'
import { setTimeout } from 'node:timers/promises'
import { observeGlob, readGlob, readGlobSync } from '@org/glob-reader'
import { from, lastValueFrom, take, toArray } from 'rxjs'
import Observable from 'zen-observable'
import { timeLimit } from '../support/alone.mjs'
import { pathsOf, tree } from '../support/tree.mjs'

const NAMES = Array.from({ length: 600 }, (_, at) => String(1000 + at))
const cwd = tree(NAMES)
const broken = { cwd: `${cwd}/1000` }
const DONE = { done: true, value: undefined }

test('total is known from the first file on, and neither generator is a thenable', async () => {
  for (const read of [readGlob, readGlobSync]) {
    const files = read('*', { cwd, filter: /0$/ })
    assert.deepEqual([files.total, files.then], [undefined, undefined])
    await files.next()
    assert.equal(files.total, 60)
    assert.equal((await files.toArray()).length, 59)
  }
})

test('overlapping next() calls keep the order', async () => {
  const files = readGlob('*', { cwd })
  const results = await Promise.all(Array.from({ length: 601 }, () => files.next()))
  assert.deepEqual(
    results.map(({ value }) => value?.path),
    [...NAMES, undefined],
  )
})

/** Returns in any case, so that the test's own assertion says what is wrong. */
async function until(condition) {
  const end = Date.now() + timeLimit(10)
  do await setTimeout(1)
  while (!condition() && Date.now() < end)
}

test('forEach keeps to its concurrency', async () => {
  for (const concurrency of [undefined, 4]) {
    let [running, most] = [0, 0]
    const seen = []
    const work = async (file, index) => {
      most = Math.max(most, ++running)
      await until(() => most >= (concurrency ?? 1))
      seen[index] = file.path
      running--
    }
    await readGlob('101*', { cwd }).forEach(work, { concurrency })
    assert.deepEqual([seen, most, running], [NAMES.slice(10, 20), concurrency ?? 1, 0])
  }
})

test('forEach stops at the first error, and throws it when the others have ended', async () => {
  const files = readGlob('*', { cwd })
  let [started, ended] = [0, 0]
  const work = async (_, index) => {
    started++
    await until(() => (index === 0 ? started >= 3 : ended > 0))
    if (index > 0) await setTimeout(25)
    throw new Error(`call ${index}, end ${++ended}`)
  }
  await assert.rejects(files.forEach(work, { concurrency: 3 }), { message: 'call 0, end 1' })
  assert.deepEqual([ended, await files.next()], [3, DONE])
  await assert.rejects(readGlob('*', broken).forEach(work), { code: 'ENOTDIR' })
})

test('stream() works in a pipeline, holds back, and ends the run when destroyed', async () => {
  assert.deepEqual(pathsOf(await readGlob('*', { cwd }).stream().toArray()), NAMES)
  const files = readGlob('*', { cwd })
  const source = files.stream()
  const stalled = new Writable({ objectMode: true, highWaterMark: 1, write() {} })
  const piped = pipeline(source, stalled)
  await setTimeout(50)
  assert.ok(source.readableLength <= 1)
  stalled.destroy(new Error('enough'))
  await assert.rejects(piped, /enough/)
  assert.deepEqual(await files.next(), DONE)
  await assert.rejects(readGlob('*', broken).stream().toArray(), { code: 'ENOTDIR' })
})

test('asyncDispose ends the run', { skip: !Symbol.asyncDispose }, async () => {
  const files = readGlob('*', { cwd })
  await files.next()
  await files[Symbol.asyncDispose]()
  assert.deepEqual(await files.next(), DONE)
})

test('RxJS and zen-observable take observeGlob, and each subscription searches anew', async () => {
  const observable = observeGlob('*', { cwd })
  assert.deepEqual(pathsOf(await lastValueFrom(from(observable).pipe(take(2), toArray()))), NAMES.slice(0, 2))
  const seen = []
  await Observable.from(observable).forEach((file) => seen.push(file.path))
  assert.deepEqual(seen, NAMES)
  await assert.rejects(lastValueFrom(from(observeGlob('*', broken))), { code: 'ENOTDIR' })
})

test('an observer hears nothing after unsubscribing, and each error once', async () => {
  const events = []
  const [error, complete] = [(cause) => events.push(cause.name), () => events.push('complete')]
  const subscription = observeGlob('*', { cwd }).subscribe(
    (file) => subscription.unsubscribe(events.push(file.path)),
    error,
    complete,
  )
  const early = observeGlob('*', { cwd }).subscribe({
    start: (it) => it.unsubscribe(),
    next: error,
    error,
    complete,
  })
  while (!subscription.closed) await setTimeout(1)
  await new Promise((resolve) =>
    observeGlob(1).subscribe({ error: (cause) => resolve(error(cause)), complete }),
  )
  await new Promise((resolve) =>
    observeGlob('*', { cwd }).subscribe(
      () => JSON.parse('{'),
      (cause) => resolve(error(cause)),
      complete,
    ),
  )
  await setTimeout(20)
  assert.deepEqual([events, early.closed], [['1000', 'TypeError', 'SyntaxError'], true])
})

test("stream() takes no file before its consumer's turn", async () => {
  const values = []
  for await (const file of readGlob('*', { cwd: tree(['a', 'b', 'c']), encoding: 'utf8' }).stream()) {
    values.push(file.value)
    if (file.path !== 'c') await Object.assign(file, { path: file.path === 'a' ? 'b' : 'c' }).write()
  }
  assert.deepEqual(values, ['a', 'a', 'a'])
})
