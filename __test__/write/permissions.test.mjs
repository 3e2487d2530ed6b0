// A replacement or a copy gives nobody access that they did not have.

import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import { test } from 'node:test'
import { File, readGlobSync } from '@org/glob-reader'
import { where } from '../support/abilities.mjs'
import { found, onUnix, tree } from '../support/tree.mjs'

const modeOf = (path) => fs.statSync(path).mode & 0o7777
const withAccessLists = where(`cd ${tree(['a'])}; setfacl -m u:1234:r a; setfattr -n user.a a`)
const shell = (cwd, script) => execFileSync('sh', ['-ec', script], { cwd, encoding: 'utf8' })
const attributes = (cwd, path) => shell(cwd, `getfacl -cn ${path}; getfattr -d ${path} | tail -n +2`)

test("a file whose value was never assigned gets a copy's mode", onUnix, () => {
  const cwd = tree({ 'key.env': '\ufeffsecret', 'run.sh': '---\na: 1\n---\n' })
  fs.chmodSync(`${cwd}/key.env`, 0o600)
  fs.chmodSync(`${cwd}/run.sh`, 0o755)
  for (const options of [{}, { encoding: 'utf8', stripMatter: true }]) {
    const modes = Array.from(readGlobSync('*', { cwd, ...options }), (file) => {
      file.rebase(tree())
      file.writeSync()
      const copied = modeOf(file.path)
      file.rebase(tree())
      Object.assign(file, { value: 'other' }).writeSync()
      return [copied, modeOf(file.path)]
    })
    const usual = modeOf(found('').absolutePath)
    assert.deepEqual(modes, [
      [0o600, usual],
      [0o755 & (usual | 0o111), usual],
    ])
  }
})

test(
  'a replacement keeps its access list and attributes, and takes none from its folder',
  withAccessLists,
  () => {
    const cwd = tree(['listed', 'plain'])
    shell(
      cwd,
      'chmod 600 listed; setfacl -m u:1234:rw listed; setfattr -n user.note -v hi listed; setfacl -dm u:4321:rw .',
    )
    for (const path of ['listed', 'plain']) {
      const [before, { ino }] = [attributes(cwd, path), fs.statSync(`${cwd}/${path}`)]
      new File({ cwd, path, value: 'new' }).writeSync()
      assert.equal(attributes(cwd, path), before)
      assert.notEqual(fs.statSync(`${cwd}/${path}`).ino, ino)
    }
  },
)

test("a copy opens up to no group, and to none of its new directory's users", withAccessLists, () => {
  const cwd = tree(['listed', 'grouped', 'out/'])
  shell(cwd, 'chmod 600 listed; setfacl -m u:1234:r listed; chmod 640 grouped; setfacl -dm u:4321:rw out')
  if (process.getuid() === 0) fs.chownSync(`${cwd}/grouped`, 0, 1234)
  for (const read of [true, false]) {
    for (const file of readGlobSync('*', { cwd, read })) {
      const name = file.path
      file.path = `out/${read}-${name}`
      file.writeSync()
      assert.equal(attributes(cwd, file.path), attributes(cwd, name))
      assert.equal(fs.statSync(file.absolutePath).gid, fs.statSync(`${cwd}/${name}`).gid)
    }
  }
})

test('a setuid bit does not survive new content, unless it is asked for', onUnix, () => {
  const file = found('old')
  for (const atomic of [true, false]) {
    file.writeSync({ atomic, mode: 0o4755 })
    assert.equal(modeOf(file.absolutePath), 0o4755)
    file.writeSync({ atomic })
    assert.equal(modeOf(file.absolutePath), 0o755)
  }
})
