// Edits whose diff a reviewer would merge. Each row is the front matter, the edit and the result.

import assert from 'node:assert/strict'
import { test } from 'node:test'
import { File } from '@org/glob-reader'
import { z } from 'zod'
import { found, onDisk } from '../support/tree.mjs'

const DELIMITERS = { yaml: ['---', '---'], toml: ['+++', '+++'], json: ['---json', '---'] }

function check(language, rows, options, writing) {
  const whole = (text, end) => `${DELIMITERS[language].join(`\n${text}\n`)}\nbody`.replaceAll('\n', end)
  for (const [before, edit, after] of rows) {
    for (const end of ['\n', '\r\n']) {
      const file = new File(whole(before, end), options)
      edit(file.data.matter)
      assert.equal(file.stringify(writing), whole(after, end))
    }
  }
}

const rename = (from, to) => (it) => ((it[to] = it[from]), delete it[from])
const nest = (key, under) => (it) => (((it[under] ??= {})[key] = it[key]), delete it[key])
const lift = (key, from) => (it) => ((it[key] = it[from][key]), delete it[from][key])
const set = (values) => (it) => Object.assign(it, values)
const swap = (from, to) => (it) => (it.d = it.d.replace(from, to))

function sortKeys(value) {
  if (typeof value !== 'object' || !value) return
  for (const key of Object.keys(value).sort()) {
    const child = value[key]
    if (!Array.isArray(value)) delete value[key]
    sortKeys((value[key] = child))
  }
}

// oxfmt-ignore
const VALUES = {
  yaml: ['"2024-01-05"', '2024-01-05 10:00:00', '{{date}}', '[[Home]]', '1.10', '016', '1234567890123456789', '!r f()', '!!set {x}', "'a, b'", 'yes', '&n 1'],
  toml: ['2024-01-05', '2024-01-05 10:00:00', '1.10', '0x1F', '1234567890123456789', "'a'", '{ x = 1.0 }'],
  json: ['1.10', '1e3', '1234567890123456789', '"\\u00e9"', '[ 1.0 ]'],
}

test('a renamed key keeps its value as written, its comments and its place', () => {
  for (const options of [{}, { dates: true, mergeKeys: true }]) {
    const rows = (language, text) =>
      VALUES[language].map((it) => [text('a', it), rename('a', 'b'), text('b', it)])
    check(
      'yaml',
      rows('yaml', (key, it) => `# about\n${key}: ${it} # c\nz: 2`),
      options,
    )
    check(
      'toml',
      rows('toml', (key, it) => `# about\n${key} = ${it} # c\nz = 2`),
      options,
    )
    check(
      'json',
      rows('json', (key, it) => `{ "${key}": ${it}, "z": 2 }`),
      options,
    )
  }
  // oxfmt-ignore
  check('yaml', [
    ['a: 1 # one\nb: 1 # two', (it) => [rename('a', 'c')(it), rename('b', 'd')(it)], 'c: 1 # one\nd: 1 # two'],
    ['draft: true # c\nz: 1', rename('draft', 'seen'), 'z: 1\nseen: true'],
    ['l:\n  - "a": [1.0]\n    z: 1', ({ l }) => rename('a', 'b')(l[0]), 'l:\n  - "b": [1.0]\n    z: 1'],
    ['date: "2024-01-05" # c', (it) => Object.assign(it, { first: it.date, date: 'x' }), 'date: "x" # c\nfirst: "2024-01-05"'],
    ['a: 1.10\nb: 2 # c', rename('a', 'b'), 'b: 1.10 # c'],
  ])
  // oxfmt-ignore
  check('toml', [
    ['[a] # c\nx = 1\n\n[a.y]\nn = 1\n\n[z]', rename('a', 'b'), '[b] # c\nx = 1\n\n[b.y]\nn = 1\n\n[z]'],
    ['a.x = 1\na.y = 2', rename('a', 'b c'), '"b c".x = 1\n"b c".y = 2'],
    ['[[t.a]]\nx = 1\n[[t.a]]\nx = 2', ({ t }) => rename('a', 'b')(t), '[[t.b]]\nx = 1\n[[t.b]]\nx = 2'],
  ])
})

test('a value that moves to another mapping keeps its text and comments', () => {
  check(
    'yaml',
    VALUES.yaml.map((it) => [
      `# about\na: ${it} # c\nz: 2`,
      nest('a', 'm'),
      `z: 2\nm:\n  # about\n  a: ${it} # c`,
    ]),
  )
  check(
    'toml',
    VALUES.toml.map((it) => [
      `# about\na = ${it} # c\nz = 2`,
      nest('a', 'm'),
      `z = 2\n\n[m]\n# about\na = ${it} # c`,
    ]),
  )
  check(
    'json',
    VALUES.json.map((it) => [`{"a": ${it}, "z": 2}`, nest('a', 'm'), `{"z": 2, "m": { "a": ${it} }}`]),
  )
  // oxfmt-ignore
  check('yaml', [
    ['m:\n  x: 1\na: >\n  one\n\n  two', nest('a', 'm'), 'm:\n  x: 1\n  a: >\n    one\n\n    two'],
    ['m:\n  # about\n  a:\n  - 1.0 # c\n  # - 2\n  x: 1', lift('a', 'm'), 'm:\n  # - 2\n  x: 1\n# about\na:\n- 1.0 # c'],
    ['m: # c\n  # about\n  a: 016', lift('a', 'm'), 'm: {} # c\n# about\na: 016'],
    ['a: 016 # c\nm: { x: 1 }', nest('a', 'm'), '# c\nm: { x: 1, a: 016 }'],
    ['a: one, two\nm: { x: 1 }', nest('a', 'm'), 'm: { x: 1, a: "one, two" }'],
    ['tag: 016 # c', (it) => ((it.tags = [it.tag]), delete it.tag), 'tags:\n  - 016 # c'],
    // The alias would stand above its anchor, so the text cannot move.
    ['m:\n  x: 1\nn: &n 1.0\na: *n', nest('a', 'm'), 'm:\n  x: 1\n  a: 1\nn: &n 1.0'],
  ])
  // oxfmt-ignore
  check('toml', [
    ['[m]\nx = 1\n# about\n[a] # c\nd = 2024-01-05 # day\n[[a.l]]\nn = 1.0', nest('a', 'm'), '[m]\nx = 1\n\n# about\n[m.a] # c\nd = 2024-01-05 # day\n\n[[m.a.l]]\nn = 1.0'],
    ['z = 1\n[m]\n# about\na = [\n  1.0, # c\n]', lift('a', 'm'), 'z = 1\n# about\na = [\n  1.0, # c\n]\n[m]'],
  ])
  check('json', [
    [
      '{\n  "m": {\n    "x": 1\n  },\n  "a": [\n    1.0\n  ]\n}',
      nest('a', 'm'),
      '{\n  "m": {\n    "x": 1,\n    "a": [\n      1.0\n    ]\n  }\n}',
    ],
  ])
})

test('a collection that is renamed and edited changes only where it was edited', () => {
  const both = (from, to, edit) => (it) => [rename(from, to)(it), edit(it[to])]
  // oxfmt-ignore
  check('yaml', [
    ['# T\na: [x, w] # c\nz: 1', both('a', 'b', (it) => it.push('v')), '# T\nb: [x, w, v] # c\nz: 1'],
    ['d: &d {x: 1}\na_b: # c\n  <<: *d\n  on: true # t\n  c_d: 016\nz: 1', both('a_b', 'aB', rename('c_d', 'cD')), 'd: &d {x: 1}\naB: # c\n  <<: *d\n  on: true # t\n  cD: 016\nz: 1'],
    ['a:\n  x: 1 # c\nz: 1', (it) => [nest('a', 'm')(it)], 'z: 1\nm:\n  a:\n    x: 1 # c'],
  ])
  check('toml', [
    [
      '# P\n[a] # p\nt = true # t\nd = 2024-01-05\n\n[z]',
      both('a', 'b', set({ n: { x: 1 } })),
      '# P\n[b] # p\nt = true # t\nd = 2024-01-05\n\n[b.n]\nx = 1\n\n[z]',
    ],
  ])
})

test('a value keeps its text when it is unwrapped or changes lists, and a boolean its comments under its own key', () => {
  const handOver = (it) => it.b.push(it.a.pop())
  // oxfmt-ignore
  check('yaml', [
    ['id:\n  v: 1234567890123456789\nr: [!r f()]', (it) => Object.assign(it, { id: it.id.v, r: it.r[0] }), 'id: 1234567890123456789\nr: !r f()'],
    ['a:\n  - k\n  # X\n  - v: 1.10 # x\nb:\n  - 1', handOver, 'a:\n  - k\nb:\n  - 1\n  # X\n  - v: 1.10 # x'],
    ['# T\ntoc: true # t\nm: {}', nest('toc', 'm'), 'm:\n  # T\n  toc: true # t'],
    ['a: # c\n  - 1.10 # one\nm: { x: 1 }', nest('a', 'm'), '# c\n# one\nm: { x: 1, a: [1.10] }'],
  ])
  // oxfmt-ignore
  check('toml', [
    ['[d]\nv = 2024-01-05 # c', (it) => (it.d = it.d.v), 'd = 2024-01-05 # c'],
    ['a = [1, 2024-01-05]\nb = []', handOver, 'a = [1]\nb = [2024-01-05]'],
  ])
  const file = new File('---\na: &t x\nb: *t\n---\n')
  nest('a', 'm')(file.data.matter)
  assert.throws(() => file.stringify(), { code: 'ERR_LOSSY_WRITE', message: /lost its anchor/ })
})

test('a renamed value is written as the file has it, not as the schema made it', () => {
  const schema = z.object({ a: z.coerce.date(), m: z.object({}) })
  const edit = (it) => [rename('a', 'b')(it), rename('m', 'o')(it)]
  check('yaml', [['a: "2024-01-05"\nm: { hidden: 1 }', edit, 'b: "2024-01-05"\no: { hidden: 1 }']], {
    schema,
  })
})

test('a wrapped string keeps its other line breaks', () => {
  const styles = (a, b, c) => [
    `d: >- # c\n  ${a}\n  ${b}\n  ${c}`,
    `d: >\n  ${a}\n\n  ${b}\n    ${c}`,
    `d: |+\n  ${a}\n  ${b}\n  ${c}\n`,
    `d: ${a}\n  ${b}\n  ${c}`,
    `d:\n  '${a}\n  ${b} it''s\n  ${c}'`,
    `d: "${a}\\\n  \\ ${b}\n  \\u00e9\n  ${c}"`,
  ]
  const before = ['one two', 'three four', 'five six']
  for (const word of before.join(' ').split(' ')) {
    for (const other of ['new', 'more words']) {
      const after = before.map((line) => line.replace(word, other))
      check(
        'yaml',
        styles(...before).map((text, at) => [text, swap(word, other), styles(...after)[at]]),
      )
      const toml = (lines) => `d = """\n${lines.join(' \\\n  ')}\\\n"""`
      check('toml', [[toml(before), swap(word, other), toml(after)]])
    }
  }
  // oxfmt-ignore
  check('yaml', [
    ['d: one two\n  three four', swap('one', 'one:'), 'd: "one: two\n  three four"'],
    ['d: >-\n  one two\n  three\n  four', swap(' three', ''), 'd: >-\n  one two\n  four'],
    ['d: >-\n  one two\n  three', swap(/$/, '\nfour\n'), 'd: >\n  one two\n  three\n\n  four'],
    ['d: one two\n  three', swap(/.*/, 'all is new here'), 'd: all is new here'],
  ])
})

test('a comment moves with the item below it', () => {
  const sort = ({ l }) => l.sort((a, b) => ((a.n ?? a) < (b.n ?? b) ? -1 : 1))
  // oxfmt-ignore
  check('yaml', [
    ['l:\n  # C\n  - c\n  # A\n  # more\n  - a\n  - b # B\nz: 1', sort, 'l:\n  # A\n  # more\n  - a\n  - b # B\n  # C\n  - c\nz: 1'],
    ['l:\n# B\n- n: b\n  # x: 1\n\n# A\n- n: a', sort, 'l:\n# A\n- n: a\n\n# B\n- n: b\n  # x: 1'],
    ['l: [\n  # B\n  b,\n  # A\n  a\n]', sort, 'l: [\n  # A\n  a,\n  # B\n  b\n]'],
    ['l:\n  # B\n  - b', ({ l }) => l.unshift('a'), 'l:\n  - a\n  # B\n  - b'],
    ['l:\n  # A\n  - a\n  - b', ({ l }) => l.shift(), 'l:\n  # A\n  - b'],
  ])
  // oxfmt-ignore
  check('toml', [
    ['l = [\n  # B\n  "b",\n  # A\n  "a",\n]', sort, 'l = [\n  # A\n  "a",\n  # B\n  "b",\n]'],
    ['# B\n[[l]]\nn = "b"\n\n# A\n[[l]]\n# name\nn = "a"', (it) => (sort(it)[0].x = 1), '# A\n[[l]]\n# name\nn = "a"\nx = 1\n\n# B\n[[l]]\nn = "b"'],
  ])
})

test('a tag stays on a value that it fits', () => {
  // oxfmt-ignore
  check('yaml', [
    ['a: !r Sys.Date()', set({ a: 'now()' }), 'a: !r now()'],
    ['a: [!r f()]', set({ a: ['g()'] }), 'a: [!r g()]'],
    ['a: !r |\n  f()', set({ a: 'g()\n' }), 'a: !r |\n  g()'],
    ['a: !!int 1\nb: !!str x', set({ a: 2, b: 'y' }), 'a: !!int 2\nb: !!str "y"'],
    ['a: !r f()\nb: !!int 1', set({ a: 1, b: 'x' }), 'a: 1\nb: x'],
  ])
})

test("text that Ruby's, Python's or Go's parser would misread is quoted", () => {
  for (const a of ['1,000', '1,000.5', ':sym', 'tRUE', '.iNf', '0X1F'])
    check('yaml', [['a: x', set({ a }), `a: "${a}"`]])
  check('yaml', [['a: [x]\nb: x', set({ a: ['x', 'why?'], b: 'why?' }), 'a: [x, "why?"]\nb: why?']])
})

test('a new string of several lines is a block, and a new TOML table has a header', () => {
  // oxfmt-ignore
  check('yaml', [
    ['a: x # c', set({ a: 'one\ntwo', b: 'one\n\ntwo\n', c: ['  one\ntwo'] }), 'a: |- # c\n  one\n  two\nb: |\n  one\n\n  two\nc:\n  - |2-\n      one\n    two'],
    ['a: "x\\ny"', set({ a: 'one\ntwo' }), 'a: "one\\ntwo"'],
  ])
  // oxfmt-ignore
  check('toml', [
    ['a = "x"', set({ a: 'one\ntwo', b: 'one\n+++\n' }), 'a = """\none\ntwo"""\nb = """\none\n\\u002B++\n"""'],
    ['a = 1\n[t]\nx = 1', set({ n: { m: { x: 1 } }, l: [{ x: 1 }], t: { x: 1, u: { y: 2 } }, b: 2 }), 'a = 1\nb = 2\n[t]\nx = 1\n\n[t.u]\ny = 2\n\n[n.m]\nx = 1\n\n[[l]]\nx = 1'],
  ])
})

test('reorder moves each key with its text and comments', () => {
  const reorder = { reorder: true }
  // oxfmt-ignore
  check('yaml', [
    ['# C\nc: 1.0 # one\nb:\n  - y: 1\n    x: { q: 1, p: 2 }\n# A\na: >\n  text', sortKeys, '# A\na: >\n  text\nb:\n  - x: { p: 2, q: 1 }\n    y: 1\n# C\nc: 1.0 # one'],
    ['b: 1\nc: 1\n\nd: 1\na: 1\ne: 1', sortKeys, 'a: 1\nb: 1\nc: 1\n\nd: 1\ne: 1'],
    ['c: 016\nb: 1', (it) => [rename('c', 'a')(it), (it.ab = 2), sortKeys(it)], 'a: 016\nab: 2\nb: 1'],
    ['b: 1\n2024: x\n2023: x', () => {}, 'b: 1\n2024: x\n2023: x'],
  ], {}, reorder)
  // oxfmt-ignore
  check('toml', [
    ['z = 1\n# Y\ny = { b = 1, a = 2 }\n\n# B\n[b]\nd = 1\nc = 2\n\n[[a]]\nn = 1', sortKeys, '# Y\ny = { a = 2, b = 1 }\nz = 1\n\n[[a]]\nn = 1\n\n# B\n[b]\nc = 2\nd = 1'],
  ], {}, reorder)
  check('json', [['{\n  "b": 1.0,\n  "a": 2\n}', sortKeys, '{\n  "a": 2,\n  "b": 1.0\n}']], {}, reorder)
  check('yaml', [['b: 1\na: 1', sortKeys, 'b: 1\na: 1']])

  const file = found('---\nb: 1\na: 1\n---\n')
  sortKeys(file.data.matter)
  assert.throws(() => file.writeSync(reorder), { code: 'ERR_INVALID_ARG_VALUE', message: /matter: true/ })
  file.writeSync({ matter: true, reorder: true })
  assert.equal(String(onDisk(file)), '---\na: 1\nb: 1\n---\n')
  const aliased = new File('---\nb: &x 1\na: *x\n---\n')
  sortKeys(aliased.data.matter)
  assert.throws(() => aliased.stringify(reorder), { code: 'ERR_LOSSY_WRITE', message: /above its anchor/ })
})

test('with dates, a Date keeps its form, and a string stays a string', () => {
  const [day, time] = [new Date('2025-02-03'), new Date('2025-02-03T04:05:06Z')]
  // oxfmt-ignore
  check('yaml', [
    ['a: 2024-01-05\nb: 2024-01-05', set({ a: day, b: time, c: day }), 'a: 2025-02-03\nb: 2025-02-03T04:05:06.000Z\nc: 2025-02-03'],
    ['a: 2024-01-05 10:00:00 +02:00\nb: "x"', set({ a: time, b: day }), 'a: 2025-02-03 06:05:06 +02:00\nb: 2025-02-03'],
    ['a: 2024-01-05\nb: !!timestamp 2024-01-05', set({ a: '2024-01-05', b: day, c: '2024-01-05' }), 'a: "2024-01-05"\nb: !!timestamp 2025-02-03\nc: "2024-01-05"'],
    ['a: [2024-01-05]', ({ a }) => a[0].setUTCDate(6), 'a: [2024-01-06]'],
  ], { dates: true })
  // oxfmt-ignore
  check('toml', [
    ['a = 2024-01-05T10:00:00\nb = 2024-01-05\nc = 10:00:00', set({ a: time, b: '2024-01-05', c: '11:00:00', d: day }), 'a = 2025-02-03T04:05:06\nb = "2024-01-05"\nc = 11:00:00\nd = 2025-02-03'],
  ], { dates: true })
  check('json', [['{"a": 1}', set({ a: day }), '{"a": "2025-02-03T00:00:00.000Z"}']], { dates: true })
  for (const a of [new Date('0050-01-01'), new Date(3e14)]) {
    const file = new File('---\na: 1\n---\n', { dates: true })
    file.data.matter.a = a
    assert.throws(() => file.stringify(), { code: 'ERR_LOSSY_WRITE', message: /`data.matter.a` is .*Date/ })
  }
})

test('with mergeKeys, changing a merged key adds an own key, and deleting one is refused', () => {
  const base = 'base: &b\n  x: 1\n  z: 2\n'
  // oxfmt-ignore
  check('yaml', [
    [`${base}m:\n  <<: *b`, ({ m }) => (m.x = 3), `${base}m:\n  <<: *b\n  x: 3`],
    [`${base}m: { <<: *b, own: 1 }`, ({ m }) => delete m.own, `${base}m: { <<: *b }`],
  ], { mergeKeys: true })
  for (const m of ['\n  <<: *b', '\n  <<: *b\n  x: 3', '\n  <<: { x: 1 }', ' { <<: *b }']) {
    const file = new File(`---\n${base}m:${m}\n---\n`, { mergeKeys: true })
    delete file.data.matter.m.x
    assert.throws(() => file.stringify(), { code: 'ERR_LOSSY_WRITE', message: /`data.matter.m.x`.*`<<`/ })
  }
})

test('a removal from TOML leaves no doubled or trailing blank line', () => {
  const tables = 'a = 1\n\n[old]\nx = 1\n\n[extra]\nk = 2'
  const without = (keys, added) => (it) => (keys.forEach((key) => delete it[key]), Object.assign(it, added))
  check('toml', [
    [tables, without(['extra'], { n: { z: true } }), 'a = 1\n\n[old]\nx = 1\n\n[n]\nz = true'],
    [tables, without(['old', 'extra'], { n: [{ z: true }] }), 'a = 1\n\n[[n]]\nz = true'],
    [tables, without(['old']), 'a = 1\n\n[extra]\nk = 2'],
    [tables, without(['extra']), 'a = 1\n\n[old]\nx = 1'],
    ['a = 1\n\nb = 2', without(['b'], { n: { z: true } }), 'a = 1\n\n[n]\nz = true'],
    ['a = 1\n\nb = 2\nc = 3', without(['b']), 'a = 1\n\nc = 3'],
    [
      '[[l]]\na = 1\n\n[[l]]\na = 2\n\n[[l]]\na = 3',
      (it) => it.l.splice(1, 1),
      '[[l]]\na = 1\n\n[[l]]\na = 3',
    ],
  ])
})

test('a `|+` block keeps its value when its neighbours move or go', () => {
  const last = (key) => (it) => {
    const value = it[key]
    delete it[key]
    it[key] = value
  }
  for (const [text, edit] of [
    ['b: |+\n  x\n\na: Q & A * 2', last('b')],
    ['n:\n  b: |+ # note\n    x\n\na: 1', last('n')],
    ['a: 1\n\nb: >+\n  x\n\nc: 2', last('a')],
    ['b: |+\n  x\n\na: 1', (it) => delete it.a],
  ]) {
    const file = new File(`---\n${text}\n---\n`)
    edit(file.data.matter)
    const written = file.stringify({ reorder: true })
    assert.equal(JSON.stringify(new File(written).data.matter), JSON.stringify(file.data.matter))
    assert.equal(written.includes('# note'), text.includes('# note'))
  }
})
