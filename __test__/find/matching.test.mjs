import assert from 'node:assert/strict'
import { test } from 'node:test'
import { ignoreRules, matcher } from '@org/glob-reader'

test('a matcher reads paths as the walk does', () => {
  for (const [spec, path, expected, options] of [
    ['*.js', './a.js', true],
    ['./src/*', 'src/a', true],
    ['**/*.js', '/abs/a.js', true],
    ['a{b,c}/(x|y)', 'a{b,c}/(x|y)', true],
    [['**', '!src'], 'src/a.js', true],
    [['!a.js'], 'b.js', false],
    [['*', '!', /^a/], 'a', false],
    ['!(a).js', 'b.js', true],
    ['src/', 'src', false],
    ['*.JS', 'src/a.js', true, { baseNameMatch: true, caseSensitiveMatch: false }],
    [[], '', false],
  ]) {
    assert.equal(matcher(spec, options)(path), expected, `${spec} on ${path}`)
  }
})

test('functions get the further arguments, and a RegExp keeps no state', () => {
  assert.equal(matcher((_, stats) => stats.size)('a', { size: 1 }), true)
  assert.deepEqual(['a', 'a', 'a'].filter(matcher(/a/g)), ['a', 'a', 'a'])
  assert.deepEqual(matcher('b*').filter(['a\0b', 'b']), ['b'])
})

test('index counts in the list as given, and negations outside its range still veto', () => {
  const { index } = matcher(['!b.js', '!', /^c/, '*.js', /\.js$/])
  assert.deepEqual(
    [index('a.js'), index('a.js', { start: 4 }), index('a.js', { end: 3 }), index('b.js', { start: 3 })],
    [3, 4, -1, -1],
  )
})

test('wrong types are TypeErrors', () => {
  for (const call of [
    () => matcher(),
    () => matcher([1]),
    () => matcher('a', { dot: 1 }),
    () => matcher('a')(1),
    () => matcher('a').filter([1]),
    () => ignoreRules([1]),
  ]) {
    assert.throws(call, TypeError)
  }
})

test('ignoreRules takes text, marks and other rules, and minds case', () => {
  const rules = ignoreRules('\ufeff*.log\r\n# note\r\nbuild/')
  assert.equal(rules.ignores('x.tmp'), false)
  rules.add([{ pattern: '*.tmp', mark: '7' }]).add(ignoreRules('!keep.log'))
  assert.deepEqual(rules.filter(['a.log', 'keep.log', 'A.LOG', 'build', 'build/', 'build/keep.log']), [
    'keep.log',
    'A.LOG',
    'build',
  ])
  assert.deepEqual(rules.test('x.tmp'), {
    ignored: true,
    unignored: false,
    rule: { pattern: '*.tmp', mark: '7', negative: false },
  })
})

test('ignoreRules takes relative paths only', () => {
  for (const path of ['/a', './a', '../a', '.', '..']) {
    assert.throws(() => ignoreRules().ignores(path), RangeError)
    assert.equal(ignoreRules.isPathValid(path), false)
  }
  assert.throws(() => ignoreRules().ignores(''), { name: 'TypeError', message: 'path must not be empty' })
  assert.equal(ignoreRules.isPathValid('...'), true)
  assert.equal(ignoreRules('a', { allowRelativePaths: true }).ignores('../a'), true)
})

test("another globber's option is refused", () => {
  assert.throws(() => matcher('*', { nocase: true }), { name: 'TypeError', message: /caseSensitiveMatch/ })
})
