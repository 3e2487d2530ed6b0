// `read: 'matter'`: it gives what a whole read gives, and never costs a file its body.

import assert from 'node:assert/strict'
import { createHash } from 'node:crypto'
import fs from 'node:fs'
import { test } from 'node:test'
import { buildGlob, File, readChanges, readGlob, readGlobSync, watchGlob } from '@org/glob-reader'
import { z } from 'zod'
import { needs } from '../support/abilities.mjs'
import { below, oneIn, pick, SCALE } from '../support/random.mjs'
import { found, onDisk, tree } from '../support/tree.mjs'

const ONLY = { read: 'matter' }
const PAGE = '---\ntitle: A # kept\n---\nBody\n'
const text = (file, path) => onDisk(file, path).toString()
const replaceOnDisk = (file, content) => fs.writeFileSync(file.absolutePath, content)

/** `@` is stretched, so that what follows it comes to lie anywhere around the end of a read. */
const FORMS = [
  '---\na: é@\n---\n',
  '---\na: @\n--- \t\n',
  '---\na: @\n----\nb: 1\n---\n',
  '---\na: @\n---x: 1\n---\n',
  '---\na: @\n---',
  '---\na: @\na: 2\n---\n',
  '---\na: @\n...\n',
  '---\na: 1\n...\n@: [\n---\n',
  '---\na: 1\n...\n# @\n---\n',
  '---\n@\n...\n',
  '---\na: @\n',
  '---\n# @\na: 1\n',
  '---\n\n@\n',
  '---\n<<: {a: 2026-01-05}\nb: @\nc: !!set {x}\n---\n',
  '---yaml\na: @\n---\n',
  '---toml\na = "@"\n---\n',
  '---json\n{"a": "@"}\n---\n',
  '---js\n@\n---\n',
  '+++\na = "é@"\n+++\n',
  '+++\na = @\n+++\n',
  '+++\na = "@"\n',
  '~+++\na = 1\n+++\n',
  '~---\na: 1\n---\n',
  '~ ---\na: 1\n---\n',
  '{\n"a": {\n"b": "@"\n}\n}\n',
  '{\n"a": "@",\n}\n',
  '--\na: @\n--\n',
  '—\na: @\nprose\n—\n',
  '@',
  '~',
]
const BODIES = ['', 'Text\n', '\n---\nb: 1\n---\n', '...\n+++\n}\n', 'Line\n'.repeat(1500)]

function utf32(string, write) {
  const bytes = Buffer.alloc(4 * string.length)
  for (let at = 0; at < string.length; at++) bytes[write](string.charCodeAt(at), 4 * at)
  return bytes
}

/** The bytes of a code unit, and how to encode. */
const ENCODINGS = {
  utf8: [1, (string) => Buffer.from(string)],
  'windows-1252': [1, (string) => Buffer.from(string.replaceAll('—', '\x97'), 'latin1')],
  utf16le: [2, (string) => Buffer.from(string, 'utf16le')],
  utf16be: [2, (string) => Buffer.from(string, 'utf16le').swap16()],
  utf32le: [4, (string) => utf32(string, 'writeUInt32LE')],
  utf32be: [4, (string) => utf32(string, 'writeUInt32BE')],
}

function randomPage(form, encoding, hasBom) {
  const [unit, encode] = ENCODINGS[encoding]
  const start = (hasBom ? '\ufeff' : '') + form.replaceAll('\n', pick(['\n', '\r\n', '\r']))
  // Reads end at these sizes, the second with `skipBinary`.
  const edge = oneIn(8) ? below(5000) : pick([4096, 4096, 8000, 16_384])
  const length = Math.max(1, Math.round((edge - encode(start).length) / unit) + below(24) - 6)
  return encode(start.replace('@', 'x'.repeat(length)).replace('~', '\n'.repeat(length)) + pick(BODIES))
}

function matterOf(file) {
  const messages = file.messages.map(({ reason, line, column, fatal, ruleId }) => [
    reason,
    line,
    column,
    fatal,
    ruleId,
  ])
  const { raw, language } = file.splitMatter()
  const isInvalid = file.messages.some(({ fatal }) => fatal)
  return {
    path: file.path,
    messages,
    raw,
    language,
    body: file.locate(),
    data: isInvalid || file.data.matter,
  }
}

for (const encoding of Object.keys(ENCODINGS)) {
  test(`in ${encoding} it gives the data and messages of a whole read, wherever the front matter ends`, async () => {
    const schema = z.object({ a: z.string().default('none') })
    for (const hasBom of encoding === 'windows-1252' ? [false] : [true, false]) {
      const pages = FORMS.flatMap((form) => Array(6 * SCALE).fill(form)).map((form, at) => [
        `${at}.${oneIn(5) ? 'txt' : 'md'}`,
        randomPage(form, encoding, hasBom),
      ])
      const common = { cwd: tree(pages), encoding: hasBom ? pick([undefined, 'utf8', 'hex']) : encoding }
      for (const more of [{}, { schema, skipBinary: true }, { dates: true, mergeKeys: true }]) {
        const whole = readGlobSync('*', { ...common, ...more }).toArray()
        const files = await readGlob('*', { ...common, ...more, ...ONLY }).toArray()
        assert.equal(files.length, pages.length)
        assert(files.every((file) => file.value === undefined))
        files.forEach((file, at) => assert.deepEqual(matterOf(file), matterOf(whole[at])))
      }
    }
  })
}

test('it warns of a wrong encoding where the start of the file shows it', () => {
  for (const bytes of [Buffer.from(PAGE, 'utf16le'), Buffer.from('---\na: é\n---\n', 'latin1')]) {
    const [file, whole] = [ONLY, {}].map((more) => found(bytes, { encoding: 'utf8', ...more }))
    assert.equal(file.messages[0].ruleId, 'encoding')
    assert.deepEqual(matterOf(file), matterOf(whole))
  }
})

test('it reads only the start of a file', needs('proc'), () => {
  const cwd = tree({ 'a.md': PAGE + 'x'.repeat(1 << 22), 'b.md': 'x'.repeat(1 << 22) })
  const bytesRead = () => Number(/rchar: (\d+)/.exec(fs.readFileSync('/proc/self/io', 'utf8'))[1])
  const before = bytesRead()
  assert.equal(readGlobSync('*', { cwd, ...ONLY }).toArray().length, 2)
  assert(bytesRead() - before < 1 << 16)
})

test('`hash` covers the whole file', () => {
  for (const content of [PAGE, PAGE + 'x'.repeat(50_000)])
    assert.equal(
      found(content, { ...ONLY, hash: 'sha256' }).data.hash,
      createHash('sha256').update(content).digest('hex'),
    )
})

test('it contradicts `matter: false`', () => {
  assert.throws(() => found(PAGE, { ...ONLY, matter: false }), { code: 'ERR_INVALID_ARG_VALUE' })
})

test('a plain write copies the file, and `stringify()` needs a `read()`', () => {
  const file = found(PAGE, { ...ONLY, encoding: 'utf8', stripMatter: true })
  file.data.matter.title = 'B'
  file.writeSync()
  file.path = 'b.md'
  file.writeSync({ matter: false })
  assert.deepEqual([text(file, 'a.md'), text(file), file.messages], [PAGE, PAGE, []])
  assert.throws(() => file.stringify(), { code: 'ERR_LOSSY_WRITE' })
  file.value = 'Assigned'
  assert.throws(() => file.stringify(), { code: 'ERR_LOSSY_WRITE' })
})

test('`read()` keeps edits, and takes the body as it is now', async () => {
  let count = 0
  const schema = z.object({ title: z.string(), id: z.number().default(() => count++) })
  for (const more of [{}, { stripMatter: true }, { schema }]) {
    const file = found(PAGE, { ...ONLY, encoding: 'utf8', ...more })
    const { matter } = file.data
    matter.title = 'B'
    replaceOnDisk(file, `${PAGE}More\n`)
    assert.equal(await file.read(), more.stripMatter ? 'Body\nMore\n' : `${PAGE}More\n`)
    assert.equal(file.data.matter, matter)
    file.value += 'Footer\n'
    await file.write({ matter: true })
    assert.equal(text(file), '---\ntitle: B # kept\n---\nBody\nMore\nFooter\n')
  }
})

test('`write({ matter: true })` loads the rest, and can be repeated', async () => {
  for (const [content, one, two] of [
    [PAGE, '---\ntitle: A # kept\nk: 1\n---\nBody\n', '---\ntitle: A # kept\nk: 2\n---\nBody\n'],
    ['Body', '---\nk: 1\n---\nBody', '---\nk: 2\n---\nBody'],
    ['+++\r\n+++', '+++\r\nk = 1\r\n+++', '+++\r\nk = 2\r\n+++'],
  ]) {
    const file = found(content, { ...ONLY, encoding: 'utf8', stripMatter: true })
    file.data.matter.k = 1
    file.writeSync({ matter: true })
    assert.equal(text(file), one)
    const writes = [3, 2].map((n) => ((file.data.matter.k = n), file.write({ matter: true })))
    await Promise.all(writes)
    assert.equal(text(file), two)
    delete file.data.matter.k
    await file.write({ matter: true })
    assert.deepEqual([text(file), file.value], [content, undefined])
  }
})

test('such a write keeps the bytes of the body, in any encoding', () => {
  for (const [encoding, [, encode]] of Object.entries(ENCODINGS)) {
    for (const bom of encoding === 'windows-1252' ? [''] : ['', '\ufeff']) {
      for (const head of ['', '---\na: ü\n---\n']) {
        const body = Buffer.concat([encode('Bödy'), Buffer.of(0xff, 0xdc, 0xdc, 0xff)])
        const file = found(Buffer.concat([encode(bom + head), body]), {
          ...ONLY,
          encoding: bom ? null : encoding,
        })
        for (const a of ['é', 'è']) {
          file.data.matter.a = a
          file.writeSync({ matter: true })
          assert.deepEqual(onDisk(file), Buffer.concat([encode(`${bom}---\na: ${a}\n---\n`), body]))
        }
      }
    }
  }
})

test('such a write to another path leaves the source, and keeps it private', needs('modes'), () => {
  const file = found(PAGE, ONLY)
  fs.chmodSync(file.absolutePath, 0o600)
  for (const title of ['B', 'C']) {
    file.data.matter.title = title
    file.path = `${title}.md`
    file.writeSync({ matter: true })
    assert.deepEqual([text(file, 'a.md'), text(file)], [PAGE, PAGE.replace('A', title)])
    assert.equal(fs.statSync(file.absolutePath).mode & 0o777, 0o600)
  }
})

test('such a write is refused where it would be after a whole read', () => {
  for (const content of ['---\na: [\n---\nBody', 'title: A\n---\nBody', '--\na: 1\n--\nBody']) {
    const file = found(content, ONLY)
    file.data.matter = { k: 1 }
    assert.throws(() => file.writeSync({ matter: true }), { code: 'ERR_LOSSY_WRITE' })
    assert.equal(text(file), content)
  }
})

const CHANGED = '---\ntitle: Theirs\n---\nNew body\n'

test('edits fail with ERR_SOURCE_CHANGED if the front matter on disk has changed', async () => {
  for (const [before, after] of [
    [PAGE, CHANGED],
    [PAGE, 'Body\n'],
    ['Body\n', CHANGED],
  ]) {
    const file = found(before, ONLY)
    file.data.matter.k = 1
    replaceOnDisk(file, after)
    const expected = { code: 'ERR_SOURCE_CHANGED', path: file.absolutePath }
    await assert.rejects(file.read(), expected)
    await assert.rejects(file.write({ matter: true }), expected)
    assert.deepEqual([text(file), file.value, file.data.matter.k], [after, undefined, 1])
  }
  const file = found(PAGE, ONLY)
  file.data.matter.title = 'Ours'
  replaceOnDisk(file, CHANGED)
  await file.write({ matter: true, checkSource: false })
  assert.equal(text(file), '---\ntitle: Ours # kept\n---\nNew body\n')
  fs.rmSync(file.absolutePath)
  await assert.rejects(file.write({ matter: true }), { code: 'ERR_SOURCE_CHANGED' })
})

test('without unsaved edits, the front matter on disk wins', async () => {
  const [unedited, saved] = [found(PAGE, ONLY), found(PAGE, ONLY)]
  saved.data.matter.k = 1
  for (const file of [unedited, saved]) await file.write({ matter: true })
  for (const file of [unedited, saved]) replaceOnDisk(file, CHANGED)
  await unedited.write({ matter: true })
  for (const file of [unedited, saved]) {
    await file.read()
    assert.deepEqual([text(file), file.data.matter], [CHANGED, { title: 'Theirs' }])
  }
})

test("its own write is no change of the source to a File's `read()`", async () => {
  const file = found(PAGE, ONLY)
  file.data.matter.title = 'B'
  void file.write({ matter: true })
  file.data.matter.title = 'C'
  await file.read()
  await file.write({ matter: true })
  assert.equal(text(file), PAGE.replace('A', 'C'))
})

test('an assigned value never replaces a body that was not read', async () => {
  const ways = {
    itself: (file) => file,
    'a copy': (file) => new File(file),
    'a spread': (file) => new File({ ...file }),
    'a clone': (file) => new File(structuredClone(file)),
    'another spelling': (file) => Object.assign(file, { path: './x/../a.md' }),
    'after a move': (file) => ((file.path = 'b.md'), file.moveSync(), file),
    'after a write': (file) => (file.writeSync({ matter: true }), file),
    'during a read': (file) => (void file.read(), file),
  }
  for (const [name, prepare] of Object.entries(ways)) {
    for (const options of [{}, { matter: true }, { matter: false }, { checkSource: false, atomic: false }]) {
      const file = prepare(found(PAGE, { ...ONLY, encoding: 'utf8' }))
      file.value += 'Footer'
      await assert.rejects(file.write(options), { code: 'ERR_LOSSY_WRITE', message: /only its front/ }, name)
      assert.equal(text(file), PAGE)
    }
  }
  const file = Object.assign(found(PAGE, ONLY), { path: 'a.json', value: '{}' })
  file.writeSync()
  assert.deepEqual([text(file), text(file, 'a.md')], ['{}', PAGE])
})

const LONG = PAGE + 'x'.repeat(10_000)

test('`readChanges` and `watchGlob` track the whole file', async () => {
  const options = { cwd: tree({ 'a.md': LONG }), snapshot: '.snapshot', ...ONLY }
  const titlesIn = async (changes) =>
    (await changes.files().toArray()).map((it) => [it.data.matter.title, it.value])
  const next = async () => {
    const changes = await readChanges('*.md', options)
    const titles = await titlesIn(changes)
    await changes.commit()
    return titles
  }
  assert.deepEqual([await next(), await next()], [[['A', undefined]], []])
  fs.appendFileSync(`${options.cwd}/a.md`, 'y')
  assert.deepEqual([await next(), await next()], [[['A', undefined]], []])
  fs.appendFileSync(`${options.cwd}/a.md`, 'z')
  for await (const changes of watchGlob('*.md', options)) {
    assert.deepEqual([changes.changed, await titlesIn(changes)], [['a.md'], [['A', undefined]]])
    break
  }
})

test('its own write is no change to the next `readChanges`', async () => {
  const options = { cwd: tree({ 'a.md': LONG }), snapshot: '.snapshot', ...ONLY }
  const changes = await readChanges('*.md', options)
  for await (const file of changes.files()) {
    file.data.matter.title = 'B'
    await file.write({ matter: true })
  }
  await changes.commit()
  assert.deepEqual((await readChanges('*.md', options)).changed, [])
  assert.equal(fs.readFileSync(`${options.cwd}/a.md`, 'utf8'), LONG.replace('A', 'B'))
})

test('a build gets the front matter, and is due when the body changes', async () => {
  const cwd = tree({ 'src/a.md': LONG })
  const run = () =>
    buildGlob('src/*.md', {
      cwd,
      outDir: 'dist',
      snapshot: '.snapshot',
      ...ONLY,
      async build(file) {
        file.data.matter.title += '!'
        file.rebase('dist')
        await file.write({ matter: true })
        return [file.data.matter.title, typeof file.value]
      },
    })
  assert.deepEqual((await run()).results.get('src/a.md'), ['A!', 'undefined'])
  assert.deepEqual((await run()).built, [])
  fs.appendFileSync(`${cwd}/src/a.md`, 'y')
  assert.deepEqual((await run()).written, ['dist/a.md'])
  assert.equal(fs.readFileSync(`${cwd}/dist/a.md`, 'utf8'), `${LONG.replace('A', 'A!')}y`)
})
