import assert from 'node:assert/strict'
import fs from 'node:fs'
import { test } from 'node:test'
import { File } from '@org/glob-reader'
import { found, onDisk } from '../support/tree.mjs'

const strip = { encoding: 'utf8', stripMatter: true }
const matter = true

// oxfmt-ignore
const ROWS = [
  ['---\na: 1 # c\n\n# end\n---', (it) => Object.assign(it, { a: 2, b: ['x'], c: { d: 'yes' } }), '---\na: 2 # c\nb:\n  - x\nc:\n  d: "yes"\n\n# end\n---'],
  ["---\na: 'x'\nb: \"x\"\nc: x\n---", (it) => Object.assign(it, { a: "it's", b: 'y', c: '12:30' }), "---\na: 'it''s'\nb: \"y\"\nc: \"12:30\"\n---"],
  ['---\nt:\n- a # A\n# about b\n- b\n- c # C\n---', ({ t }) => t.splice(1, 1) && t.push('d'), '---\nt:\n- a # A\n# about b\n- c # C\n- d\n---'],
  ["---\nt:\n  - 'b' # B\n  - a\n---", ({ t }) => t.sort(), "---\nt:\n  - a\n  - 'b' # B\n---"],
  ['---\nt: [a,b]\nu: ["a"]\nv: []\n---', (it) => Object.values(it).map((list) => list.push('c')), '---\nt: [a,b,c]\nu: ["a", "c"]\nv: [c]\n---'],
  ['---\nl:\n  - n: 1 # one\n    k: x\n  - n: 2 # two\n    k: y\n---', ({ l }) => l.shift() && (l[0].k = 'z'), '---\nl:\n  - n: 2 # two\n    k: z\n---'],
  ['---\na: |\n  one\n  two\nb: >-\n  x\n---', (it) => Object.assign(it, { a: 'one\n---\n', b: 'y z' }), '---\na: |\n  one\n  ---\nb: >-\n  y z\n---'],
  ['---\na: 1\nb:\nc: 3\n---', (it) => Object.assign(it, { a: undefined, b: new Date(0), c: '2024-01-02' }), '---\nb: 1970-01-01T00:00:00.000Z\nc: 2024-01-02\n---'],
  ['---\na: &x [1]\nb: *x\nc: !!set {p}\n---', (it) => it.b.push(2), '---\na: &x [1]\nb:\n  - 1\n  - 2\nc: !!set {p}\n---'],
  ['+++\na = 1.0\nd = 2024-01-02\n\n[t]\nx = 1\n+++', (it) => Object.assign(it, { a: 2, d: '2025-01-02', n: 'x', t: { x: 1, y: [] } }), '+++\na = 2.0\nd = 2025-01-02\nn = "x"\n\n[t]\nx = 1\ny = []\n+++'],
  ['+++\nt = [\n  "a", # A\n]\n\n[[p]]\nn = 1\n+++', (it) => it.t.push('b') && it.p.push({ n: 2 }), '+++\nt = [\n  "a", # A\n  "b",\n]\n\n[[p]]\nn = 1\n\n[[p]]\nn = 2\n+++'],
  ['{\n\t"a": 1.50\n}', (it) => (it.b = [1]), '{\n\t"a": 1.50,\n\t"b": [1]\n}'],
  ['{\n  "a": 1\n}', (it) => delete it.a, '{\n}'],
]

test('only what was changed changes', () => {
  for (const [before, edit, after] of ROWS) {
    for (const options of [strip, {}]) {
      const file = found(`${before}\nbody`, options)
      const { value } = file
      edit(file.data.matter)
      assert.equal(file.stringify(), `${after}\nbody`)
      for (const _ of [1, 2]) file.writeSync({ matter })
      assert.deepEqual([String(onDisk(file)), file.value], [`${after}\nbody`, value])
    }
  }
})

test('the encoding and the BOM stay, for text and for Buffers', () => {
  const text = (title) => `\ufeff---\r\ntitle: ${title}\r\n---\r\né`
  for (const bom of ['utf8', 'utf16le']) {
    for (const options of [
      {},
      { stripMatter: true },
      strip,
      { encoding: 'utf8' },
      { ...strip, encoding: 'base64' },
    ]) {
      const file = found(Buffer.from(text('é'), bom), options)
      file.data.matter.title = '日'
      file.writeSync({ matter })
      assert.deepEqual(onDisk(file), Buffer.from(text('日'), bom))
    }
  }
})

test('a file without a block gets one in YAML, unless there is nothing to put in it', () => {
  const file = found('a\r\nb', strip)
  assert.equal(file.stringify(), 'a\r\nb')
  file.data.matter.title = 'T'
  assert.equal(file.stringify(), '---\r\ntitle: T\r\n---\r\na\r\nb')
  assert.equal(new File({ value: '', data: { matter: { a: 1 } } }).stringify(), '---\na: 1\n---\n')
})

test('a body that starts like a block is no block, and a block is never doubled', () => {
  for (const body of ['---\nb: 2\n---\nx', 'x']) {
    const text = `+++\na = 1\n+++\n${body}`
    const file = found(text, strip)
    file.writeSync()
    file.value = file.stringify()
    assert.deepEqual([String(onDisk(file)), file.value, file.stringify()], [text, text, text])
  }
})

test('a stripped block in a new form is put back in its source, and a plain one dropped with a warning', () => {
  for (const options of [strip, { stripMatter: true }]) {
    const file = found('+++\na = 1\n+++\nold', options)
    const written = (value, more) => (Object.assign(file, { value }).writeSync(more), String(onDisk(file)))
    file.data.matter.a = 2
    assert.equal(written('new'), '+++\na = 1\n+++\nnew')
    assert.equal(written('new', { matter }), '+++\na = 2\n+++\nnew')
    assert.equal(written('newer'), '+++\na = 2\n+++\nnewer')
    new File(structuredClone(file)).writeSync()
    assert.equal(String(onDisk(file)), '+++\na = 2\n+++\nnewer')
    assert.equal(written('---\nb: 1\n---\n'), '---\nb: 1\n---\n')
    assert.equal(written('bare', { matter: false }), 'bare')
    file.path = 'elsewhere'
    assert.deepEqual([written('body'), file.messages], ['body', []])
  }
  for (const [options, warnings] of [
    [{}, ['matter']],
    [{ matter: false }, []],
  ]) {
    const file = found('---\na: 1\n---\nbody', strip)
    for (const _ of [1, 2]) file.writeSync(options)
    assert.deepEqual([String(onDisk(file)), file.messages.map(({ ruleId }) => ruleId)], ['body', warnings])
  }
})

test('what would not read back is refused by its key, and nothing is written', () => {
  const circle = {}
  Object.assign(circle, { a: circle, b: circle })
  for (const [text, edit, message] of [
    ['+++\na = [1]\n+++', (it) => it.a.push(null), /`data.matter.a.1` is null.*TOML/],
    ['{\n}', (it) => (it.n = NaN), /`data.matter.n` is NaN.*JSON/],
    ['---\n---', (it) => (it.a = { s: new Set() }), /`data.matter.a.s` is of the type Set/],
    ['---\n---', (it) => (it.a = '\ud83d'), /`data.matter.a` is text with half/],
    ['---\n---', (it) => (it.a = circle), /`data.matter.a.a` is a value that holds itself/],
    ['---\ns: !!set {a}\n---', (it) => it.s.add('b'), /`data.matter.s`/],
    ['---\na: &x 1\nb: *x\n---', (it) => (it.a = 2), /`data.matter.b` would not read back/],
    ['---\na: &x 1\nb: *x\n---', (it) => delete it.a, /`data.matter.a` would not read back/],
  ]) {
    const file = found(text, strip)
    edit(file.data.matter)
    for (const call of [() => file.stringify(), () => file.writeSync({ matter })])
      assert.throws(call, { code: 'ERR_LOSSY_WRITE', message, path: file.absolutePath })
    assert.equal(String(onDisk(file)), text)
  }
})

test("data.matter has to stand for the file's block, and the file to be unchanged", () => {
  const text = '---\na: 1\n---\n'
  const invalid = found('---\na: b: c\n---\n')
  invalid.data.matter = {}
  const clone = new File(structuredClone(found(text, strip)))
  for (const file of [found(text, { read: false }), found(text, { matter: false }), invalid, clone])
    assert.throws(() => file.writeSync({ matter }), {
      code: 'ERR_LOSSY_WRITE',
      message: /`data.matter` (cannot replace|was not parsed from)/,
    })
  const file = found(text)
  fs.appendFileSync(file.absolutePath, 'more')
  assert.throws(() => file.writeSync({ matter }), { code: 'ERR_SOURCE_CHANGED' })
  file.writeSync({ matter, checkSource: false })
})

test('items that are edited and moved at once keep their comments', () => {
  const file = found('---\nt:\n- B # bee\n- A # ay\n---\n')
  file.data.matter.t = file.data.matter.t.map((tag) => tag.toLowerCase()).sort()
  assert.equal(file.stringify(), '---\nt:\n- a # ay\n- b # bee\n---\n')
})

test('a slide that trimming brings to the top stays part of the body', () => {
  const file = found('---\na: 1\n---\n\n---\nlayout: two\n---\nB', strip)
  file.value = file.value.trimStart()
  assert.equal(file.stringify(), '---\na: 1\n---\n---\nlayout: two\n---\nB')
})

test('programs that knew TOML as plain text keep it when they move a file, or strip a value of their own', () => {
  const text = '+++\na = 1\n+++\nB'
  const file = found(text, strip)
  const original = new File(file)
  file.stem = 'moved'
  file.writeSync()
  original.removeSync()
  const own = new File({ cwd: file.cwd, path: 'moved.md', value: text, stripMatter: true })
  own.writeSync()
  Object.assign(own, { path: 'body.md' }).writeSync()
  assert.deepEqual([String(onDisk(file)), String(onDisk(own))], [text, 'B'])
})
