// With `dates` and `mergeKeys`, the data is js-yaml 4's.

import assert from 'node:assert/strict'
import { test } from 'node:test'
import { File } from '@org/glob-reader'
import jsYaml from 'js-yaml'
import * as TOML from 'smol-toml'
import { below, oneIn, pick, SCALE, some } from '../support/random.mjs'

const options = { dates: true, mergeKeys: true }

const number = (limit) => String(below(oneIn(12) ? 100 : limit)).padStart(oneIn(12) ? 1 : 2, '0')

function timestamp() {
  const day = `${pick(['2024', '2024', '1969', '1900', '0099', '0100', '9999', '999'])}-${number(13)}-${number(32)}`
  if (oneIn(3)) return day
  const time = `${number(24)}:${number(60)}${oneIn(10) ? '' : `:${number(60)}`}`
  const zone = pick(['', '', 'Z', 'z', `+${number(14)}`, `-${number(14)}:${number(60)}`, '+0100'])
  const fraction = pick(['', '', '.', '.5', '.012', '.98765'])
  return `${day}${pick(['T', 't', ' ', '  ', '\t'])}${time}${fraction}${zone && pick(['', '', ' '])}${zone}`
}

function mapping(anchors, depth) {
  const alias = () => (anchors > 0 ? `*a${below(anchors)}` : '{}')
  const source = () => (depth < 2 && oneIn(4) ? mapping(anchors, depth + 1) : alias())
  const merge = () =>
    `${pick(['<<', '<<', '!!merge <<'])}: ${oneIn(60) ? pick(['1', '~', '[1]']) : oneIn(2) ? source() : `[${some(0, 3, source).join(', ')}]`}`
  const keys = new Set(some(0, 4, () => pick([...'abcde', '1', '"<<"'])))
  const entries = [...keys].map((key) => `${key}: ${pick([source, timestamp, () => below(9), () => '<<'])()}`)
  for (const it of some(0, 2, merge)) entries.splice(below(entries.length + 1), 0, it)
  return `{ ${entries.join(', ')} }`
}

function assertSame(text) {
  const file = new File({ path: 'a.md', value: `---\n${text}---\n` }, options)
  let expected
  try {
    expected = jsYaml.load(text)
  } catch {
    return void assert.throws(() => file.data.matter, { code: 'ERR_INVALID_MATTER' }, text)
  }
  assert.deepEqual([file.data.matter, file.messages], [expected, []], text)
  assert.equal(JSON.stringify(file.data.matter), JSON.stringify(expected), text)
  assert.deepEqual([file.stringify(), file.stringify({ reorder: true })], [file.value, file.value])
  return file
}

test('timestamps are read as js-yaml reads them, and it reads what is written', () => {
  let dates = 0
  for (let round = 0; round < 3000 * SCALE; round++) {
    const it = timestamp()
    const file = assertSame(
      `a: ${pick([it, it, it, `[${it}]`, `'${it}'`, `!!str ${it}`, `>-\n  ${it}`, `&x ${it}\nb: 1`])}\n`,
    )
    dates += file.data.matter.a instanceof Date
    const fresh = () => pick([timestamp(), new Date(below(4e4) * 864e5 + pick([0, below(864e5)]))])
    Object.assign(file.data.matter, { a: fresh(), c: fresh() })
    assert.deepEqual(jsYaml.load(file.stringify().slice(4, -4)), file.data.matter, file.value)
  }
  assert.ok(dates > 500)
})

test("TOML's dates are those of smol-toml, in UTC where they have no offset", () => {
  let dates = 0
  for (let round = 0; round < 3000 * SCALE; round++) {
    const text = `a = ${timestamp()}\n`
    const file = new File(`+++\n${text}+++\n`, options)
    if (!('a' in file.data.matter) || /:60/.test(text)) continue
    dates++
    assert.equal(file.data.matter.a.getTime(), TOML.parse(text).a.getTime(), text)
    file.data.matter.a = new Date(below(4e4) * 864e5 + pick([0, below(864e5)]))
    assert.equal(TOML.parse(file.stringify().slice(4, -4)).a.getTime(), file.data.matter.a.getTime(), text)
  }
  assert.ok(dates > 200)
})

test('merges are those of js-yaml, with the keys in its order, and it reads a changed key', () => {
  let edits = 0
  for (let round = 0; round < 2000 * SCALE; round++) {
    const anchored = Array.from({ length: 1 + below(3) }, (_, at) => `k${at}: &a${at} ${mapping(at, 0)}\n`)
    const last = pick([`last: ${mapping(anchored.length, 0)}\n`, 'last:\n  a: 1\n  <<: *a0\n  b: 2\n'])
    const file = assertSame(anchored.join('') + last)
    if (!file) continue
    file.data.matter.last[pick([...'abcde'])] = 'edited'
    assert.deepEqual(jsYaml.load(file.stringify().slice(4, -4)), file.data.matter, file.value)
    edits++
  }
  assert.ok(edits > 1000)
})
