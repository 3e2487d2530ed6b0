import assert from 'node:assert/strict'
import { test } from 'node:test'
import { File } from '@org/glob-reader'
import * as TOML from 'smol-toml'
import YAML from 'yaml'
import { data, editAtRandom, WRITERS } from '../support/blocks.mjs'
import { pick, SCALE, some } from '../support/random.mjs'

const FORMATS = {
  yaml: {
    fences: [
      ['---', '---'],
      ['---yaml', '---'],
      ['---', '...'],
    ],
    parse: (text) => YAML.parse(text) ?? {},
  },
  toml: {
    fences: [
      ['+++', '+++'],
      ['---toml', '---'],
    ],
    parse: TOML.parse,
  },
  json: { fences: [['---json', '---']], parse: JSON.parse },
}

const plain = (value) => JSON.parse(JSON.stringify(value))

function assertInOrder(parts, text, message) {
  let at = 0
  for (const part of parts) {
    at = text.indexOf(part, at)
    assert.ok(at >= 0, `lost ${JSON.stringify(part)}\n${message}`)
    at += part.length
  }
}

/** The lines that hold a key or item which lies under none of the `edited` top keys, nor shares a line with one. */
function untouchedLines(file, before, edited) {
  const [kept, touched] = [new Set(), new Set()]
  const visit = (value, keys) => {
    if (keys.length > 0) (edited.includes(keys[0]) ? touched : kept).add(file.locate(keys).line)
    if (typeof value === 'object' && value)
      for (const key of Object.keys(value)) visit(value[key], [...keys, key])
  }
  visit(before, [])
  const lines = file.value.split(/\r\n|\r|\n/)
  return [...kept]
    .filter((line) => !touched.has(line))
    .sort((a, b) => a - b)
    .map((line) => lines[line - 1])
}

for (const [format, { fences, parse }] of Object.entries(FORMATS)) {
  test(`${format}: another parser reads back any edit, and the other lines stay`, () => {
    let keptLines = 0
    for (let round = 0; round < 1500 * SCALE; round++) {
      const [before, [open, close], end] = [
        data(format !== 'toml'),
        pick(fences),
        pick(['\n', '\n', '\r\n', '\r']),
      ]
      const block = WRITERS[format](before)
      assert.deepEqual(plain(parse(block)), before, block)
      const value = `${open}\n${block}${close}\nbody\n`.replaceAll('\n', end)
      const file = new File({ path: 'a.md', value })
      assert.deepEqual([file.data.matter, file.stringify()], [before, value], value)

      const edited = some(1, 3, () => editAtRandom(file.data.matter, format !== 'toml'))
      let message = `${value.replaceAll(end, '\n')}${JSON.stringify(file.data.matter)}`
      let text
      assert.doesNotThrow(() => (text = file.stringify()), message)
      message += `\n${text.replaceAll(end, '\n')}`
      assert.doesNotMatch(text.replaceAll(end, ''), /[\r\n]/, message)
      const lines = text.split(end)
      assert.deepEqual([lines[0], ...lines.slice(-3)], [open, close, 'body', ''], message)
      const inside = `${lines.slice(1, -3).join('\n')}\n`
      assert.deepEqual(plain(parse(inside)), file.data.matter, message)
      if (format === 'yaml')
        assert.deepEqual(
          plain(
            YAML.parse(inside, {
              version: '1.1',
              customTags: (tags) => tags.filter(({ tag }) => !tag.endsWith('timestamp')),
            }) ?? {},
          ),
          file.data.matter,
          message,
        )

      // In JSON a line gains or loses its comma, and a block on one line is one line.
      if (format === 'json' && !block.startsWith('{\n')) continue
      const untouched = untouchedLines(file, before, edited)
      assertInOrder(
        untouched.map((line) => (format === 'json' ? line.replace(/,$/, '') : end + line)),
        text,
        message,
      )
      keptLines += untouched.length
    }
    assert.ok(keptLines > 1500)
  })
}
