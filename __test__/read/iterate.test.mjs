import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { Readable } from 'node:stream'
import { test } from 'node:test'
import * as it from '@org/glob-reader/iterate'

const pair = (value, key) => [key, value]

test('each kind of source is visited with its keys', () => {
  for (const [source, collection, expected] of [
    [['a'], true, [[0, 'a']]],
    [Buffer.from([7]), true, [[0, 7]]],
    [new Map([['k', 'v']]), true, [['k', 'v']]],
    [new Set(['s']), true, [['s', 's']]],
    ['ab', true, [[0, 'ab']]],
    [
      'ab',
      false,
      [
        [0, 'a'],
        [1, 'b'],
      ],
    ],
    [{ k: 1 }, true, [[0, { k: 1 }]]],
    [{ k: 1 }, false, [['k', 1]]],
    [5, false, [[0, 5]]],
    [null, true, []],
  ]) {
    assert.deepEqual(it.map(source, pair, collection), expected)
  }
})

test('the answers, sync and with a plain function that returns promises', async () => {
  const source = [0, 1, null, 2, 3]
  const callback = (value) => (value === 2 ? undefined : value)
  // oxfmt-ignore
  const answers = {
    each: source, iterate: source, eachNotNil: source, forEach: undefined, map: [0, 1, null, undefined, 3], mapNotNil: [0, 1, 3], tap: source, tapNotNil: [0, 1, 2, 3],
    filter: [1, 3], filterNotNil: [1, 3], remove: [0, null, 2], removeNotNil: [0], some: true, someNotNil: true, every: false, everyNotNil: false,
  }
  for (const [name, expected] of Object.entries(answers)) {
    assert.deepEqual(it[name](source, callback), expected, name)
    assert.deepEqual(await it[name](source, (value) => Promise.resolve(callback(value))), expected, name)
  }
  assert.equal(it.everyNotNil([1, null, 2], callback), true)
  assert.deepEqual(it.filter(source), [1, 2, 3])
  assert.ok(it.map([], async () => {}) instanceof Promise)
})

test('BREAK and errors close the source', async () => {
  const stopAtTwo = (value) => (value === 2 ? it.BREAK : value)
  assert.deepEqual([it.some([0, 2, 1], stopAtTwo), it.every([1, 2, 0], stopAtTwo)], [false, true])
  const [stopped, failed] = [Readable.from([1, 2, 3]), Readable.from([1, 2])]
  assert.deepEqual(await it.map(stopped, stopAtTwo), [1])
  await assert.rejects(
    it.forEach(failed, () => Promise.reject(new Error('no'))),
    /no/,
  )
  assert.deepEqual([stopped.destroyed, failed.destroyed], [true, true])
  assert.throws(() => it.each([], 1), TypeError)
})

test('forIn sees inherited keys, and forOwn does not', () => {
  const source = Object.assign(Object.create({ inherited: 1 }), { own: 2 })
  const keys = []
  for (const helper of [it.forIn, it.forOwn])
    assert.equal(
      helper(source, (_, key) => keys.push(key)),
      source,
    )
  assert.deepEqual(keys, ['own', 'inherited', 'own'])
})

test('it loads nothing', () => {
  assert.doesNotMatch(
    readFileSync(createRequire(import.meta.url).resolve('@org/glob-reader/iterate'), 'utf8'),
    /\b(require|import)\(/,
  )
})
