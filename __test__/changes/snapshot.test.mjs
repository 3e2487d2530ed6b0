import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import fs from 'node:fs'
import { test } from 'node:test'
import { promisify } from 'node:util'
import { readChangesSync } from '@org/glob-reader'
import { needs } from '../support/abilities.mjs'
import { alone, commandFor } from '../support/alone.mjs'
import { ROOT, tree } from '../support/tree.mjs'

const look = (cwd, key) => readChangesSync('src/**', { cwd, snapshot: 's', key })
const VERSION_1 = fs.readFileSync(`${ROOT}__test__/stored/snapshot-v1.bin`)

// It was made of src/same.md 'same', src/é/edited.md 'old' and src/é/deep/gone.md 'gone', and then
// of src/young.md 'young', too new for its times to be kept. Never make it again.
test('a snapshot of version 1 opens whole', () => {
  const cwd = tree({ s: VERSION_1, 'src/same.md': 'same', 'src/é/edited.md': 'new', 'src/young.md': 'young' })
  const changes = look(cwd, 'sample')
  const expected = { added: [], changed: ['src/é/edited.md'], removed: ['src/é/deep/gone.md'] }
  assert.deepEqual({ ...changes }, { ...expected, reset: undefined })
  assert.equal(changes.removedFiles()[0].root, 'src')
})

test('one that is cut short or damaged anywhere is a reset', () => {
  const cwd = tree(['src/a'])
  for (let at = 0; at < VERSION_1.length; at++) {
    const flipped = at < 16 ? [] : [VERSION_1.map((byte, place) => (place === at ? byte ^ 2 : byte))]
    for (const bytes of [VERSION_1.subarray(0, at), ...flipped]) {
      fs.writeFileSync(`${cwd}/s`, bytes)
      assert.deepEqual({ ...look(cwd) }, { added: ['src/a'], changed: [], removed: [], reset: 'damaged' })
    }
  }
  look(cwd).commitSync()
  assert.equal(look(cwd).reset, undefined)
})

test('something else is never overwritten, even if it came after the scan', () => {
  const cwd = tree(['src/a'])
  const changes = look(cwd)
  fs.writeFileSync(`${cwd}/s`, '{}')
  for (const attempt of [() => changes.commitSync(), () => look(cwd), () => look(tree(['src/a', 's/']))])
    assert.throws(attempt, { code: 'ERR_INVALID_SNAPSHOT' })
  assert.equal(fs.readFileSync(`${cwd}/s`, 'utf8'), '{}')
})

test('processes that commit at once leave one whole', async () => {
  const cwd = tree(Array.from({ length: 200 }, (_, n) => `src/${n}`))
  const body = ({ assert, readChangesSync, cwd }) => {
    for (let n = 0; n < 40; n++) {
      const changes = readChangesSync('src/**', { cwd, snapshot: 's', key: `${process.pid} ${n}` })
      assert.notEqual(changes.reset, 'damaged')
      changes.commitSync()
    }
  }
  const [node, ...args] = commandFor(body, { cwd })
  await Promise.all([1, 2, 3].map(() => promisify(execFile)(node, args, { cwd: ROOT })))
  assert.deepEqual([look(cwd).changed.length, fs.readdirSync(cwd)], [200, ['s', 'src']])
})

test('a commit that is killed leaves the last one', needs('strace'), () => {
  const cwd = tree(['src/a'])
  look(cwd).commitSync()
  fs.writeFileSync(`${cwd}/src/a`, 'edited')
  const body = ({ readChangesSync, cwd }) => readChangesSync('src/**', { cwd, snapshot: 's' }).commitSync()
  for (const call of ['/^rename', 'fchmod']) {
    const under = ['strace', '-fo', '/dev/null', '-e', `inject=${call}:error=EIO:signal=KILL`]
    assert.throws(() => alone(body, { input: { cwd }, under }), /SIGKILL/)
    assert.deepEqual({ ...look(cwd) }, { added: [], changed: ['src/a'], removed: [], reset: undefined })
  }
})

test('a snapshot that is removed before the commit vouches for nothing', () => {
  const cwd = tree(['a.md', 'b.md'])
  const read = () => readChangesSync('*.md', { cwd, snapshot: 'dist/.snapshot' })
  const cleanAndCommit = (changes) => {
    fs.rmSync(`${cwd}/dist`, { recursive: true })
    changes.commitSync()
  }
  read().commitSync()
  fs.writeFileSync(`${cwd}/a.md`, 'edited')
  cleanAndCommit(read())
  const changes = read()
  assert.deepEqual([changes.reset, changes.changed], ['key', ['a.md', 'b.md']])
  // Cleaning is the right answer to a reset, and must not cause another.
  cleanAndCommit(changes)
  assert.deepEqual([read().reset, read().changed], [undefined, []])
})
