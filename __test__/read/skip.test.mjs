// `maxSize`, `skipBinary` and `onSkip`.

import assert from 'node:assert/strict'
import fs from 'node:fs'
import { test } from 'node:test'
import { buildGlob, readChanges, readGlob, readGlobSync, watchBuild } from '@org/glob-reader'
import { needs } from '../support/abilities.mjs'
import { below, oneIn, pick, SCALE, some } from '../support/random.mjs'
import { found, git, pathsOf, tree } from '../support/tree.mjs'

const FILES = { a: '12345', b: '123456', c: 'x\0', d: '', e: '\0'.repeat(6) }

test('each skipped file is named at its turn, and counts in `total`', async () => {
  const cwd = tree(FILES)
  for (const call of [readGlob, readGlobSync]) {
    for (const more of [
      {},
      { read: false },
      { read: 'matter' },
      { hash: 'xxh3', fsStats: true },
      { readAhead: 0 },
    ]) {
      const seen = []
      const onSkip = (path, reason) => seen.push(`${path} ${reason}`)
      const files = call('*', { cwd, maxSize: 5, skipBinary: true, onSkip, ...more })
      for await (const file of files) {
        seen.push(file.path)
        if (more.fsStats) assert.equal(file.data.stat.size, FILES[file.path].length)
        if (!('read' in more)) assert.equal(String(file), FILES[file.path])
      }
      assert.deepEqual([seen, files.total], [['a', 'b size', 'c binary', 'd', 'e size'], 5])
    }
  }
})

test('each option works alone', () => {
  const cwd = tree(FILES)
  for (const read of [true, false]) {
    assert.deepEqual(pathsOf(readGlobSync('*', { cwd, read, maxSize: 0 })), ['d'])
    assert.deepEqual(pathsOf(readGlobSync('*', { cwd, read, maxSize: Infinity })), Object.keys(FILES))
    assert.deepEqual(pathsOf(readGlobSync('*', { cwd, read, skipBinary: true })), ['a', 'b', 'd'])
  }
})

test('`skipBinary` skips what git calls binary, and reads the others whole', needs('git'), () => {
  const contents = some(200 * SCALE, 200 * SCALE, () => {
    const bytes = Buffer.alloc(pick([1, 100, 7999, 8000, 8001, 20_000]), pick(['a\n', 'é', '\x01\x7f']))
    if (!oneIn(4)) bytes[oneIn(2) ? below(bytes.length) : 7997 + below(6)] = 0
    return bytes
  })
  const cwd = tree(contents.map((bytes, at) => [`${at}.txt`, bytes]))
  git(cwd, 'init', '--quiet')
  git(cwd, 'add', '.')
  const binary = git(cwd, 'diff', '--cached', '--numstat').match(/(?<=^-\t-\t).*/gm)
  const skipped = []
  for (const file of readGlobSync('*', { cwd, skipBinary: true, onSkip: (path) => skipped.push(path) }))
    assert(file.value.equals(contents[file.stem]))
  assert.deepEqual(skipped, binary)
})

test('UTF-16 and UTF-32 are text where a BOM or `encoding` says so', () => {
  const wide = (text) => Buffer.from(text, 'utf16le')
  for (const [bytes, encoding, isText] of [
    [wide('\ufeffa'), undefined, true],
    [wide('\ufeffa').swap16(), 'utf8', true],
    [Buffer.of(0, 0, 0xfe, 0xff, 0, 0, 0, 97), undefined, true],
    [wide('a'), 'utf16le', true],
    [Buffer.of(97, 0, 0, 0), 'utf32le', true],
    [wide('a'), 'utf8', false],
    [Buffer.from('\ufeffa\0'), 'utf16le', false],
  ])
    assert.equal(found(bytes, { encoding, skipBinary: true }) !== undefined, isText)
})

test('a skipped file is not read, so it cannot be too large', needs('proc'), () => {
  const cwd = tree({ sparse: '' })
  fs.truncateSync(`${cwd}/sparse`, 2 ** 31 + 1)
  for (const options of [{ maxSize: 1e6 }, { skipBinary: true, hash: 'sha256' }])
    assert.deepEqual(pathsOf(readGlobSync('*', { cwd, ...options })), [])
})

test('`maxSize` holds for a file that is longer than its size says', needs('proc'), () => {
  assert.deepEqual(pathsOf(readGlobSync('/proc/self/status', { maxSize: 10 })), [])
})

test('a file is judged as it is at its turn, and `read()` skips nothing', () => {
  const cwd = tree({ a: '1', b: '123456', c: '1' })
  const seen = []
  for (const file of readGlobSync('*', { cwd, maxSize: 5, skipBinary: true })) {
    seen.push(file.path)
    if (file.path !== 'a') continue
    for (const [path, value] of Object.entries({ b: '1', c: '\0', a: '\0'.repeat(6) }))
      Object.assign(file, { path, value }).writeSync()
    assert.equal(file.readSync().length, 6)
  }
  assert.deepEqual(seen, ['a', 'b'])
})

test('changes list a skipped file, their `files()` skips it, and a commit accepts it', async () => {
  const skipped = []
  const options = {
    cwd: tree(FILES),
    snapshot: '.snapshot',
    maxSize: 5,
    onSkip: (path) => skipped.push(path),
  }
  const changes = await readChanges('*', options)
  assert.deepEqual(changes.added, Object.keys(FILES))
  assert.deepEqual(
    [pathsOf(await changes.files().toArray()), skipped],
    [
      ['a', 'c', 'd'],
      ['b', 'e'],
    ],
  )
  await changes.commit()
  fs.writeFileSync(`${options.cwd}/b`, '1')
  const next = await readChanges('*', options)
  assert.deepEqual([next.added, next.changed, pathsOf(await next.files().toArray())], [[], ['b'], ['b']])
})

test('a build refuses these options', async () => {
  for (const [name, value] of Object.entries({ maxSize: 0, skipBinary: true, onSkip() {} })) {
    const options = { cwd: tree(), outDir: 'dist', snapshot: '.snapshot', build() {}, [name]: value }
    const expected = { name: 'TypeError', message: new RegExp(`\`${name}\`.*read: false`) }
    await assert.rejects(buildGlob('src/*', options), expected)
    await assert.rejects(async () => watchBuild('src/*', options).next(), expected)
  }
})
