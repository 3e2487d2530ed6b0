import assert from 'node:assert/strict'
import fs from 'node:fs'
import { test } from 'node:test'
import { readGlob, readGlobSync } from '@org/glob-reader'
import { found, onUnix, onWindows, tree } from '../support/tree.mjs'

test("the time of birth is Node's", () => {
  const file = found('', { fsStats: true })
  assert.equal(file.data.stat.birthtimeMs, fs.statSync(file.absolutePath).birthtimeMs)
})

test('after a rebase, read() has the stats of the file that it reads', async () => {
  for (const read of ['read', 'readSync']) {
    const cwd = tree({ 'src/a': 'one', 'taken/a': 'another' })
    for (const directory of ['taken', 'free']) {
      const [file] = readGlobSync('src/*', { cwd, fsStats: true, read: false })
      file.rebase(directory)
      assert.deepEqual([await file[read]('utf8'), file.data.stat.size], ['one', 3])
    }
  }
})

/** The sizes that a loop sees when it removes the second of three files that are small enough for one batch. */
async function sizesWhileRemoving(read, options) {
  const cwd = tree({ a: '1', b: '22', c: '333' })
  const sizes = []
  for await (const file of read('*', { cwd, fsStats: true, ...options })) {
    sizes.push(file.data.stat.size)
    fs.rmSync(`${cwd}/b`, { force: true })
  }
  return sizes
}

for (const read of [readGlob, readGlobSync]) {
  test(`${read.name}: a file that vanishes after it was read ahead has its stats`, onUnix, async () => {
    assert.deepEqual(await sizesWhileRemoving(read), [1, 2, 3])
  })

  // On Windows the stats are taken when the file is yielded.
  test(`${read.name}: a file that vanishes after it was read ahead is left out`, onWindows, async () => {
    assert.deepEqual(await sizesWhileRemoving(read), [1, 3])
  })

  test(`${read.name}: a file that vanishes before it is read is left out`, async () => {
    assert.deepEqual(await sizesWhileRemoving(read, { readAhead: 0 }), [1, 3])
  })
}
