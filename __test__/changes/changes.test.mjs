import assert from 'node:assert/strict'
import fs from 'node:fs'
import { test } from 'node:test'
import { setTimeout as sleep } from 'node:timers/promises'
import { File, globSync, readChanges, readChangesSync, watchGlob } from '@org/glob-reader'
import { needs } from '../support/abilities.mjs'
import { alone } from '../support/alone.mjs'
import { lists, listsOf, put } from '../support/churn.mjs'
import { pathsOf, tree, withoutRoot } from '../support/tree.mjs'

const look = (cwd, options) =>
  readChangesSync('src/**/*.md', { cwd, snapshot: '.cache/site', encoding: 'utf8', ...options })

function committed(files = { 'src/a.md': 'a', 'src/sub/b.md': 'b' }) {
  const cwd = tree(files)
  look(cwd).commitSync()
  return cwd
}

test('nothing is saved before the commit, and nothing comes after it', async () => {
  const cwd = tree({ 'src/b.md': '---\nn: 1\n---\n', 'src/a.md': 'a' })
  const changes = await readChanges('src/*.md', { cwd, snapshot: 'deep/er/s' })
  assert.deepEqual({ ...changes }, { ...lists({ added: ['src/a.md', 'src/b.md'] }), reset: 'first' })
  assert.deepEqual((await changes.files().toArray())[1].data.matter, { n: 1 })
  assert.deepEqual(fs.readdirSync(cwd), ['src'])
  await changes.commit()
  assert.deepEqual({ ...look(cwd, { snapshot: 'deep/er/s' }) }, { ...lists(), reset: undefined })
})

test('paths are spelled and ordered as by glob, and the snapshot is not among them', () => {
  const cwd = tree(['b/x', 'a/y', 'a.b', 'a/z/w'])
  const cases = [['**'], ['./**'], [['b/*', 'a/**'], { sort: 'pattern' }], ['**', { absolute: true }]]
  for (const [patterns, more] of cases) {
    const [options, expected] = [{ cwd, snapshot: 'a/s', ...more }, globSync(patterns, { cwd, ...more })]
    const changes = readChangesSync(patterns, options)
    assert.deepEqual([changes.added, pathsOf(changes.files())], [expected, expected])
    changes.commitSync()
    assert.deepEqual(listsOf(readChangesSync(patterns, options)), lists())
    fs.rmSync(`${cwd}/a/s`)
  }
})

test('a touch or a checkout elsewhere changes nothing, and another key everything', () => {
  const [cwd, copy] = [committed(), tree()]
  fs.utimesSync(`${cwd}/src/a.md`, 1, 1)
  fs.cpSync(cwd, copy, { recursive: true })
  for (const root of [cwd, copy]) assert.deepEqual(listsOf(look(root)), lists())
  fs.renameSync(`${cwd}/src/a.md`, `${cwd}/src/c.md`)
  const expected = { added: ['src/c.md'], changed: ['src/sub/b.md'], removed: ['src/a.md'], reset: 'key' }
  assert.deepEqual({ ...look(cwd, { key: '2' }) }, expected)
})

test('a run without changes opens no file and writes no snapshot', needs('strace'), async () => {
  const cwd = tree({ 'src/a.md': 'a', 'src/sub/b.md': 'b' })
  await sleep(100)
  look(cwd).commitSync()
  const body = ({ readChangesSync, cwd }) =>
    readChangesSync('src/**/*.md', { cwd, snapshot: '.cache/site' }).commitSync()
  alone(body, { input: { cwd }, under: ['strace', '-fo', `${cwd}/log`, '-e', 'trace=/^(open|rename)'] })
  const log = fs.readFileSync(`${cwd}/log`, 'utf8')
  assert.match(log, /site"/)
  assert.doesNotMatch(log, /\b[ab]\.md"|rename/)
})

test('an edit during the build comes again, also one that is undone', async () => {
  const cwd = committed()
  const edit = (text) => put(`${cwd}/src/a.md`, text)
  for (const during of [
    ['scan', 'read', 'late'],
    ['same', 'read', 'same'],
  ]) {
    edit(during[0])
    await sleep(70)
    const changes = look(cwd)
    edit(during[1])
    assert.equal(changes.files().toArray()[0].value, during[1])
    edit(during[2])
    changes.commitSync()
    assert.deepEqual(look(cwd).changed, ['src/a.md'])
  }
})

test('what a File wrote back in place is committed', async () => {
  const cwd = tree({ 'src/a.md': 'a' })
  const changes = look(cwd)
  for (const file of changes.files()) void Object.assign(file, { value: 'formatted' }).write()
  await changes.commit()
  assert.deepEqual([listsOf(look(cwd)), fs.readFileSync(`${cwd}/src/a.md`, 'utf8')], [lists(), 'formatted'])
})

test('except takes renamed Files and listed paths, and nothing else', async () => {
  const cwd = tree(['src/a.md', 'src/b.md', 'src/c.md'])
  const changes = look(cwd)
  for (const stranger of ['src/z.md', new File({ cwd, path: 'src/a.md' }), 7, look(cwd).files().toArray()[0]])
    await assert.rejects(changes.commit({ except: [stranger] }), { code: 'ERR_INVALID_ARG_VALUE' })
  assert.equal(look(cwd).reset, 'first')
  const [file] = changes.files()
  file.rename('.html')
  await changes.commit({ except: [file, 'src/c.md'] })
  assert.deepEqual(look(cwd).added, ['src/a.md', 'src/c.md'])
})

test('a commit refuses what it could only ignore', async () => {
  const changes = look(tree(['src/a.md', 'src/b.md']))
  await assert.rejects(changes.commit({ exclude: ['src/a.md'] }), /`except`/)
  await changes.commit({ except: ['src/a.md'] })
  await assert.rejects(changes.commit({ except: ['src/b.md'] }), { code: 'ERR_INVALID_ARG_VALUE' })
})

test('a second read of other bytes hides no edit', async () => {
  for (const [read, pause] of [
    [true, 0],
    [false, 0],
    [false, 70],
  ]) {
    const cwd = tree(['src/a.md'])
    await sleep(pause)
    const changes = look(cwd, { read })
    const [file] = changes.files()
    put(`${cwd}/src/a.md`, 'edited')
    file.readSync()
    changes.commitSync()
    assert.deepEqual(look(cwd).changed, ['src/a.md'])
  }
})

test('a removed File reaches its output, and never its source', async () => {
  const cwd = committed({ 'src/sub/b.md': 'b', 'out/sub/b.html': '' })
  const [file] = look(cwd, { ignore: 'src/sub', allowEmpty: true }).removedFiles()
  assert.deepEqual([file.path, file.root, file.value], ['src/sub/b.md', 'src', undefined])
  for (const harm of [() => file.write(), () => file.remove(), () => file.move()])
    await assert.rejects(harm, { code: 'ERR_LOSSY_WRITE' })
  file.rebase('out')
  file.rename('.html')
  await assert.rejects(file.write(), { code: 'ERR_LOSSY_WRITE' })
  await file.remove()
  assert.deepEqual(globSync('**', { cwd }), ['src/sub/b.md'])
})

test('nor its source under another name', needs('links'), () => {
  const cwd = committed(['src/a.md', 'out -> src'])
  const [file] = look(cwd, { ignore: 'src/a.md', allowEmpty: true }).removedFiles()
  file.rebase('out')
  file.removeSync()
  assert.ok(fs.existsSync(`${cwd}/src/a.md`))
})

test('what cannot be read is an error, and is not removed', needs('modes'), async () => {
  const cwd = committed()
  for (const path of ['src/sub', 'src/a.md']) fs.chmodSync(`${cwd}/${path}`, 0)
  fs.chmodSync(`${cwd}/.cache/site`, 0o644)
  await withoutRoot(() => {
    assert.throws(() => look(cwd), { code: 'EACCES' })
    const errors = []
    assert.deepEqual(listsOf(look(cwd, { onError: (error) => errors.push(error.code) })), lists())
    assert.deepEqual(errors, ['EACCES', 'EACCES'])
  })
})

test('options without a meaning are TypeErrors', async () => {
  const cwd = tree()
  for (const wrong of [{ since: 1 }, { dry: true }, { sort: 'none' }, { snapshot: '' }, { key: 1 }]) {
    assert.throws(() => look(cwd, wrong), TypeError)
    await assert.rejects(watchGlob('*', { cwd, ...wrong }).next(), TypeError)
  }
  await assert.rejects(readChanges('*', { cwd }), /`snapshot` must be/)
  await assert.rejects(watchGlob('*', { cwd, settle: -1 }).next(), /`settle`/)
})

test('removedFiles() reaches the outputs of names that are not UTF-8', needs('rawNames'), () => {
  const cwd = tree(['src/', 'dist/'])
  const at = (directory, byte) => Buffer.from(`${cwd}/${directory}/${String.fromCharCode(byte)}.md`, 'latin1')
  const read = () => readChangesSync('src/*', { cwd, snapshot: '.snapshot' })
  for (const byte of [0xfe, 0xff])
    for (const directory of ['src', 'dist']) fs.writeFileSync(at(directory, byte), '')
  read().commitSync()
  fs.unlinkSync(at('src', 0xfe))
  for (const file of read().removedFiles()) {
    file.rebase('dist')
    file.removeSync()
  }
  assert.deepEqual(
    [0xfe, 0xff].map((byte) => fs.existsSync(at('dist', byte))),
    [false, true],
  )
})
