// Most of the package is compiled at its first use, from text that the import has loaded.

import fs from 'node:fs'
import { join } from 'node:path'
import { test } from 'node:test'

import { needs } from '../support/abilities.mjs'
import { alone } from '../support/alone.mjs'
import { onUnix, ROOT, tree } from '../support/tree.mjs'

/** Uses each late part, with a copy of the package that `cut` puts out of reach after the import. */
async function useEverything({ assert, fs, require, home, cwd, cut }) {
  const { readGlob, matcher, readChanges, buildGlob } = require(home)
  if (cut === 'remove') fs.rmSync(home, { recursive: true })
  else process.setuid(65534)
  process.chdir(cwd)
  const [file] = await readGlob('*.md', 'utf8').toArray()
  file.data.matter.a = 2
  await file.write({ matter: true })
  assert.equal(fs.readFileSync('a.md', 'utf8'), '---\na: 2\n---\n')
  assert.equal(file.message('odd').reason, 'odd')
  assert.match(file.reporter({ color: false }), /odd/)
  assert.equal(matcher('*.md')('a.md'), true)
  assert.deepEqual((await readChanges('*.md', { snapshot: 's' })).added, ['a.md'])
  await readGlob('*.md').forEach(({ path }) => assert.equal(path, 'a.md'))
  const build = (_, { write }) => write('dist/a', '')
  assert.deepEqual((await buildGlob('*.md', { snapshot: 'b', outDir: 'dist', build })).written, ['dist/a'])
}

function installed() {
  const [home, cwd] = [tree(), tree({ 'a.md': '---\na: 1\n---\n' })]
  for (const name of fs.readdirSync(ROOT).filter((it) => /^(dist|package\.json|.*\.node)$/.test(it)))
    fs.cpSync(join(ROOT, name), join(home, name), { recursive: true })
  return { home, cwd }
}

test('the package may be removed after the import', onUnix, () => {
  alone(useEverything, { input: { ...installed(), cut: 'remove' } })
})

test('a program may drop its privileges after the import', { skip: process.getuid?.() !== 0 }, () => {
  const { home, cwd } = installed()
  fs.chmodSync(home, 0o700)
  for (const path of [cwd, `${cwd}/a.md`]) fs.chownSync(path, 65534, 0)
  alone(useEverything, { input: { home, cwd, cut: 'setuid' } })
})

test('it works where code may not be generated from strings', onUnix, () => {
  const shell = 'export NODE_OPTIONS=--disallow-code-generation-from-strings'
  alone(useEverything, { input: { ...installed(), cut: 'remove' }, shell })
})

test('without a free file descriptor only the disk fails, and it works later', needs('ulimit'), () => {
  const body = async ({ assert, fs, readGlob, matcher, readChanges, cwd }) => {
    const [file] = await readGlob('*', { cwd }).toArray()
    file.value = 'new'
    const calls = [
      () => file.write(),
      () => readChanges('*', { cwd, snapshot: 's' }),
      () => readGlob('*', { cwd }).forEach(() => {}),
    ]
    const held = []
    assert.throws(() => {
      for (;;) held.push(fs.openSync(process.execPath))
    })
    assert.equal(matcher('*')('a'), true)
    for (const call of calls) await assert.rejects(call, { code: 'EMFILE' })
    for (const descriptor of held) fs.closeSync(descriptor)
    for (const call of calls) await call()
  }
  alone(body, { input: { cwd: tree(['a']) }, shell: 'ulimit -n 100' })
})
