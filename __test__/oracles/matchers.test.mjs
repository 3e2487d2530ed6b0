import assert from 'node:assert/strict'
import { test } from 'node:test'
import { ignoreRules, matcher } from '@org/glob-reader'
import anymatch from 'anymatch'
import ignore from 'ignore'
import umatch from 'umatch'
import { foldersOf, oneIn, pick, randomPaths, SCALE, some } from '../support/random.mjs'

const PATHS = randomPaths(60, ['a', 'b', 'a.js', 'b.md', '.a', '.b.js', 'ab.js'], 3)
const glob = () =>
  [
    ...some(0, 2, () => pick(['a', 'b', '*', '**', '?'])),
    pick(['a', 'b.md', '*.js', '*.{js,md}', '[ab].js', '.a', '@(a|b).js', 'a*']),
  ]
    .join('/')
    .replace(/(\*\*\/)+/, '**/')
const plain = () =>
  pick([glob, glob, glob, () => pick([/^a/, /\.js$/]), () => (path) => path.length % 3 === 0])()
const item = () => (oneIn(4) ? `!${glob()}` : plain())

test('random specs agree with anymatch', () => {
  for (let round = 0; round < 300 * SCALE; round++) {
    const [spec, dot] = [some(1, 5, item), oneIn(2)]
    const expected = PATHS.filter((path) => anymatch(spec, path, { dot }))
    assert.deepEqual(PATHS.filter(matcher(spec, { dot })), expected, String(spec))
    assert.deepEqual(matcher(spec, { dot }).filter(PATHS), expected)
    const positives = some(1, 5, plain)
    const match = matcher(positives)
    assert.deepEqual(
      PATHS.map((path) => match.index(path)),
      PATHS.map((path) => anymatch(positives, path, true)),
    )
  }
})

test('random ordered specs agree with umatch', () => {
  const list = (depth) =>
    some(1, 4, () => (oneIn(5) ? ['!', plain()] : depth === 0 && oneIn(5) ? [list(1)] : [item()])).flat()
  for (let round = 0; round < 300 * SCALE; round++) {
    const spec = list(0)
    assert.deepEqual(
      matcher(spec, { ordered: true }).filter(PATHS),
      PATHS.filter((path) => umatch(path, spec)),
      String(spec),
    )
  }
})

test('random rules agree with ignore', () => {
  const rule = () =>
    `${pick(['', '', '!'])}${pick(['', '', '/'])}${some(1, 3, () =>
      pick(['a', 'b', 'A', '*', '**', '*.js', 'a*', '?', '[ab]', '.a']),
    )
      .join('/')
      .replace(/(\*\*\/)+\*\*/, '**')}${pick(['', '', '/'])}`
  const paths = [...PATHS, ...foldersOf(PATHS).map((folder) => `${folder}/`)]
  const brief = ({ ignored, unignored, rule }) => [ignored, unignored, rule?.pattern]
  for (let round = 0; round < 300 * SCALE; round++) {
    const [rules, ignoreCase] = [some(1, 5, rule), oneIn(2)]
    const [ours, theirs] = [ignoreRules(rules, { ignoreCase }), ignore({ ignoreCase }).add(rules)]
    assert.deepEqual(ours.filter(paths), theirs.filter(paths), String(rules))
    for (const path of paths) {
      assert.deepEqual(brief(ours.test(path)), brief(theirs.test(path)), `${rules} on ${path}`)
      assert.deepEqual(
        brief(ours.checkIgnore(path)),
        brief(theirs.checkIgnore(path)),
        `checkIgnore: ${rules} on ${path}`,
      )
    }
  }
})
