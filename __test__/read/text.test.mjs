import assert from 'node:assert/strict'
import fs from 'node:fs'
import { test } from 'node:test'
import { File, readGlobSync } from '@org/glob-reader'
import { below, oneIn, pick, SCALE, some } from '../support/random.mjs'
import { found, onDisk, tree } from '../support/tree.mjs'

function utf32le(text) {
  const bytes = Buffer.alloc(4 * [...text].length)
  for (const [at, char] of [...text].entries()) bytes.writeUInt32LE(char.codePointAt(0), 4 * at)
  return bytes
}

const ENCODERS = {
  utf8: (text) => Buffer.from(text),
  utf16le: (text) => Buffer.from(text, 'utf16le'),
  utf16be: (text) => Buffer.from(text, 'utf16le').swap16(),
  utf32le,
  utf32be: (text) => utf32le(text).swap32(),
}

for (const [bom, encode] of Object.entries(ENCODERS)) {
  test(`${bom} with a BOM reads as a clean file, whatever ends its lines`, () => {
    for (const end of ['\n', '\r\n', '\r']) {
      // U+0A0D and U+2D0A hold the bytes of line breaks and of a dash.
      const [block, body] = [
        ['--- \t', 'title: é😀\u0a0d\u2d0a', 'text: |', '  a', '  b', '---  ', ''].join(end),
        `body é${end}`,
      ]
      const bytes = encode(`\ufeff${block}${body}`)
      const matter = { title: 'é😀\u0a0d\u2d0a', text: 'a\nb\n' }
      const text = found(bytes, { encoding: 'utf8' })
      assert.deepEqual(
        [text.value, text.data.matter, text.encoding, text.bom, text.messages],
        [block + body, matter, bom, bom, []],
      )
      assert.equal(found(bytes, { encoding: 'utf8', stripMatter: true }).value, body)
      for (const buffer of [
        found(bytes, { stripMatter: true }),
        new File({ value: bytes, stripMatter: true }),
      ]) {
        assert.deepEqual(
          [buffer.value, String(buffer), buffer.data.matter],
          [encode(bom === 'utf8' ? body : `\ufeff${body}`), body, matter],
        )
      }
    }
  })
}

test("Buffer's encodings give what Buffer gives", () => {
  const bytes = Buffer.from('\u0080héllo wörld!')
  for (const encoding of ['hex', 'base64', 'base64url', 'latin1', 'binary', 'utf-8']) {
    assert.equal(found(bytes, { encoding }).value, bytes.toString(encoding))
    assert.equal(new File(bytes).toString(encoding), bytes.toString(encoding))
  }
})

test('a legacy code page is read by its label, and warned about without one', () => {
  const bytes = Buffer.from('---\ntitle: caf\xe9\n---\n\x80', 'latin1')
  const labelled = found(bytes, { encoding: 'windows-1252', stripMatter: true })
  assert.deepEqual([labelled.value, labelled.data.matter, labelled.messages], ['€', { title: 'café' }, []])
  assert.equal(found(Buffer.from([0x93, 0xfa]), { encoding: 'shift_jis' }).value, '日')
  for (const options of [{}, { encoding: 'utf8' }, { encoding: 'utf8', stripMatter: true }]) {
    const { data, messages } = found(bytes, options)
    assert.equal(data.matter.title, 'caf\ufffd')
    assert.deepEqual(
      messages.map(({ fatal, line, column }) => [fatal, line, column]),
      [[false, 2, 11]],
    )
    assert.match(messages[0].reason, /not valid UTF-8.*`encoding`/)
  }
  assert.deepEqual(found(Buffer.from([0xff, 0xd8, 0x80])).messages, [])
  assert.match(
    found(Buffer.from('no mark', 'utf16le'), { encoding: 'utf8' }).messages[0].reason,
    /UTF-16 without a BOM/,
  )
})

test('invalid front matter ends no run, is never stripped, and throws where it is used', () => {
  const text = '---\na: 1\nb: [\na: 2\n---\nbody'
  const [bad, good] = readGlobSync('*', {
    cwd: tree({ 'a.md': text.replace('[', '1'), 'b.md': '---\nok: 1\n---' }),
    encoding: 'utf8',
    stripMatter: true,
  })
  assert.deepEqual(good.data.matter, { ok: 1 })
  assert.ok(bad.value.startsWith('---'))
  assert.deepEqual(
    bad.messages.map(({ fatal, line, column }) => [fatal, line, column]),
    [[true, 4, 1]],
  )
  assert.throws(() => bad.data.matter, { code: 'ERR_INVALID_MATTER', path: 'a.md', line: 4, column: 1 })
  assert.deepEqual(Object.keys(bad.data), ['stat'])
  bad.readSync()
  assert.equal(bad.messages.length, 1)
  bad.data.matter = { mended: true }
  assert.deepEqual({ ...bad.data }, { stat: {}, matter: { mended: true } })
  const unparsed = found(text, { matter: false, stripMatter: true, encoding: 'utf8' })
  assert.deepEqual([unparsed.value, unparsed.data.matter, unparsed.messages], [text, {}, []])
})

test('a __proto__ key is plain data', () => {
  for (const extra of ['', '\nn: .nan']) {
    const { matter } = found(`---\n__proto__: {x: 1}${extra}\n---`).data
    assert.deepEqual([Object.keys(matter)[0], matter.x], ['__proto__', undefined])
  }
})

test('any bytes in any encoding are written back the same, or refused', () => {
  const encodings = [
    undefined,
    'utf8',
    'utf16le',
    'utf16be',
    'utf32le',
    'latin1',
    'ascii',
    'hex',
    'base64',
    'base64url',
    'windows-1252',
    'shift_jis',
    'big5',
    'gb18030',
    'iso-2022-jp',
  ]
  const cwd = tree()
  const counts = { written: 0, refused: 0 }
  for (let round = 0; round < 1500 * SCALE; round++) {
    const start = oneIn(3) ? pick(Object.values(ENCODERS))('\ufeff') : Buffer.alloc(0)
    const bytes = Buffer.concat([
      start,
      Buffer.from(some(0, 8, () => pick([0, 0x41, below(128), below(256)]))),
    ])
    fs.writeFileSync(`${cwd}/a`, bytes)
    const [file] = readGlobSync('a', { cwd, encoding: pick(encodings) })
    if (oneIn(2)) file.value = file.toString()
    try {
      file.writeSync()
      counts.written++
    } catch (error) {
      assert.equal(error.code, 'ERR_LOSSY_WRITE')
      counts.refused++
    }
    assert.deepEqual(onDisk(file), bytes, file.encoding)
  }
  assert.ok(counts.written > 500 && counts.refused > 100)
})

test('text in any mix of scripts is decoded as Node decodes it', () => {
  const ranges = [
    [0x20, 0x7f],
    [0x80, 0x100],
    [0x100, 0x800],
    [0x800, 0xd800],
    [0x10000, 0x110000],
  ]
  const text = () => {
    const usable = ranges.slice(0, 1 + below(ranges.length))
    const run = ([from, to]) => some(1, 20, () => String.fromCodePoint(from + below(to - from))).join('')
    return some(0, 30, () => run(pick(usable))).join('')
  }
  const texts = some(300, 300, text)
  const cwd = tree(texts.map((text, at) => [String(1000 + at), text]))
  assert.deepEqual(
    Array.from(readGlobSync('*', { cwd, encoding: 'utf8' }), (file) => file.value),
    texts,
  )
})
