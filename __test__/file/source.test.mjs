// What a File knows about its source, and what it does when it has lost track of it.

import assert from 'node:assert/strict'
import fs from 'node:fs'
import { test } from 'node:test'
import { File, readGlobSync } from '@org/glob-reader'
import { alone } from '../support/alone.mjs'
import { found, onDisk, onUnix, tree } from '../support/tree.mjs'

const checkSource = true

test('checkSource refuses after other bytes or a removal, and after nothing else', async () => {
  const file = found('one', { encoding: 'utf8' })
  const path = file.absolutePath
  fs.utimesSync(path, 1, 1)
  file.value = 'two'
  await Promise.all([
    file.write({ checkSource }),
    file.append('+'),
    file.append('+'),
    file.write({ checkSource }),
  ])
  const { mtime } = fs.statSync(path)
  fs.writeFileSync(path, 'TWO')
  fs.utimesSync(path, mtime, mtime)
  file.appendSync('+')
  await assert.rejects(file.write({ checkSource }), { code: 'ERR_SOURCE_CHANGED', path, message: /changed/ })
  Object.assign(new File(file), { path: 'elsewhere' }).writeSync({ checkSource })
  assert.equal(file.readSync(), 'TWO+')
  file.writeSync({ checkSource })
  fs.rmSync(path)
  assert.throws(() => file.writeSync({ checkSource }), { code: 'ERR_SOURCE_CHANGED', message: /removed/ })

  const unread = Object.assign(found('old', { read: false }), { value: 'new' })
  fs.writeFileSync(unread.absolutePath, 'other')
  unread.writeSync({ checkSource })
  assert.equal(String(onDisk(unread)), 'new')
})

test('the source is known under all its names, and hardLinks: break parts them', () => {
  const file = found(Buffer.of(0xe9), { encoding: 'utf8' })
  fs.linkSync(file.absolutePath, `${file.cwd}/twin`)
  file.path = 'twin'
  assert.throws(() => file.writeSync(), { code: 'ERR_LOSSY_WRITE' })
  file.writeSync({ hardLinks: 'break' })
  assert.deepEqual([[...onDisk(file, 'a.md')], String(onDisk(file))], [[0xe9], '\ufffd'])
})

test("Buffer's own toString() adds no BOM, and cannot spoil UTF-16", () => {
  for (const text of ['\ufeffa', '\ufeff\ufeffa']) {
    for (const convert of [(file) => file.value.toString(), String]) {
      const file = found(text)
      Object.assign(file, { value: convert(file) }).writeSync()
      assert.equal(String(onDisk(file)), text)
    }
  }
  const wide = found(Buffer.from('\ufeffa', 'utf16le'))
  wide.value = wide.value.toString()
  assert.throws(() => wide.writeSync(), { code: 'ERR_LOSSY_WRITE' })
})

test('a character with two codes is named as the cause', () => {
  for (const [encoding, hex] of [
    ['shift_jis', '8790'],
    ['gbk', 'a2e3'],
    ['big5', '8840'],
  ])
    assert.throws(() => found(Buffer.from(hex, 'hex'), { encoding }).writeSync(), {
      code: 'ERR_LOSSY_WRITE',
      message: /it is valid \w+, but/,
    })
})

test('a clone of a file that was never read empties nothing', () => {
  const unread = found('kept', { read: false })
  const dry = found('kept', { dry: true })
  for (const fields of [
    structuredClone(unread),
    { ...unread },
    structuredClone(dry),
    { ...dry, dry: false },
  ]) {
    const file = Object.assign(new File(fields), { dry: false })
    assert.throws(() => file.writeSync(), { code: 'ERR_LOSSY_WRITE', message: /clone/ })
    assert.equal(String(file.readSync()), 'kept')
    file.writeSync()
  }
  assert.throws(() => new File(structuredClone(found(Buffer.of(0xe9), { encoding: 'utf8' }))).writeSync(), {
    code: 'ERR_LOSSY_WRITE',
  })
  new File({ cwd: unread.cwd, path: 'a.md' }).writeSync()
  assert.equal(onDisk(unread).length, 0)
})

test('a write that does not wait for the read empties nothing', async () => {
  const file = new File({ cwd: tree(['a']), path: 'a' })
  await Promise.all([file.read(), file.write()])
  assert.equal(String(onDisk(file)), 'a')
})

test('a Proxy of a File is that File', async () => {
  const reactive = (target) =>
    new Proxy(target, {
      get(...args) {
        const value = Reflect.get(...args)
        return Array.isArray(value) ? reactive(value) : value
      },
    })
  const file = reactive(found('kept', { read: false, encoding: 'utf8' }))
  file.rebase('out')
  await file.write()
  Object.assign(new File(file), { path: 'copy' }).writeSync()
  assert.deepEqual(
    [file.encoding, String(onDisk(file)), String(onDisk(file, 'copy'))],
    ['utf8', 'kept', 'kept'],
  )
})

test('process.chdir moves no File', () => {
  const [here, there] = [tree(['a', 'b']), tree({ a: 'other', b: 'other', c: 'other' })]
  alone(
    ({ assert, File, readGlobSync, here, there }) => {
      process.chdir(here)
      const [a, b] = readGlobSync('*', { cwd: '.' })
      const made = new File({ cwd: '.', path: 'c', value: 'made' })
      process.chdir(there)
      assert.deepEqual([a.cwd, a.absolutePath], ['.', `${here}/a`])
      Object.assign(new File(a), { value: 'new' }).writeSync()
      b.removeSync()
      made.writeSync()
    },
    { input: { here, there } },
  )
  assert.deepEqual(
    [here, there].map((cwd) => Array.from(readGlobSync('*', { cwd }), String)),
    [
      ['new', 'made'],
      ['other', 'other', 'other'],
    ],
  )
})

test('the last call wins, sync or async, for sidecars too', async () => {
  const cwd = tree()
  const large = 'x'.repeat(300_000)
  for (let round = 0; round < 30; round++) {
    const writes = [1, 2].map(() => new File({ cwd, path: 'a.js', value: large, map: large }).write())
    writes.push(new File({ cwd, path: 'a.js.map', value: 'last' }).write())
    new File({ cwd, path: 'a.js', value: 'last' }).writeSync()
    await Promise.all(writes)
    assert.deepEqual(Array.from(readGlobSync('*', { cwd }), String), ['last', 'last'])
  }
})

test('the loop sees a write that failed half-way, or is still under way', async () => {
  const cwd = tree(['a', 'b', 'b.map/', 'c'])
  const [seen, writes] = [[], []]
  for (const file of readGlobSync('?', { cwd, encoding: 'utf8' })) {
    if (seen.push(file.value) > 1) continue
    assert.throws(() => Object.assign(file, { path: 'b', map: {} }).writeSync(), { code: /EISDIR|EPERM/ })
    writes.push(Object.assign(file, { path: 'c', map: null }).write())
  }
  await Promise.all(writes)
  assert.deepEqual(seen, ['a', 'a', 'a'])
})

test('two paths that differ but for a symlink are one for the warning', onUnix, () => {
  const [a, b] = readGlobSync('?', { cwd: tree(['a', 'b', 'out/', 'pub -> out']) })
  Object.assign(a, { path: 'out/x' }).writeSync()
  Object.assign(b, { path: 'pub/x' }).writeSync()
  assert.deepEqual(
    b.messages.map(({ ruleId }) => ruleId),
    ['same-path'],
  )
})
