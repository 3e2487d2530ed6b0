import assert from 'node:assert/strict'
import fs from 'node:fs'
import { test } from 'node:test'
import { Worker } from 'node:worker_threads'

import { File, globSync, readGlobSync } from '@org/glob-reader'

import { needs } from '../support/abilities.mjs'
import { tree } from '../support/tree.mjs'

const [overwrite, prune] = [false, true]
const entries = (cwd) =>
  globSync('**', { cwd, dot: true, onlyFiles: false, markDirectories: true, followSymbolicLinks: false })

test('overwrite: false refuses a file or a sidecar that exists, and then writes nothing', async () => {
  const cwd = tree(['a.js', 'b.js.map', 'c.min.js'])
  for (const [path, taken] of [
    ['a.js', 'a.js'],
    ['b.js', 'b.js.map'],
    ['c.js', 'c.min.js'],
  ]) {
    for (const more of [{}, { atomic: false }, { ifChanged: true }]) {
      const file = new File({ cwd, path, value: 'a.js', map: {}, min: { code: 'x' } })
      await assert.rejects(file.write({ overwrite, ...more }), { code: 'EEXIST', path: `${cwd}/${taken}` })
    }
  }
  assert.deepEqual(entries(cwd), ['a.js', 'b.js.map', 'c.min.js'])
  new File({ cwd, path: 'new/d.js', value: 'd', map: {} }).writeSync({ overwrite })
  assert.deepEqual(fs.readdirSync(`${cwd}/new`), ['d.js', 'd.js.map'])
})

test('overwrite: false does not write through a symlink to nothing', needs('links'), () => {
  const cwd = tree(['a -> nowhere'])
  assert.throws(() => new File({ cwd, path: 'a', value: '' }).writeSync({ overwrite }), { code: 'EEXIST' })
  assert.deepEqual(fs.readdirSync(cwd), ['a'])
})

test('of threads that create one file at once, exactly one succeeds', async () => {
  const cwd = tree()
  const code = `const { workerData: [cwd, value, gate], parentPort } = require('node:worker_threads')
    const { File } = require('@org/glob-reader')
    const won = []
    for (let n = 0; n < 200; n++) {
      Atomics.add(gate, 0, 1)
      while (Atomics.load(gate, 0) < 2 * (n + 1)) Atomics.wait(gate, 1, 0, 0.01)
      try { new File({ cwd, path: String(n), value }).writeSync({ overwrite: false, atomic: n % 2 === 0 }); won.push(n) }
      catch (error) { if (error.code !== 'EEXIST') throw error }
    }
    parentPort.postMessage(won)`
  const gate = new Int32Array(new SharedArrayBuffer(8))
  const run = (value) =>
    new Promise((resolve, reject) =>
      new Worker(code, { eval: true, workerData: [cwd, value, gate] })
        .on('message', resolve)
        .on('error', reject),
    )
  const [a, b] = await Promise.all([run('a'), run('b')])
  assert.deepEqual([a.length + b.length, entries(cwd).length], [200, 200])
  for (const n of a) assert.equal(fs.readFileSync(`${cwd}/${n}`, 'utf8'), 'a')
})

test('prune removes the directories that are left empty, below the root', async () => {
  const cwd = tree(['src/a/b/1', 'src/a/b/2', 'src/c/3', 'src/c/.keep', 'src/empty/', 'other/d/4'])
  await Promise.all(
    readGlobSync('src/**', { cwd })
      .toArray()
      .map((file) => file.remove({ prune })),
  )
  const [outside] = readGlobSync('other/**', { cwd, root: 'src' })
  outside.removeSync({ prune })
  new File({ cwd, path: 'src/empty/missing', root: 'src' }).removeSync({ prune, force: true })
  assert.deepEqual(entries(cwd), ['other/', 'other/d/', 'src/', 'src/c/', 'src/c/.keep', 'src/empty/'])
})

test('a move prunes below the root that the file was found under, also when moves overlap', async () => {
  const cwd = tree(['src/a/b/1'])
  const [file] = readGlobSync('src/**', { cwd })
  await Promise.all(['one', 'two/deep'].map((root) => (file.rebase(root), file.move({ prune }))))
  file.rebase('three')
  file.moveSync({ prune })
  assert.deepEqual(entries(cwd), [
    'one/',
    'src/',
    'three/',
    'three/a/',
    'three/a/b/',
    'three/a/b/1',
    'two/',
    'two/deep/',
  ])
})

test('prune follows no symlink out of the root', needs('links'), () => {
  const cwd = tree(['store/a/1', 'src/link -> ../store'])
  for (const file of readGlobSync('src/**', { cwd })) file.removeSync({ prune })
  assert.deepEqual(entries(cwd), ['src/', 'src/link', 'store/', 'store/a/'])
})

test('a write keeps its directory while earlier removals prune it', async () => {
  const cwd = tree()
  for (let round = 0; round < 200; round++) {
    const [old, next] = [round - 1, round].map(
      (n) => new File({ cwd, root: '.', path: `a/b/${n}`, value: 'x' }),
    )
    await Promise.all([old.remove({ prune, force: true }), next.write()])
  }
  assert.deepEqual(entries(cwd), ['a/', 'a/b/', 'a/b/199'])
})

test('`dry` as an option of a method is refused, since ignoring it would change the disk', () => {
  const cwd = tree(['a'])
  const [file] = readGlobSync('a', { cwd })
  file.value = 'new'
  for (const method of ['writeSync', 'moveSync', 'removeSync'])
    for (const options of [{ dry: true }, { dryRun: true }])
      assert.throws(() => file[method](options), { name: 'TypeError', message: /file\.dry/ })
  Object.assign(file, { dry: true }).removeSync({ dry: true })
  assert.equal(fs.readFileSync(`${cwd}/a`, 'utf8'), 'a')
})
