// Most of the package is loaded at its first use.

import { test } from 'node:test'

import { needs } from '../support/abilities.mjs'
import { alone } from '../support/alone.mjs'
import { tree } from '../support/tree.mjs'

test('listing and reading load none of it, and it loads after process.chdir', () => {
  const body = async ({ assert, require, glob, readGlob, matcher, readChanges, cwd }) => {
    const loaded = () =>
      Object.keys(require.cache).flatMap((path) => path.match(/late-(\w+)\.js$/)?.[1] ?? [])
    process.chdir(cwd)
    const [file] = await readGlob(await glob('*.md'), 'utf8').toArray()
    assert.deepEqual([file.data.matter, loaded()], [{ a: 1 }, []])
    await file.write()
    assert.equal(matcher('*.md')('a.md'), true)
    assert.deepEqual((await readChanges('*.md', { snapshot: 's' })).added, ['a.md'])
    assert.deepEqual(loaded(), ['file', 'matching', 'changes'])
  }
  alone(body, { input: { cwd: tree({ 'a.md': '---\na: 1\n---\n' }) } })
})

test('without a free file descriptor it fails clearly, and works later', needs('ulimit'), () => {
  const body = async ({ assert, fs, readGlob, matcher, readChanges, cwd }) => {
    const [file] = await readGlob('*', { cwd }).toArray()
    const calls = [
      () => file.write(),
      async () => matcher('*'),
      () => readChanges('*', { cwd, snapshot: 's' }),
      () => readGlob('*', { cwd }).forEach(() => {}),
    ]
    const held = []
    assert.throws(() => {
      for (;;) held.push(fs.openSync(process.execPath))
    })
    for (const call of calls) await assert.rejects(call, { code: 'EMFILE', message: /could not load/ })
    for (const descriptor of held) fs.closeSync(descriptor)
    for (const call of calls) await call()
  }
  alone(body, { input: { cwd: tree(['a']) }, shell: 'ulimit -n 100' })
})
