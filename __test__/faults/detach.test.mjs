// Whatever a program does to one File's bytes, it works or it throws. No other File changes, and no memory is
// used after it is freed. CONTRIBUTING.md says how to run this under valgrind.

import assert from 'node:assert/strict'
import { test } from 'node:test'
import { File } from '@org/glob-reader'

import { alone } from '../support/alone.mjs'
import { found, onDisk, tree } from '../support/tree.mjs'

const support = new URL('../support/detach.mjs', import.meta.url).href
const under = process.env.VALGRIND ? ['valgrind', '-q', '--error-exitcode=9', '--undef-value-errors=no'] : []

/** Small files come in several batches, since those of the first share no memory. */
const SIZES = { small: [300, 250], medium: [100_000, 6], large: [5 << 20, 2] }

async function onMainThread({ assert, readGlob, readGlobSync, support, cwd, size }) {
  const { WAYS, attempt, isIntact } = await import(support)
  for (const way of Object.keys(WAYS))
    for (const files of [[...readGlobSync('*', { cwd })], await readGlob('*', { cwd }).toArray()]) {
      const [taken] = files.splice(files.length >> 1, 1)
      const moved = await attempt(way, taken.value)
      assert.ok(isIntact(taken.path, moved ?? taken.value, size), way)
      if (size > 64 << 10 && way === 'a transfer list') assert.equal(taken.value.length, 0)
      for (const { path, value } of files) assert.ok(isIntact(path, value, size), `${way} ${path}`)
    }
}

async function outOfWorker({ assert, require, readGlob, sleep, support, cwd, size }) {
  const { Worker } = require('node:worker_threads')
  const { isIntact } = await import(support)
  const send = async () => {
    const { parentPort, workerData } = await import('node:worker_threads')
    const { readGlob, readGlobSync } = await import(workerData.main)
    const { WAYS, attempt } = await import(workerData.support)
    const options = { cwd: workerData.cwd }
    for (const way of Object.keys(WAYS))
      for (const files of [[...readGlobSync('*', options)], await readGlob('*', options).toArray()]) {
        const { path, value } = files[files.length >> 1]
        const moved = await attempt(way, value)
        const isOwn = moved && moved.buffer !== value.buffer
        parentPort.postMessage([path, moved ?? value], isOwn ? [moved.buffer] : [])
      }
  }
  const workerData = { support, cwd, main: import.meta.resolve('@org/glob-reader') }
  const worker = new Worker(`(${send})()`, { eval: true, workerData, execArgv: [] })
  const received = []
  worker.on('message', (message) => received.push(message))
  await require('node:events').once(worker, 'exit')
  // Memory that was freed is used again by these.
  for (let round = 0; round < 2; round++) {
    for (const file of await readGlob('*', { cwd }).toArray()) file.value.fill(255)
    globalThis.gc()
    await sleep(1)
  }
  assert.equal(received.length, 8)
  for (const [path, bytes] of received) assert.ok(isIntact(path, bytes, size), path)
}

async function duringWrite({ assert, fs, readGlob, readGlobSync, support, cwd, size, out }) {
  const { WAYS, attempt, isIntact } = await import(support)
  for (const way of Object.keys(WAYS))
    for (const files of [[...readGlobSync('*', { cwd })], await readGlob('*', { cwd }).toArray()]) {
      const some = files.slice(files.length >> 1).slice(0, 3)
      const writes = some.map((file) => Object.assign(file, { dirname: out }).write())
      ;(await attempt(way, some[0].value))?.fill(255)
      await Promise.all(writes)
      for (const { path, basename } of some) assert.ok(isIntact(basename, fs.readFileSync(path), size), way)
    }
}

for (const [name, [size, count]] of Object.entries(SIZES))
  for (const body of [onMainThread, outOfWorker, duringWrite])
    test(`${name} files, ${body.name}`, () => {
      const cwd = tree(Array.from({ length: count }, (_, index) => [`${index}`, Buffer.alloc(size, index)]))
      alone(body, { input: { support, cwd, size, out: tree() }, under })
    })

test('a pool that is turned off later is not shared', () => {
  const body = async ({ assert, readGlobSync, support, cwd }) => {
    const { attempt, isIntact } = await import(support)
    assert.equal([...readGlobSync('*', { cwd })].length, 100)
    Buffer.poolSize = 0
    const [first, ...others] = readGlobSync('*', { cwd })
    await attempt('a byte stream', first.value)
    for (const { path, value } of others) assert.ok(isIntact(path, value, 9))
  }
  const cwd = tree(Array.from({ length: 100 }, (_, index) => [`${index}`, Buffer.alloc(9, index)]))
  alone(body, { input: { support, cwd } })
})

test('a File whose value was detached names itself and the cause, and its file stays', async () => {
  const file = found('x'.repeat(100_000))
  structuredClone(file.value, { transfer: [file.value.buffer] })
  const expected = { code: 'ERR_INVALID_ARG_VALUE', message: /'a\.md' has lost its bytes.*transferred/ }
  await assert.rejects(file.write(), expected)
  assert.throws(() => file.writeSync(), expected)
  assert.throws(() => String(file), expected)
  assert.equal(onDisk(file).length, 100_000)
})

test('bytes that were shrunk away are refused, and shared ones are copied', () => {
  const memory = new ArrayBuffer(8, { maxByteLength: 8 })
  const file = new File({ path: 'a', cwd: tree(), value: new Uint8Array(memory, 0, 8) })
  memory.resize(2)
  assert.throws(() => file.writeSync(), { code: 'ERR_INVALID_ARG_VALUE' })
  file.value = new Uint8Array(new SharedArrayBuffer(2)).fill(97)
  file.writeSync()
  assert.deepEqual([String(file), `${onDisk(file)}`], ['aa', 'aa'])
})
