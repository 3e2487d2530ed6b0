// Errors and inputs that the other tests do not come across.

import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import { relative } from 'node:path'
import { test } from 'node:test'
import { explain, File, globSync, ignoreRules, readGlobSync } from '@org/glob-reader'
import { needs } from '../support/abilities.mjs'
import { alone } from '../support/alone.mjs'
import { assertFinds, found, onDisk, onUnix, tree, withoutRoot } from '../support/tree.mjs'

test('a relative cwd is kept as given, and works for writing', () => {
  const cwd = relative('.', tree(['a']))
  const [file] = readGlobSync('a', { cwd })
  file.rebase('out')
  file.writeSync()
  assert.deepEqual([file.cwd, onDisk(file).toString()], [cwd, 'a'])
})

test('a working directory whose name is not UTF-8', needs('rawNames', 'links'), () => {
  const cwd = tree()
  fs.mkdirSync(Buffer.from(`${cwd}/\xff`, 'latin1'))
  fs.symlinkSync(Buffer.of(0xff), `${cwd}/link`)
  fs.writeFileSync(`${cwd}/link/a`, 'x')
  alone(
    ({ readGlobSync, cwd }) => {
      process.chdir(`${cwd}/link`)
      for (const file of readGlobSync('*')) Object.assign(file, { path: 'b' }).writeSync()
    },
    { input: { cwd } },
  )
  assert.equal(fs.readFileSync(`${cwd}/link/b`, 'utf8'), 'x')
})

test('writing and removing name what is in the way', needs('links', 'pipes'), () => {
  const cwd = tree(['loop -> loop', 'a', 'a.map/', 'source'])
  const at = (path, fields) => new File({ cwd, path, value: 'x', ...fields })
  assert.throws(() => at('loop').writeSync(), { code: 'ELOOP' })
  assert.throws(() => at('a.map').writeSync(), { code: 'EISDIR' })
  assert.throws(() => at('a', { map: {} }).writeSync(), { code: 'EISDIR', path: `${cwd}/a.map` })
  assert.throws(() => at('a', { map: {} }).removeSync(), { syscall: 'unlink', path: `${cwd}/a.map` })
  assert.throws(() => at('a', { history: ['a\0b'], path: null }).writeSync(), /NUL/)

  const [unread] = readGlobSync('source', { cwd, read: false })
  unread.path = 'copy'
  fs.rmSync(`${cwd}/source`)
  assert.throws(() => unread.writeSync(), { code: 'ENOENT', path: `${cwd}/source` })
  execFileSync('mkfifo', [`${cwd}/source`])
  assert.throws(() => unread.writeSync(), { code: 'EINVAL' })
  assert.ok(!fs.existsSync(`${cwd}/copy`))
})

test('ifChanged compares a file that was never read', () => {
  const cwd = tree({ a: 'one', equal: 'one', other: 'two', longer: 'three' })
  const [file] = readGlobSync('a', { cwd, read: false })
  for (const path of ['equal', 'other', 'longer']) {
    fs.utimesSync(`${cwd}/${path}`, 1, 1)
    Object.assign(file, { path }).writeSync({ ifChanged: true })
    assert.deepEqual(
      [String(onDisk(file)), fs.statSync(file.absolutePath).mtimeMs === 1000],
      ['one', path === 'equal'],
    )
  }
})

test('rebase needs a path, and a File that can be changed', () => {
  assert.throws(() => new File().rebase('out'), /requires `path`/)
  assert.throws(() => Object.freeze(found('')).rebase('out'), TypeError)
})

test('a failing read is an error with its system call', needs('proc'), () => {
  for (const options of [{}, { read: false, hash: 'xxh3' }])
    assert.throws(() => [...readGlobSync('/proc/self/mem', options)], { code: 'EIO', syscall: 'read' })
})

test(
  'a directory that can be listed but not entered is an error for since, and explained',
  onUnix,
  async () => {
    const cwd = tree(['shut/a', 'dark/a', '.git/HEAD'])
    fs.chmodSync(`${cwd}/shut`, 0o444)
    fs.chmodSync(`${cwd}/dark`, 0)
    execFileSync('mkfifo', [`${cwd}/pipe`])
    await withoutRoot(() => {
      assert.throws(() => globSync('shut/*', { cwd, since: 0 }), { code: 'EACCES', syscall: 'stat' })
      for (const path of ['shut/a', 'dark/a'])
        assert.match(
          explain(path, '*/*', { cwd, since: 0, suppressErrors: true }).message,
          /fix this first: EACCES/,
        )
    })
    assert.match(explain('pipe', '*', { cwd }).message, /pipe, socket or device/)
    assert.match(explain('.git/HEAD', '.git/*', { cwd, gitignore: true }).message, /git's own/)
  },
)

test('ignore rules in a legacy code page, many large ones, and a file too large', needs('rawNames'), () => {
  const cwd = tree({ '.gitignore': Buffer.from('caf\xe9\nb', 'latin1'), a: '', b: '' })
  fs.writeFileSync(Buffer.from(`${cwd}/caf\xe9`, 'latin1'), '')
  assert.deepEqual(globSync('*', { cwd, gitignore: true }), ['a'])
  fs.truncateSync(`${cwd}/.gitignore`, 101 << 20)
  assert.throws(() => globSync('*', { cwd, gitignore: true }), { code: 'EFBIG' })

  const rules = ignoreRules(Array.from({ length: 1000 }, (_, at) => `${at}-${'?'.repeat(300)}`))
  assert.deepEqual(
    [`999-${'a'.repeat(300)}`, '999-a'].map((path) => rules.ignores(path)),
    [true, false],
  )
})

test('a hundred wildcards in one place, and a ./ base among others, keep their meaning and order', async () => {
  const cwd = tree(['a/x7y', 'a/.x7y', 'a/xy', 'b/c'])
  await assertFinds(['./b/*', '././a/../a/*{1..100}*'], { cwd }, ['././a/../a/x7y', './b/c'])
})

test('YAML that holds itself, or repeats a key in a long mapping, is invalid', () => {
  const many = Array.from({ length: 40 }, (_, at) => `${at}: 1\n`).join('')
  for (const block of ['&a [*a]', `${many}~: 1\n[a]: 1\n0x7: 2`, '!!omap [{ a: 1, b: 2 }]'])
    assert.throws(() => found(`---\n${block}\n---`).data.matter, { code: 'ERR_INVALID_MATTER' })
})

test("an observable's error without a callback is uncaught, and no unhandled rejection", () => {
  alone(async ({ assert, observeGlob }) => {
    const thrown = new Promise((resolve) => process.on('uncaughtException', (...args) => resolve(args)))
    observeGlob('[[:what:]]').subscribe()
    const [error, origin] = await thrown
    assert.deepEqual([error.code, origin], ['ERR_INVALID_PATTERN', 'uncaughtException'])
  })
})
