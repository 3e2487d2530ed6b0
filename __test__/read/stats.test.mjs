import assert from 'node:assert/strict'
import fs from 'node:fs'
import { test } from 'node:test'
import { readGlob, readGlobSync } from '@org/glob-reader'
import { found, tree } from '../support/tree.mjs'

test("the time of birth is Node's", () => {
  const file = found('', { fsStats: true })
  assert.equal(file.data.stat.birthtimeMs, fs.statSync(file.absolutePath).birthtimeMs)
})

test('after a rebase, read() has the stats of the file that it reads', async () => {
  for (const read of ['read', 'readSync']) {
    const cwd = tree({ 'src/a': 'one', 'taken/a': 'another' })
    for (const folder of ['taken', 'free']) {
      const [file] = readGlobSync('src/*', { cwd, fsStats: true, read: false })
      file.rebase(folder)
      assert.deepEqual([await file[read]('utf8'), file.data.stat.size], ['one', 3])
    }
  }
})

for (const read of [readGlob, readGlobSync]) {
  test(`${read.name}: a file that vanishes after it was read ahead has its stats, or is left out`, async () => {
    const cwd = tree({ a: '1', b: '22', c: '333' })
    const sizes = []
    for await (const file of read('*', { cwd, fsStats: true })) {
      sizes.push(file.data.stat.size)
      fs.rmSync(`${cwd}/b`, { force: true })
    }
    assert.match(sizes.join(), /^1,(2,)?3$/)
  })
}
