import assert from 'node:assert/strict'
import fs from 'node:fs'
import { test } from 'node:test'
import { File, readGlobSync } from '@org/glob-reader'
import { needs } from '../support/abilities.mjs'
import { found, onDisk, onUnix, tree } from '../support/tree.mjs'

const contents = (cwd) =>
  Object.fromEntries(Array.from(readGlobSync('**', { cwd, dot: true }), (file) => [file.path, String(file)]))
const find = (cwd, path, options) => [...readGlobSync(path, { cwd, ...options })][0]

for (const move of ['move', 'moveSync']) {
  test(`${move} takes the bytes on disk along, and the File counts as found there`, async () => {
    const file = found('\ufeffold', { encoding: 'utf8' })
    fs.utimesSync(file.absolutePath, 1000, 2000)
    Object.assign(file, { value: 'new', path: 'deep/er/b.md' })
    assert.equal(await file[move](), undefined)
    await file[move]()
    assert.deepEqual(
      [contents(file.cwd), fs.statSync(file.absolutePath).mtimeMs],
      [{ 'deep/er/b.md': 'old' }, 2e6],
    )
    file.writeSync({ checkSource: true })
    assert.equal(String(onDisk(file)), '\ufeffnew')
  })

  test(`${move} replaces another file only with overwrite, and a refusal changes nothing`, async () => {
    const cwd = tree(['a', 'b'])
    const file = Object.assign(find(cwd, 'a'), { path: 'b' })
    await assert.rejects(async () => file[move](), { code: 'EEXIST', path: `${cwd}/b` })
    await Object.assign(file, { dry: true })[move]({ overwrite: true })
    assert.deepEqual(contents(cwd), { a: 'a', b: 'b' })
    await Object.assign(file, { dry: false })[move]({ overwrite: true })
    assert.deepEqual(contents(cwd), { b: 'a' })
    fs.rmSync(`${cwd}/b`)
    await assert.rejects(async () => Object.assign(file, { path: 'new/c' })[move](), {
      code: 'ENOENT',
      path: `${cwd}/b`,
    })
    assert.deepEqual(fs.readdirSync(cwd), [])
    await assert.rejects(async () => new File({ cwd, path: 'a' })[move](), /neither found nor read/)
  })
}

test('a change of case alone is made', needs('changesCase'), () => {
  const file = found('x', {}, 'Alpha.md')
  file.rename({ stem: 'alpha' })
  file.moveSync()
  assert.deepEqual(contents(file.cwd), { 'alpha.md': 'x' })
})

test('a symlink moves with its text, and never onto its own target or a twin', onUnix, () => {
  const cwd = tree(['a', 'near -> a', 'far -> near'])
  fs.linkSync(`${cwd}/a`, `${cwd}/twin`)
  for (const [from, path] of [
    ['far', 'a'],
    ['far', 'near'],
    ['a', 'twin'],
  ])
    assert.throws(() => Object.assign(find(cwd, from), { path }).moveSync({ overwrite: true }), {
      code: 'EEXIST',
    })
  Object.assign(find(cwd, 'far'), { path: 'sub/far' }).moveSync()
  assert.equal(fs.readlinkSync(`${cwd}/sub/far`), 'near')
})

test('of moves at once to one path, one wins and the others stay', async () => {
  const cwd = tree(Array.from({ length: 40 }, (_, at) => `${at}/a`))
  const moves = readGlobSync('*/a', { cwd })
    .toArray()
    .map((file) => Object.assign(file, { path: 'one' }).move())
  const codes = (await Promise.allSettled(moves)).map(({ reason }) => reason?.code)
  assert.deepEqual([codes, Object.keys(contents(cwd)).length], [[undefined, ...Array(39).fill('EEXIST')], 40])
})

test('the loop skips what it has moved away', () => {
  for (const read of [true, false]) {
    const cwd = tree(['a', 'b', 'c'])
    const seen = []
    for (const file of readGlobSync('*', { cwd, read })) {
      if (seen.push(file.path) > 1) continue
      Object.assign(file, { path: 'z' }).moveSync()
      Object.assign(file, { path: 'b' }).removeSync()
    }
    assert.deepEqual(seen, ['a', 'c'])
  }
})

async function moveByCopy(cwd, pattern, rename, isOverlapping) {
  for (const file of readGlobSync(pattern, { cwd, read: false })) {
    const original = new File(file)
    rename(file)
    if (isOverlapping) await Promise.all([file.write(), original.remove()])
    else for (const call of [() => file.writeSync(), () => original.removeSync()]) call()
  }
}

for (const isOverlapping of [false, true]) {
  test(`writing, then removing a copy, loses no file${isOverlapping ? ', even without waiting' : ''}`, async () => {
    const names = Array.from({ length: 200 }, (_, at) => `${at % 2 ? 'Page' : 'page'}-${at}.md`)
    const cwd = tree(names)
    await moveByCopy(cwd, '*', (file) => (file.stem = file.stem.toLowerCase()), isOverlapping)
    // A disk that folds case may keep the old spelling.
    const left = Object.entries(contents(cwd)).map(([name, text]) => [name.toLowerCase(), text])
    assert.deepEqual(left.sort(), names.map((name) => [name.toLowerCase(), name]).sort())
  })
}

test('nor through a symlink, while a copy that has its own business is still removed', onUnix, async () => {
  const cwd = tree(['src/a', 'pub -> src', 'to-a -> src/a'])
  await moveByCopy(cwd, 'src/*', (file) => file.rebase('pub'))
  await moveByCopy(cwd, 'src/*', (file) => (file.path = 'to-a'))
  assert.equal(contents(cwd)['src/a'], 'src/a')
  await moveByCopy(cwd, 'to-a', (file) => (file.path = 'src/a'))
  const file = find(cwd, 'src/a')
  file.writeSync()
  new File(file).removeSync()
  assert.deepEqual([fs.readdirSync(cwd), contents(cwd)], [['pub', 'src'], {}])
})

test('force lets a missing file pass, and nothing else', async () => {
  const cwd = tree(['a', 'b.map', 'd/'])
  for (const path of ['nope', 'a/below', 'b']) await new File({ cwd, path, map: {} }).remove({ force: true })
  assert.throws(() => new File({ cwd, path: 'd' }).deleteSync({ force: true }), { syscall: 'unlink' })
  assert.deepEqual(fs.readdirSync(cwd), ['a', 'd'])
})

test('a file that was moved counts as written for the warning', () => {
  const [a, b] = readGlobSync('*/x', { cwd: tree(['a/x', 'b/x']) })
  for (const file of [a, b]) Object.assign(file, { dirname: 'out' }).moveSync({ overwrite: true })
  assert.match(b.messages[0].reason, /Overwrote `out\/x`.*found at `a\/x`/)
})
