// Renames, moves and reordering, on random front matter in all three languages.

import assert from 'node:assert/strict'
import { test } from 'node:test'
import { isDeepStrictEqual } from 'node:util'
import { File } from '@org/glob-reader'
import jsYaml from 'js-yaml'
import * as TOML from 'smol-toml'
import YAML from 'yaml'
import { data, editAtRandom, WRITERS } from '../support/blocks.mjs'
import { below, oneIn, pick, SCALE, some } from '../support/random.mjs'

const DELIMITERS = { yaml: ['---\n', '---\n'], toml: ['+++\n', '+++\n'], json: ['---json\n', '---\n'] }
const TEXTS = [
  'a',
  'two words',
  'é日本😀',
  "it's",
  '2024-01-02',
  'one two three four five six seven eight nine ten',
]

const isMapping = (value) =>
  typeof value === 'object' && value && !Array.isArray(value) && !(value instanceof Date)
const collectionsOf = (value) =>
  isMapping(value) || Array.isArray(value) ? [value, ...Object.values(value).flatMap(collectionsOf)] : []
const plain = (value) => JSON.parse(JSON.stringify(value))
const commentsOf = (text) => (text.match(/# (note, more|"x" \]|remark|section)/g) ?? []).sort()
const signsOf = (text) => [...text.replace(/\s/g, '')].sort().join('')

function agrees(parse, text, expected) {
  try {
    return isDeepStrictEqual(plain(parse(text)), plain(expected))
  } catch {
    return false
  }
}

function shuffle(collection) {
  const entries = Object.entries(collection)
  for (const key of Object.keys(collection)) delete collection[key]
  for (let at = 0; entries.length > 0; at++) {
    const [[key, value]] = entries.splice(below(entries.length), 1)
    collection[Array.isArray(collection) ? at : key] = value
  }
}

for (const [language, [open, close]] of Object.entries(DELIMITERS)) {
  /** `edit` gets the data, and a function that writes it and holds the result against another parser. */
  const property = (title, edit) =>
    test(`${language}: ${title}`, () => {
      let written = 0
      for (let round = 0; round < 700 * SCALE; round++) {
        const dates = oneIn(2)
        // js-yaml misreads an empty last item of a nested list.
        const before = WRITERS[language](data(language !== 'toml' && !dates, 0, TEXTS))
        const file = new File(open + before + close, { dates, mergeKeys: dates })
        assert.equal(file.stringify({ reorder: true }), file.value)
        const parse = { yaml: dates ? jsYaml.load : YAML.parse, toml: TOML.parse, json: JSON.parse }[language]
        // js-yaml takes no closing bracket that stands below its dash.
        if (!agrees(parse, before, file.data.matter)) continue
        let after
        const write = (options) => {
          after = file.stringify(options).slice(open.length, -close.length)
          const read = parse(after) ?? {}
          assert.deepEqual(language === 'yaml' ? read : plain(read), file.data.matter)
          written++
          return { before, after, read }
        }
        try {
          edit(file.data.matter, write)
        } catch (cause) {
          throw new Error(`${cause.message}\n${before}${JSON.stringify(file.data.matter)}\n${after}`, {
            cause,
          })
        }
      }
      assert.ok(written > 200)
    })

  const pickEntry = (root) => {
    const parent = pick(collectionsOf(root).filter(isMapping))
    const key = pick(
      Object.keys(parent).filter((it) => parent[it] !== null && typeof parent[it] !== 'boolean'),
    )
    return [parent, key]
  }

  property('a rename changes only the key', (root, write) => {
    const [parent, key] = pickEntry(root)
    if (key === undefined) return
    parent.RENAMED = parent[key]
    delete parent[key]
    const { before, after } = write()
    assert.equal(after.replaceAll('RENAMED', key), before)
  })

  property('a value moves to another mapping, and no comment is doubled', (root, write) => {
    const [parent, key] = pickEntry(root)
    if (key === undefined) return
    const value = parent[key]
    delete parent[key]
    pick(collectionsOf(root).filter(isMapping)).moved = oneIn(2) ? value : { inner: value }
    const { before, after } = write()
    assert.ok(commentsOf(after).length <= commentsOf(before).length)
  })

  property('a collection can be renamed and edited at once', (root, write) => {
    const key = pick(Object.keys(root).filter((it) => collectionsOf(root[it]).length > 0))
    if (key === undefined) return
    root.RENAMED = root[key]
    delete root[key]
    const inner = pick(collectionsOf(root.RENAMED))
    inner[Array.isArray(inner) ? inner.length : 'added'] = pick([1, 'a', { x: 1 }])
    write()
  })

  property('reorder keeps all text and comments', (root, write) => {
    collectionsOf(root).filter(isMapping).forEach(shuffle)
    const { before, after, read } = write({ reorder: true })
    assert.equal(signsOf(after), signsOf(before))
    if (language !== 'toml') assert.equal(JSON.stringify(read), JSON.stringify(root))
    const plainKeys = (value) =>
      collectionsOf(value).map((it) =>
        Object.keys(it)
          .filter((key) => typeof it[key] !== 'object')
          .join(),
      )
    assert.deepEqual(plainKeys(plain(read)).sort(), plainKeys(plain(root)).sort())
  })

  property('a shuffled list keeps all text and comments', (root, write) => {
    const list = pick(collectionsOf(root).filter(Array.isArray))
    if (!list) return
    shuffle(list)
    const { before, after } = write()
    assert.equal(signsOf(after), signsOf(before))
  })

  property('a changed word changes one line', (root, write) => {
    const parent = collectionsOf(root).find((it) => Object.values(it).includes(TEXTS.at(-1)))
    if (!parent) return
    const key = Object.keys(parent).find((it) => parent[it] === TEXTS.at(-1))
    parent[key] = parent[key].replace(pick(parent[key].split(' ')), 'other')
    const { before, after } = write()
    assert.equal(after.split('\n').filter((line, at) => line !== before.split('\n')[at]).length, 1)
  })

  property('any edits read back, with and without reorder', (root, write) => {
    if (collectionsOf(root).some((it) => Object.values(it).some((value) => value instanceof Date))) return
    some(1, 4, () => editAtRandom(root, language !== 'toml'))
    collectionsOf(root)
      .filter(() => oneIn(3))
      .forEach(shuffle)
    write({ reorder: oneIn(2) })
  })
}
