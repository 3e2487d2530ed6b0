import assert from 'node:assert/strict'
import { createHash } from 'node:crypto'
import fs from 'node:fs'
import { test } from 'node:test'
import { setTimeout } from 'node:timers/promises'
import { readGlob, readGlobSync } from '@org/glob-reader'
import { needs } from '../support/abilities.mjs'
import { found, tree } from '../support/tree.mjs'

const numbered = (count, content) =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [String(at).padStart(5, '0'), content(at)]))

for (const read of [readGlob, readGlobSync]) {
  test(`${read.name}: files of every size come whole`, async () => {
    const sizes = [0, 1, 7, 4096, 65535, 65536, 65537, 600_000, 3, 5_000_000, 0, 9]
    const contents = numbered(sizes.length, (at) => Buffer.alloc(sizes[at], `${at}é`))
    const cwd = tree(contents)
    for (const readAhead of [undefined, 0, 100_000]) {
      const files = await read('*', { cwd, readAhead }).toArray()
      assert.deepEqual(
        files.map((file) => file.value),
        Object.values(contents),
      )
      for (const { value } of files) assert.ok(value.buffer.byteLength <= value.length + 65536)
    }
  })

  test(`${read.name}: the loop never meets its own output, and skips what vanished`, async () => {
    const cwd = tree(['a', 'b', 'd'])
    const seen = []
    for await (const file of read('*', { cwd, readAhead: 0, encoding: 'utf8' })) {
      seen.push(file.value)
      fs.rmSync(`${cwd}/b`, { force: true })
      fs.writeFileSync(`${cwd}/c`, 'new')
      fs.writeFileSync(`${cwd}/d`, 'edited')
    }
    assert.deepEqual(seen, ['a', 'edited'])
  })

  test(`${read.name}: what the loop wrote or removed is read again at its turn`, needs('links'), async () => {
    const cwd = tree(['a', 'b', 'c', 'd', 'e -> b', 'f'])
    const seen = []
    for await (const file of read('*', { cwd, encoding: 'utf8' })) {
      seen.push(file.value)
      if (file.path !== 'a') continue
      file.rename('b')
      await file.write()
      file.rename('c')
      file.removeSync()
      file.rename('d')
      await file.append('+')
    }
    assert.deepEqual(seen, ['a', 'a', 'd+', 'a', 'f'])
  })

  test(`${read.name}: no more than readAhead is read ahead`, async () => {
    const cwd = tree(numbered(200, () => 'o'.repeat(10_000)))
    const files = read('*', { cwd, readAhead: 100_000, encoding: 'utf8' })
    await files.next()
    await setTimeout(50)
    for (const name of fs.readdirSync(cwd)) fs.writeFileSync(`${cwd}/${name}`, 'new')
    const rest = await files.toArray()
    assert.equal(rest.length, 199)
    assert.ok(rest.filter((file) => file.value !== 'new').length <= 10)
  })
}

test("sort: 'none' yields before the walk is over", async () => {
  const cwd = tree(Array.from({ length: 12_000 }, (_, at) => [`${at % 60}/${at}`, '']))
  const files = readGlob('**', { cwd, sort: 'none', dry: true, readAhead: 1000 })
  await files.next()
  await setTimeout(50)
  assert.equal(files.total, undefined)
  assert.equal((await files.toArray()).length, 11_999)
  assert.equal(files.total, 12_000)
})

test('changing or transferring one Buffer harms no other', () => {
  const [first, second] = readGlobSync('*', { cwd: tree({ a: 'aaa', b: 'bbb' }) })
  first.value.fill(0)
  try {
    structuredClone(first.value, { transfer: [first.value.buffer] })
  } catch (error) {
    assert.equal(error.name, 'DataCloneError')
  }
  assert.equal(String(second), 'bbb')
})

test('data has the stats that Node gives, or none', () => {
  const file = found('text', { fsStats: true })
  assert.deepEqual(file.data.stat, fs.statSync(file.absolutePath))
  assert.deepEqual(file.data.stat.mtime, fs.statSync(file.absolutePath).mtime)
  assert.ok(file.data.stat.isFile())
  assert.deepEqual(found('text').data, { stat: {}, matter: {} })
})

test('the hash is that of the bytes on disk', () => {
  const bytes = Buffer.from(`\ufeff---\na: 1\n---\n${'x'.repeat(100_000)}`)
  for (const options of [{}, { encoding: 'utf8', stripMatter: true }, { read: false }]) {
    assert.equal(
      found(bytes, { hash: 'sha256', ...options }).data.hash,
      createHash('sha256').update(bytes).digest('hex'),
    )
    assert.equal(
      found(bytes, { hash: 'xxh3', ...options }).data.hash,
      found(bytes, { hash: 'xxh3' }).data.hash,
    )
    assert.equal(found('', { hash: 'xxh3', ...options }).data.hash, '2d06800538d394c2')
  }
})

test('dry and read: false leave the file unread', async () => {
  const dry = found('---\na: 1\n---\n', { dry: true, fsStats: true, hash: 'xxh3' })
  assert.deepEqual(
    [dry.value, dry.bytes, dry.size, dry.dry, dry.data],
    ['', 0, '0B', true, { stat: {}, matter: {} }],
  )
  const lazy = found('---\na: 1\n---\nx', { read: false, encoding: 'utf8', stripMatter: true })
  assert.equal(lazy.value, undefined)
  lazy.rename('elsewhere')
  assert.equal(await lazy.read(), 'x')
  assert.deepEqual([lazy.value, lazy.data.matter], ['x', { a: 1 }])
  assert.deepEqual(lazy.readSync(null), Buffer.from('x'))
  fs.rmSync(`${lazy.cwd}/a.md`)
  await assert.rejects(lazy.read(), { code: 'ENOENT', syscall: 'open' })
})

test("root is the pattern's literal base", () => {
  const cwd = tree(['src/blog/a.md'])
  for (const [pattern, options, root, relative] of [
    ['src/**/*.md', {}, 'src', 'blog/a.md'],
    ['./src/*/*.{md,txt}', {}, './src', 'blog/a.md'],
    ['src/blog/a.md', {}, 'src/blog', 'a.md'],
    ['{docs,src}/**', {}, '.', 'src/blog/a.md'],
    ['src/{blog,x}/a.md', { absolute: true }, 'src', 'blog/a.md'],
    ['SRC/**', { caseSensitiveMatch: false }, 'src', 'blog/a.md'],
    ['src', { expandDirectories: true }, 'src', 'blog/a.md'],
    [`${cwd}/src/**`, {}, `${cwd}/src`, 'blog/a.md'],
    ['**', { root: 'src/blog' }, 'src/blog', 'a.md'],
  ]) {
    const [file] = readGlobSync(pattern, { cwd, ...options })
    assert.deepEqual(
      [file.root, file.relative, file.absolutePath],
      [root, relative, `${cwd}/src/blog/a.md`],
      pattern,
    )
  }
})
