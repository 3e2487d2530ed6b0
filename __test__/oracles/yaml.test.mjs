import assert from 'node:assert/strict'
import { test } from 'node:test'
import { isDeepStrictEqual } from 'node:util'
import { File } from '@org/glob-reader'
import YAML from 'yaml'
import { below, oneIn, pick, SCALE, some } from '../support/random.mjs'

const INVALID = Symbol('invalid')

function attempt(work) {
  try {
    return work()
  } catch (error) {
    if (
      !(error instanceof YAML.YAMLError || error instanceof ReferenceError) &&
      error.code !== 'ERR_INVALID_MATTER'
    )
      throw error
    return INVALID
  }
}

const ours = (text) => attempt(() => new File(`---\n${text}\n---\n`).data.matter)
const theirs = (text) => attempt(() => YAML.parse(text, { logLevel: 'error' }) || {})
const differing = (texts) => texts.filter((text) => !isDeepStrictEqual(ours(text), theirs(text)))

// oxfmt-ignore
const SCALARS = ['a', 'a b', 'yes', 'No', 'null', 'Null', '~', 'true', 'TRUE', 'tRue', '0', '-0', '+1', '010', '0o7', '0o8', '0x1F', '-0x1', '1_000', '1.', '.5', '-.5e3', '1e3', '1E+400', '1e-7', '1e21', '.inf', '-.INF', '.nan', '-.nan', 'inf', '.', '1.2.3', '12:30', '2024-01-02', '2024-01-02T03:04:05Z', '123456789012345678901234567890', 'é日本😀', '"q\\n\\u00e9\\x41\\""', "'it''s'", '""', 'a#b', 'http://x/y?z', '-a', '__proto__', 'constructor', '<<']

function value(depth) {
  if (depth > 2 || oneIn(2))
    return oneIn(2)
      ? theirs(`- ${pick(SCALARS)}`)[0]
      : some(0, 12, () => pick([...'ab  \n\t:#-"\'\\[{&*!|>%@é', '\u0001', '\u2028', 'word '])).join('')
  return oneIn(2)
    ? some(0, 4, () => value(depth + 1))
    : Object.fromEntries(some(0, 4, () => [value(3), value(depth + 1)]))
}

function handWritten() {
  const scalar = () => pick(SCALARS)
  const line = () =>
    pick([
      () => scalar(),
      () => scalar(),
      () => `${scalar()} # note`,
      () => `[${some(0, 3, scalar).join(', ')}]`,
      () => `{ ${some(0, 2, () => `${scalar()}: ${scalar()}`).join(', ')} }`,
      () => `\n${some(1, 3, () => `  - ${scalar()}`).join('\n')}`,
      () => `\n  ${scalar()}: ${scalar()}`,
      () =>
        `${pick(['|', '>', '|-', '>+', '|2'])}\n  one\n${pick(['', '\n', '   more\n'])}  two${pick(['', '\n'])}`,
      () => `${pick(['!!str', '!!int', '!!float', '!!bool', '!!null', '!own', '!'])} ${scalar()}`,
      () => pick(['', '&x [1]', '&x a', '*x', 'a\n  b']),
    ])()
  return some(1, 5, () => `${scalar()}: ${line()}`).join('\n')
}

test('what yaml writes, in any style, reads back the same', () => {
  const texts = some(2000 * SCALE, 2000 * SCALE, () => {
    const options = {
      collectionStyle: pick(['any', 'flow']),
      defaultStringType: pick([
        'PLAIN',
        'PLAIN',
        'QUOTE_DOUBLE',
        'QUOTE_SINGLE',
        'BLOCK_LITERAL',
        'BLOCK_FOLDED',
      ]),
      defaultKeyType: 'PLAIN',
      lineWidth: pick([20, 80]),
      indent: 2 + below(3),
    }
    return YAML.stringify({ key: value(0), other: value(1) }, options).slice(0, -1)
  })
  // yaml's writer garbles some folded strings, and leaves this word in them.
  assert.deepEqual(differing(texts.filter((text) => !text.includes('undefined'))), [])
})

test('random blocks as people write them have the same values, and the same are refused', () => {
  const texts = some(4000 * SCALE, 4000 * SCALE, handWritten)
  assert.deepEqual(differing(texts), [])
  assert.ok(texts.filter((text) => ours(text) !== INVALID).length > texts.length / 2)
})

test('corners and common mistakes', () => {
  // oxfmt-ignore
  const texts = [
    '', '# only a comment', 'text', '- 1', '0', 'a: b: c', 'a: "open', 'a: [1', 'a:\n\t- 1', 'a: 1\n b: 2', 'a: 1\na: 2', 'a: @x', 'a: `x`', 'a: *none', 'a:b', 'a:\tb', 'a: "x" y', 'a: "\\q"',
    'a: [\n  1,\n]', 'a: [\n1\n]', 'a: {\n  b: 1\n}', 'a: "x\ny"', 'a:\n  b: [\n    1\n  ]', 'a: 1\n...', 'a: 1\n...\nb: 2', 'title: {{ name }}', 'a: {{b}} c', '? [a, b]\n: 1', '? {a: 1}\n: 2', '1: a\n"1": b', '1: a\n0x1: b', ': a',
    'a: !!binary aGk=', 'a: !!timestamp 2001-12-14', 'a: !!timestamp 2001-12-14t21:59:43.10-05:00', 'a: !!timestamp 2001-1-2 3:04:05 +1', 'a: !!timestamp x', 'a: !!set {x, y}', 'a: !!set {x: 1}', 'a: !!omap [x: [1], y: .nan]', 'a: !!pairs [x: 1, x: 2]', 'a: !!str',
    'base: &b {x: 1}\nc:\n  <<: *b', 'a: "\\ud83d\\ude00"', 'a: |', 'a: |+\n', 'a: >\n\n  x', 'a: - b', 'a: %b', 'a: b #c\n#d', 'a: "b"#c', 'a: \u00a0', 'a: x\u0085y',
    `${Array.from({ length: 40 }, (_, at) => `k${at}: 1`).join('\n')}\nk3: 2`, Array.from({ length: 40 }, (_, at) => `k${at}: 1`).join('\n'),
  ]
  assert.deepEqual(differing(texts), [])
})
