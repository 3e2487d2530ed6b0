// Markdown that was meant to start with front matter, and options that were meant for gray-matter.

import assert from 'node:assert/strict'
import { test } from 'node:test'
import { File, globSync } from '@org/glob-reader'
import { z } from 'zod'
import { found, tree } from '../support/tree.mjs'

const schema = z.object({ draft: z.boolean().default(false) })

const WAYS = [
  (value, options) => found(value, options),
  (value, options) => found(Buffer.from(`\ufeff${value}`, 'utf16le'), options),
  (value, options) => found(value.replaceAll('\n', '\r\n'), { ...options, read: 'matter' }),
  (value, options) => new File({ path: 'a.md', value }, options),
]

test('a near miss is a warning at its line, and invalid under a schema', () => {
  for (const [text, line, advice] of [
    ['---\ndraft: true\nText', 1, 'no closing delimiter'],
    ['---\n# note\n"draft": true\nText', 1, 'no closing delimiter'],
    ['+++\ndraft = true\n++\nText', 1, 'a line of `+++`'],
    ['---toml\ndraft = true\n+++\nText', 1, 'a line of `---`'],
    ['---json\n{\n"draft": true\n}\nText', 1, 'no closing delimiter'],
    ['\n---\ndraft: true\n---\n', 2, 'first line'],
    ['\n\n---\n\ndraft: true\n---\n', 3, 'first line'],
    ['\n---yaml\ndraft: true\n---\n', 2, 'first line'],
    [' ---\ndraft: true\n---\n', 1, 'start its line'],
    ['---js\n{ draft: true }\n---\n', 1, '`---js` is not'],
    ['--\ndraft: true\n--\n', 1, '`--` is not'],
    ['----\ndraft: true\ntags:\n- a\n\nb:\n  c: 1\n----\n', 1, '`----` is not'],
    ['\n++\ndraft = true\n[extra]\na = [\n  1,\n]\n+++\n', 2, '`++` is not a delimiter; put a line of `+++`'],
    ['—\ndraft: true\n—\n', 1, '`—` is not'],
    ['–-\ndraft: true\n---\n', 1, '`–-` is not'],
    ['--- yaml\ndraft: true\n---\n', 1, '`--- yaml` is not'],
  ]) {
    for (const read of WAYS) {
      const [file, checked] = [read(text, {}), read(text, { schema })]
      const shown = ({ messages }) => messages.map((it) => [it.ruleId, it.fatal, it.line])
      assert.deepEqual([shown(file), file.data.matter], [[['matter', false, line]], {}], text)
      assert(file.messages[0].reason.includes(advice), file.messages[0].reason)
      assert.deepEqual(shown(checked), [['invalid-matter', true, line]], text)
      assert.throws(() => checked.data.matter, { code: 'ERR_INVALID_MATTER', line })
    }
  }
})

test('a rule that prose follows is no near miss, and neither is a file that is not Markdown', () => {
  for (const text of [
    '---\nSome prose.\n',
    '---\n\nNote: this is prose.\n',
    '\n---\nProse\n---\n',
    '----\n\nNote: this is prose.\n\n----\n',
    '----\nNote: one\nMore text.\n----\n',
    '----\nNote: never closed\n',
    '-\na: 1\n-\n',
    '- a: 1\n- b: 2\n---\n',
    '— A quote\nby: someone\n—\n',
    '+++ b/a.md\nx = 1\n',
  ]) {
    for (const read of WAYS) {
      const file = read(text, { schema })
      assert.deepEqual([file.messages, file.data.matter], [[], { draft: false }], text)
    }
  }
  for (const text of ['---\ndraft: true\n', '--\ndraft: true\n--\n', '---js\nx\n---\n'])
    assert.deepEqual(found(text, { schema }, 'a.yaml').messages, [])
})

test("gray-matter's options get a warning from the calls that read", (context) => {
  const warnings = []
  context.mock.method(process, 'emitWarning', (message, { code }) => warnings.push([code, message]))
  const options = { delimiters: '~~~', language: 'toml', engines: {} }
  globSync('*', { cwd: tree(), ...options })
  found('', { excerpt: false })
  assert.deepEqual(warnings, [])
  for (let count = 0; count < 2; count++) found('', options)
  assert.equal(String(new File('Text', { excerpt: true })), 'Text')
  assert.deepEqual(
    warnings.map(([code, message]) => [code, /`(\w+)`: ./.exec(message)[1]]),
    [...Object.keys(options), 'excerpt'].map((name) => ['GLOB_READER_OPTION', name]),
  )
})
