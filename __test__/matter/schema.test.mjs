import assert from 'node:assert/strict'
import { test } from 'node:test'
import { readGlob, readGlobSync } from '@org/glob-reader'
import * as v from 'valibot'
import { z } from 'zod'
import { found, tree } from '../support/tree.mjs'

const strip = { encoding: 'utf8', stripMatter: true }
const SCHEMAS = {
  zod: z.object({
    title: z.string(),
    date: z.coerce.date().optional(),
    tags: z.array(z.string()).default(() => []),
    links: z.array(z.object({ to: z.string() })).optional(),
  }),
  valibot: v.object({
    title: v.string(),
    date: v.optional(
      v.pipe(
        v.string(),
        v.transform((text) => new Date(text)),
      ),
    ),
    tags: v.optional(v.array(v.string()), () => []),
    links: v.optional(v.array(v.object({ to: v.string() }))),
  }),
}

for (const [name, schema] of Object.entries(SCHEMAS)) {
  test(`${name}: data.matter is its output, and only the edits of that are written`, () => {
    const text = '---\ntitle: a\ndate: 2024-01-02\nown: 1\nlinks:\n- {to: x, n: 1}\n- {to: y, n: 2}\n---\n'
    const file = found(text, { ...strip, schema })
    assert.deepEqual(file.data.matter, {
      title: 'a',
      date: new Date('2024-01-02'),
      tags: [],
      links: [{ to: 'x' }, { to: 'y' }],
    })
    assert.equal(file.stringify(), text)
    file.data.matter.tags.push('t')
    file.data.matter.links.shift()
    assert.equal(
      file.stringify(),
      '---\ntitle: a\ndate: 2024-01-02\nown: 1\nlinks:\n- {to: y, n: 2}\ntags:\n- t\n---\n',
    )
  })

  test(`${name}: a file that fails is invalid, with each issue at its key or the nearest parent`, () => {
    const bytes = Buffer.from('\ufeff+++\ntags = ["a", 1]\n[[links]]\n+++\né', 'utf16le')
    for (const encoding of [undefined, 'utf8', 'hex']) {
      const file = found(bytes, { encoding, stripMatter: true, schema })
      assert.deepEqual(
        file.messages.map(({ fatal, line, column }) => [fatal, line, column]),
        [
          [true, 1, 1],
          [true, 2, 14],
          [true, 3, 1],
        ],
      )
      assert.match(file.messages[2].reason, /`links.0.to`/)
      assert.deepEqual(file.value, found(bytes, { encoding }).value)
      assert.throws(() => file.data.matter, { code: 'ERR_INVALID_MATTER' })
      assert.throws(() => file.stringify(), { code: 'ERR_LOSSY_WRITE' })
    }
    for (const text of ['no block', '+++\n{{ template }}\n+++\n'])
      assert.deepEqual(
        found(text, { schema }).messages.map(({ fatal }) => fatal),
        [true],
      )
  })
}

test('an edit below what the schema has reshaped is refused', () => {
  for (const [block, tags] of [
    ['a, b', z.string().transform((text) => text.split(', '))],
    ['[Web, Api]', z.array(z.string().toLowerCase()).transform((list) => list.toSorted())],
    ['[b, a]', z.array(z.string()).transform((list) => list.toSorted())],
  ]) {
    const file = found(`---\ntags: ${block}\n---\n`, { schema: z.object({ tags }) })
    file.data.matter.tags.pop()
    assert.throws(() => file.stringify(), {
      code: 'ERR_LOSSY_WRITE',
      message: /`data.matter.tags` was reshaped/,
    })
  }
})

test('an async schema works in async calls, and an unread file is checked as it is read', async () => {
  const options = {
    cwd: tree({ 'a.md': '---\nn: 1\n---\n' }),
    schema: z.object({ n: z.number().transform(async (n) => n + 1) }),
  }
  assert.deepEqual((await readGlob('*', options).toArray())[0].data.matter, { n: 2 })
  assert.throws(() => [...readGlobSync('*', options)], { name: 'TypeError', message: /async/ })
  const [unread] = readGlobSync('*', { ...options, read: false })
  await unread.read()
  assert.deepEqual(unread.data.matter, { n: 2 })
  for (const wrong of [{ schema: {} }, { matter: false }])
    assert.throws(() => [...readGlobSync('*', { ...options, ...wrong })], {
      name: 'TypeError',
      message: /`schema`/,
    })
})

test('keys that the schema dropped follow their item, and are never guessed', () => {
  const schema = z.object({ by: z.array(z.object({ name: z.string() })) })
  const read = () => found('---\nby:\n- {name: Bob, mail: b}\n- {name: Ann, mail: a}\n---\n', { schema })
  const [sorted, renamed] = [read(), read()]
  sorted.data.matter.by.reverse().forEach((item, at) => (item.at = at))
  assert.equal(
    sorted.stringify(),
    '---\nby:\n- {name: Ann, mail: a, at: 0}\n- {name: Bob, mail: b, at: 1}\n---\n',
  )
  renamed.data.matter.by.shift()
  renamed.data.matter.by[0].name = 'Anne'
  assert.throws(() => renamed.stringify(), { code: 'ERR_LOSSY_WRITE', message: /`data.matter.by.0`/ })
})

test('the error names each key that fails, up to five', () => {
  const failing = (keys) => {
    const schema = z.object(Object.fromEntries(keys.map((key) => [key, z.string('not text')])))
    const file = found(`---\n${keys.map((key) => `${key}: 1\n`).join('')}---\n`, { schema })
    return () => file.data.matter
  }
  assert.throws(failing(['a', 'b']), {
    line: 2,
    message: 'a.md:2:1: Invalid front matter: `a`: not text\na.md:3:1: Invalid front matter: `b`: not text',
  })
  assert.throws(failing([...'abcdefg']), { message: /`e`: not text\nand 2 more in `file.messages`$/ })
})
