import assert from 'node:assert/strict'
import { text } from 'node:stream/consumers'
import { pipeline } from 'node:stream/promises'
import { test } from 'node:test'
import { pathToFileURL } from 'node:url'
import { inspect } from 'node:util'
import { File, readGlobSync } from '@org/glob-reader'
import rehypeStringify from 'rehype-stringify'
import remarkParse from 'remark-parse'
import remarkRehype from 'remark-rehype'
import { unified } from 'unified'
import { VFile } from 'vfile'
import { found, onDisk, tree } from '../support/tree.mjs'

test("the constructor's forms", () => {
  assert.deepEqual(
    { ...new File(null) },
    { cwd: process.cwd(), data: { matter: {} }, history: [], messages: [], dry: false },
  )
  assert.deepEqual(new File('---\na: 1\n---\n').data.matter, { a: 1 })
  assert.equal(String(new File(new Uint8Array([104, 105]))), 'hi')
  assert.equal(new File(pathToFileURL('a.md')).basename, 'a.md')
  const file = new File({
    extname: '.txt',
    path: 'a/b.md',
    value: '\ufeff---\né: 1\n---\né',
    stripMatter: true,
    own: 1,
  })
  assert.deepEqual([file.history, file.value, file.bytes, file.own], [['a/b.md', 'a/b.txt'], 'é', 2, 1])
  assert.throws(() => new File(new URL('https://example.com')), { code: 'ERR_INVALID_URL_SCHEME' })
})

test('a copy keeps the front matter, and knows where its source was found', () => {
  const source = found(Buffer.from('\ufeff---\na: 1\n---\n---\nb: 2\n---\n', 'utf16le'), {
    encoding: 'utf8',
    stripMatter: true,
  })
  const copy = new File(source)
  assert.deepEqual([copy.data.matter, copy.history, copy.bom], [{ a: 1 }, ['a.md'], 'utf16le'])
  const unread = Object.assign(new File(found('kept', { dry: true })), { dry: false, path: 'b' })
  unread.writeSync()
  assert.equal(String(onDisk(unread)), 'kept')
})

test('a leading ./ survives, and a failed rename changes nothing', () => {
  const file = new File({ path: './src/foo.md' })
  file.rename({ dirname: './dist', extname: '.html' })
  assert.throws(() => file.rename([{ stem: 'bar' }, { extname: 'no-dot' }]), /must start with/)
  file.rename({ dirname: 'dist' })
  assert.deepEqual(file.history, ['./src/foo.md', './dist/foo.html', 'dist/foo.html'])
})

test('rebase keeps the directories below the root', () => {
  const [file] = readGlobSync('src/**', { cwd: tree(['src/blog/a.md']) })
  file.rebase('./dist')
  file.extname = '.html'
  assert.deepEqual([file.path, file.root, file.relative], ['./dist/blog/a.html', './dist', 'blog/a.html'])
})

test('is() knows stems, RegExps, negations and ./', () => {
  const file = new File({ path: './src/foo.md' })
  for (const check of ['foo', '**/*.md', './src/*', /^src/g, /^src/g, '!bar.md'])
    assert.equal(file.is(check), true, String(check))
  for (const check of ['', '#x', '!foo.md', 'src', /^\./]) assert.equal(file.is(check), false, String(check))
  assert.equal(new File().is('*'), false)
})

test('unified works on the same object, and other tools see its data', async () => {
  const file = found('# Hi', { encoding: 'utf8' })
  assert.equal(await unified().use(remarkParse).use(remarkRehype).use(rehypeStringify).process(file), file)
  for (const seen of [new VFile(file), structuredClone(file)])
    assert.deepEqual([seen.value, seen.history], ['<h1>Hi</h1>', ['a.md']])
  assert.match(inspect(file), /^File \{.*<h1>Hi/s)
})

test('streams read where the file was found and write where it is', async () => {
  const file = found('old', { read: false })
  file.path = 'new/b.md'
  await pipeline(file.createReadStream(), file.createWriteStream())
  file.dry = true
  await pipeline(['lost'], file.createWriteStream())
  assert.deepEqual([String(onDisk(file)), await text(file.createReadStream({ start: 1 }))], ['old', 'ld'])
})

test('a file loads as the module that it is, or else is read', async () => {
  const cwd = tree({
    'a #1.cjs': 'exports.x = 1',
    'b #2.mjs': 'export const x = 2',
    'c.json': '{"x":3}',
    'd/e.js': 'export const x = await 4',
    'd/package.json': '{"type":"module"}',
    'f.txt': 'five',
  })
  const files = readGlobSync(['**', '!d/package.json'], { cwd, read: false, encoding: 'utf8' }).toArray()
  const loaded = []
  for (const file of files) loaded.push(await file.load())
  assert.deepEqual(
    loaded.map((it) => it.x ?? it),
    [1, 2, 3, 4, 'five'],
  )
  assert.deepEqual([files[0].require().x, (await files[2].import()).default.x], [1, 3])
})

test('rebase refuses to leave its directory, and a failed rename takes a rebase back', () => {
  const outside = found('', { root: 'lib' }, 'src/a.md')
  assert.throws(() => outside.rebase('dist'), { code: 'ERR_INVALID_ARG_VALUE', message: /outside `root`/ })
  const file = found('', {}, 'src/a.md')
  assert.throws(() => file.rename([() => file.rebase('dist'), { extname: 'bad' }]))
  assert.deepEqual([outside.path, outside.root, file.path, file.root], ['src/a.md', 'lib', 'src/a.md', 'src'])
})
