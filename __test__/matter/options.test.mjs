// `dates`, `mergeKeys`, the options of `new File`, and `splitMatter()`.

import assert from 'node:assert/strict'
import { test } from 'node:test'
import { File, readGlob, readGlobSync } from '@org/glob-reader'
import { z } from 'zod'
import { alone } from '../support/alone.mjs'
import { found, tree } from '../support/tree.mjs'

const DAY = new Date('2024-01-05')

test('every reader gives Dates, at any depth, and only with the option', async () => {
  const cwd = tree({
    'a.md': '---\nd: 2024-01-05\nq: "2024-01-05"\nl: [1, { __proto__: 2024-01-05 }]\n---\n',
    'b.md': 'None\n',
    'c.md':
      '+++\nd = 2024-01-05\nlocal = 2024-01-05 01:00:00\nz = 2024-01-05T02:00+01:00\nt = 10:00:00\n+++\n',
    'd.md': '---\nn: .nan\nd: 2024-01-05\n2024-01-05: key\n---\n',
    'e.md': '---\n1: 2024-01-05\n"1": 5\n---\n',
  })
  const one = new Date('2024-01-05T01:00Z')
  const expected = [
    { d: DAY, q: '2024-01-05', l: [1, { ['__proto__']: DAY }] },
    {},
    { d: DAY, local: one, z: one, t: '10:00:00' },
    { n: NaN, d: DAY, '2024-01-05': 'key' },
    { 1: 5 },
  ]
  const matters = (files) => files.map((file) => file.data.matter)
  assert.deepEqual(matters(readGlobSync('*', { cwd, dates: true }).toArray()), expected)
  const unread = await readGlob('*', { cwd, dates: true, read: false }).toArray()
  for (const file of unread) await file.read()
  assert.deepEqual(matters(unread), expected)
  for (const file of unread) assert.equal(new File(file).stringify(), String(file))
  assert.equal(readGlobSync('a.md', { cwd }).toArray()[0].data.matter.d, '2024-01-05')
})

test('a TOML date that does not exist is named as that', () => {
  assert.match(found('+++\nd = 2026-02-31 # c\n+++\n').messages[0].reason, /`d` is not a date that exists/)
})

test('`<<` merges without a warning, and only with the option', () => {
  const text = '---\na: &a { x: 1 }\nb:\n  <<: *a\n  "<<": 2\n---\n'
  const merged = found(text, { mergeKeys: true })
  assert.deepEqual([merged.data.matter.b, merged.messages], [{ x: 1, '<<': 2 }, []])
  assert.match(found('---\n<<: { x: 1 }\n---\n').messages[0].reason, /mergeKeys/)
  assert.throws(() => found('---\n<<: 1\n---\n', { mergeKeys: true }).data.matter, {
    code: 'ERR_INVALID_MATTER',
    message: /2:5.*only a mapping/,
  })
})

test("new File takes the readers' options", () => {
  const value = '---\nd: 2024-01-05\n---\nBody'
  const schema = z.object({ d: z.date(), n: z.number().default(1) })
  const file = new File({ value, dates: 'mine' }, { dates: true, stripMatter: true, schema })
  assert.deepEqual([file.data.matter, file.value, file.dates], [{ d: DAY, n: 1 }, 'Body', 'mine'])
  assert.equal(file.stringify(), value)

  const skipped = new File(value, { matter: false, stripMatter: true })
  assert.deepEqual([skipped.data.matter, skipped.value], [{}, value])
  for (const input of [value, Buffer.from(value), '+++\nd = \n+++\n']) {
    const failed = new File(input, { schema, stripMatter: true })
    assert.throws(() => failed.data.matter, { code: 'ERR_INVALID_MATTER' })
    assert.deepEqual(failed.value, input)
  }
  const made = new File({ value: '', data: { matter: { d: DAY } } }, { schema, dates: true })
  assert.equal(made.stringify(), '---\nd: 2024-01-05\n"n": 1\n---\n')

  for (const [input, options, message] of [
    [value, { schema: z.any().refine(async () => true) }, /async/],
    [value, { dates: 1 }, /`dates`/],
    [value, { mergekeys: true }, /`mergeKeys`/],
    [value, 'utf8', /`options`/],
    [value, { schema, matter: false }, /`schema`/],
    [file, { dates: true }, /copy/],
  ])
    assert.throws(() => new File(input, options), { name: 'TypeError', message })
})

test('splitMatter gives the front matter as it was read, and the current body', () => {
  for (const [head, language, raw] of [
    ['---\r\na: é # c\r\n---\r\n', 'yaml', 'a: é # c\r\n'],
    ['---\n---\n', 'yaml', ''],
    ['---\na: b: c\n---\n', 'yaml', 'a: b: c\n'],
    ['+++\na = 1\n+++\n', 'toml', 'a = 1\n'],
    ['+++\na = \n+++\n', 'toml', 'a = \n'],
    ['---json\n{"a": 1}\n---\n', 'json', '{"a": 1}\n'],
    ['{\n  "a": 1\n}\n', 'json', '{\n  "a": 1\n}\n'],
    ['', undefined, ''],
  ]) {
    const body = 'Body\n---\nb: 1\n---\n'
    for (const bytes of [Buffer.from(head + body), Buffer.from(`\ufeff${head}${body}`, 'utf16le')]) {
      for (const options of [
        {},
        { encoding: 'utf8' },
        { stripMatter: true },
        { encoding: 'utf8', stripMatter: true },
      ]) {
        const file = found(bytes, options)
        file.data.matter = { other: 1 }
        assert.deepEqual(file.splitMatter(), { language, raw, body })
        for (const edited of ['New\n---\nb: 1\n---\n', '---\nb: 1\n---\n']) {
          file.value = String(found(bytes, options)).replace(body, edited)
          assert.deepEqual(file.splitMatter(), { language, raw, body: edited })
        }
      }
    }
  }
  const edited = new File('---\na: Acme\n---\nAcme \ud83d')
  edited.value = edited.value.replaceAll('Acme', 'Beta')
  assert.deepEqual(edited.splitMatter(), { language: 'yaml', raw: 'a: Acme\n', body: 'Beta \ud83d' })
  const text = '---\na: 1\n---\n'
  assert.deepEqual(found(text, { matter: false }).splitMatter(), { language: undefined, raw: '', body: text })
  assert.deepEqual(found(text, { read: false }).splitMatter(), { language: undefined, raw: '', body: '' })
})

test('a merge bomb is refused, and 100,000 items are edited, within the limits on memory and time', () => {
  alone(({ assert, File }) => {
    const options = { dates: true, mergeKeys: true }
    const lines = (count, make) => Array.from({ length: count }, (_, at) => make(at)).join('\n')
    const doubling = lines(60, (at) => `a${at + 1}: &a${at + 1} { <<: [*a${at}, *a${at}] }`)
    const wide = `a0: &a0\n${lines(5000, (at) => `  k${at}: 1`)}\n${lines(5000, (at) => `m${at}: { <<: *a0 }`)}`
    for (const text of [`a0: &a0 { x: 1 }\n${doubling}`, wide])
      assert.throws(() => new File(`---\n${text}\n---\n`, options).data.matter, /exceeds the limit/)

    const count = 100_000
    for (const text of [
      `---\n${lines(count, (at) => `k${at}: ${at} # c`)}\n---\n`,
      `+++\n${lines(count, (at) => `k${at} = ${at} # c`)}\n+++\n`,
      `---json\n{${lines(count, (at) => `"k${at}": ${at}`).replaceAll('\n', ',')}}\n---\n`,
    ]) {
      const file = new File(text, options)
      const entries = Object.entries(file.data.matter).reverse()
      const renamed = entries.slice(0, count / 2).map(([key, value]) => [`${key}x`, value])
      file.data.matter = { ...Object.fromEntries(renamed), m: Object.fromEntries(entries.slice(count / 2)) }
      const written = new File(file.stringify({ reorder: true }), options)
      assert.ok(JSON.stringify(written.data.matter) === JSON.stringify(file.data.matter))
    }
    const list = new File(`---\nl:\n${lines(count, (at) => `# ${at}\n- ${at}`)}\n---\n`, options)
    list.data.matter.l.reverse()
    assert.ok(list.stringify().endsWith('# 1\n- 1\n# 0\n- 0\n---\n'))
  })
})
