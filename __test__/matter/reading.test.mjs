// Reading front matter in each form, and pointing into it.

import assert from 'node:assert/strict'
import { test } from 'node:test'
import { File } from '@org/glob-reader'
import { found } from '../support/tree.mjs'

const strip = { encoding: 'utf8', stripMatter: true }
const brief = ({ messages }) =>
  messages.map(({ ruleId, fatal, line, column }) => [ruleId, fatal, line, column].join(' '))

test('each form gives its data and its body, in any encoding and with any line ends', () => {
  for (const block of [
    '---yaml\na: é\n---',
    '---yml \na: é\n...',
    '---\na: é\n...',
    '---\na: é\n...\n---',
    '+++\na = "é"\n+++ \t',
    '\n \n+++\na = "é"\n+++',
    '---toml\na = "é"\n---',
    '---json\n{ "a": "é" }\n---',
    '{\n  "a": "é"\n}',
  ]) {
    for (const end of ['\n', '\r\n', '\r']) {
      const [head, body] = [`${block}\n`, 'Text: *one*\n\n---\n'].map((text) => text.replaceAll('\n', end))
      for (const bytes of [Buffer.from(head + body), Buffer.from(`\ufeff${head}${body}`, 'utf16le')]) {
        for (const file of [
          found(bytes, strip, 'a.MDX'),
          new File({ path: 'a.md', value: bytes, stripMatter: true }),
        ]) {
          assert.deepEqual([file.data.matter, String(file), file.messages], [{ a: 'é' }, body, []], head)
          assert.deepEqual(
            [file.stringify(), file.locate()],
            [head + body, { line: block.split('\n').length + 1, column: 1 }],
          )
        }
      }
    }
  }
})

test("TOML's dates are strings as written, and its large integers BigInts", () => {
  const { matter } = found(
    '+++\nd = 1979-05-27 07:32:00z\nn = [0xff, 9007199254740993, -inf, nan]\n[t.u]\n__proto__ = 1\n+++',
  ).data
  assert.deepEqual(matter, {
    d: '1979-05-27 07:32:00z',
    n: [255, 9007199254740993n, -Infinity, NaN],
    t: { u: { ['__proto__']: 1 } },
  })
})

test('what only looks like a block is plain text, without a word', () => {
  for (const [text, name] of [
    ['---\n\nSome prose: with a colon.\n'],
    ['---\nSome prose\n...\nmore\n'],
    ['\n---\nProse\n---\n'],
    ['{\n{% raw %}\n}\n'],
    ['+++\nno closing line'],
    ['{\n"a": 1\n}\n', 'a.json'],
    ['---\na: 1\n...\n', 'a.yaml'],
    ['---js\na\n---\n', 'a.njk'],
    ['+++ b/a.md\n+++\n', 'a.diff'],
  ]) {
    const file = found(text, strip, name)
    assert.deepEqual([file.value, file.data.matter, file.messages], [text, {}, []], text)
  }
})

test('a new form that does not parse, and what was meant as a block, stay in value with a warning', () => {
  for (const [text, place, advice] of [
    ['+++\ntitle = {{ .Name }}\n+++\n', '2 10', /Invalid front matter/],
    ['\n+++\ntitle: Hello\n+++\n', '3 8', /write `title = "…"`/],
    ['+++\ntitle = Hello\n+++\n', '2 9', /`title`.*quote the value/],
    ['+++\na = 1\na = 2\n+++\n', '3 1', /duplicate key.*`a`/],
    ['+++\na =\u00a01\n+++\n', '2 4', /no-break space/],
    ['---json\n{"a": 1,\n}\n---\n', '2 8', /no comma/],
    ["---json\n{'a': 1}\n---\n", '2 2', /double quotes/],
    ['---yaml\na: b: c\n---\n', '2 5', /quote the value/],
    ['---js\n{ a: process.exit(1) }\n---\n', '1 1', /`---js`/],
    ['\n\n---\ntitle: a\n---\n', '3 1', /first line/],
    ['---\ntitle: a\n\ntext\n', '1 1', /no closing delimiter/],
  ]) {
    const file = found(text, strip)
    assert.deepEqual([file.value, file.data.matter, brief(file)], [text, {}, [`matter false ${place}`]], text)
    assert.match(file.messages[0].reason, advice)
    assert.throws(() => file.writeSync({ matter: true }), { code: 'ERR_LOSSY_WRITE' })
  }
})

test('valid YAML that was meant otherwise gets a warning, and only that', () => {
  for (const [block, place, advice] of [
    ['title:Hello', '2 1', /`title`, type a space/],
    ['a: &a {b: 1}\nc:\n  <<: *a', '4 3', /does not merge/],
    ['a:\n\u00a0\u00a0b: 1', '3 1', /no-break space.*indentation/],
    ['title:\u00a0Hello', '2 7', /no-break space.*after the colon/],
    ['https://example.com'],
    ['a: x << y\u00a0z'],
    ['a: |\n  \u00a0b\n  <<: c'],
    ['"<<": 1'],
  ]) {
    const file = found(`---\n${block}\n---\n`)
    assert.deepEqual(brief(file), place ? [`matter false ${place}`] : [], block)
    if (advice) assert.match(file.messages[0].reason, advice)
  }
})

test('invalid YAML says what to type', () => {
  for (const [block, advice] of [
    ['title: Part 1: start', /`title` holds a `:`.*quote the value/],
    ['globs: *.ts', /`globs` starts with `\*`.*quote the value/],
    ['by: @me', /`by` starts with `@`.*quote the value/],
    ['title: [WIP] Hello', /`title` starts with `\[`.*quote the value/],
    ["title: 'It's'", /`title` goes on after its closing quote/],
    ['path: "C:\\dir"', /single quotes/],
    ['tags: 1\ntags: 2', /the key `tags` comes twice/],
    ['a:\n\tb: 1', /a tab/],
    ['a: 1\nb:\u00a02\nc: 3', /no-break space/],
    ['a: 1\nb:2\nc: 3', /`b` needs a space/],
    ['a:\n    b: 1\n  c: 2', /`c: 2` does not fit/],
  ])
    assert.throws(
      () => found(`---\n${block}\n---\n`).data.matter,
      { code: 'ERR_INVALID_MATTER', message: advice },
      block,
    )
})

test('locate points at keys and items, in columns as vfile counts them', () => {
  for (const [text, places] of [
    [
      '---\ntitle: a\ntags: [😀, b]\nlist:\n  - x: 1\n---\n',
      [
        [2, 1],
        [3, 12],
        [5, 5],
        [5, 5],
      ],
    ],
    [
      '+++\n title = "a"\ntags = ["😀", "b"]\n[[list]]\nx.y = 1\n+++\n',
      [
        [2, 2],
        [3, 15],
        [4, 1],
        [5, 1],
      ],
    ],
    [
      '{\n"title": "a",\n"tags": ["😀", "b"],\n"list": [{ "x": 1 }]\n}\n',
      [
        [2, 1],
        [3, 16],
        [4, 10],
        [4, 12],
      ],
    ],
  ]) {
    const file = found(`\ufeff${text}`, strip)
    file.value = 'other'
    const actual = ['title', ['tags', 1], ['list', 0], ['list', 0, 'x']].map((key) =>
      Object.values(file.locate(key)),
    )
    assert.deepEqual(actual, places)
    assert.deepEqual(
      [file.locate('nope'), file.locate(['tags', 2]), file.locate(['title', 0])],
      [undefined, undefined, undefined],
    )
  }
  assert.deepEqual([found('text').locate(), found('text').locate('a')], [{ line: 1, column: 1 }, undefined])
})
