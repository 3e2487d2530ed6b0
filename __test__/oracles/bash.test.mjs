import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { posix } from 'node:path'
import { test } from 'node:test'
import { escapePath, globSync, matcher } from '@org/glob-reader'
import { needs, where } from '../support/abilities.mjs'
import { foldersOf, oneIn, pick, randomPaths, SCALE, some } from '../support/random.mjs'
import { byBytes, tree } from '../support/tree.mjs'

const NAMES = [
  'a',
  'b',
  'ab',
  '.a',
  'a.b',
  'ba',
  'aab',
  'B',
  'é',
  'aé',
  '1',
  '02',
  'a1',
  '.b.a',
  'a-',
  '日本',
  'a.b.a',
]
const CLASSES = [
  '[ab]',
  '[!a]',
  '[^b.]',
  '[a-c]',
  '[[:digit:]]',
  '[[:alpha:]]',
  '[![:upper:]]',
  '[é1]',
  '[]a]',
  '[a-]',
  '[.]',
  '[\\a]',
]
const literal = () => pick(['a', 'a', 'b', 'b', 'ab', '.', 'é', '1', 'B', '\\a', '-'])

function group(depth) {
  return `${pick([...'?*+@!'])}(${some(1, 3, () => sequence(depth + 1, 2)).join('|')})`
}

function sequence(depth, most) {
  let hasStar = false
  return some(1, most, () => {
    // Bash misses a group that has to match nothing after a `*`, as in `*@(a|*)` or `*!(a)`.
    if (depth < 2 && !hasStar && oneIn(4)) return group(depth)
    const atom = pick([literal, literal, () => (hasStar ? '?' : '*'), () => '?', () => pick(CLASSES)])()
    hasStar ||= atom === '*'
    return atom
  }).join('')
}

function segment() {
  if (oneIn(5)) return pick(['**', '*'])
  if (oneIn(12))
    return pick([
      '{1..3}',
      '{01..03}',
      '{a..c}',
      '{a..e..2}*',
      'a{,b,.b}',
      '{a,b{,a}}',
      '{a/b,b}',
      '{a}',
      '{a,b',
    ])
  if (oneIn(8)) return `{${some(2, 3, () => name()).join(',')}}`
  return name()
}

function name() {
  const text = sequence(0, 3)
  return /^\.+$/.test(text) ? '.a' : text
}

function inBash(cwd, patterns, dot) {
  const lines = patterns.map((pattern) => `for f in ${pattern}; do [[ -f $f ]] && echo "$f"; done; echo //`)
  const flags = ['globstar', 'extglob', 'nullglob', ...(dot ? ['dotglob'] : [])].flatMap((flag) => [
    '-O',
    flag,
  ])
  const env = { PATH: process.env.PATH, LC_ALL: 'C.UTF-8' }
  const { stdout, stderr } = spawnSync('bash', flags, {
    cwd,
    env,
    input: lines.join('\n'),
    encoding: 'utf8',
    maxBuffer: Infinity,
  })
  assert.equal(stderr, '')
  return stdout.split('//\n').map((block) => byBytes([...new Set(block.split('\n').filter(Boolean))]))
}

/** Bash guesses from the first group alone whether a segment can take a leading dot, and can guess wrong. */
const confusesBash = (text) => /[(|)]\./.test(text) && /\(.*\(|[(|]\..*\)\./.test(text)

// Before bash 5.2, `.*` also finds `.` and `..`.
const withNewBash = where('[[ $OSTYPE == linux-gnu ]]; shopt -s globskipdots')

for (const dot of [false, true]) {
  test(`random patterns find what bash finds, dot: ${dot}`, withNewBash, () => {
    const paths = byBytes([
      ...randomPaths(300, NAMES, 3)
        .map((path) => path.replace(/^[^/]*$/, 'a/aa/$&'))
        .filter((path) => /^(a|b|\.a|é)\//.test(path)),
      ...NAMES.filter((it) => !/^(a|b|\.a|é)$/.test(it)),
    ])
    const cwd = tree(paths)
    const patterns = some(1500 * SCALE, 1500 * SCALE, () => some(1, 3, segment).join('/')).filter(
      (pattern) => dot || !pattern.split('/').some(confusesBash),
    )
    const expected = inBash(cwd, patterns, dot)
    const differing = patterns.filter(
      (pattern, at) => String(globSync(pattern, { cwd, dot })) !== String(expected[at]),
    )
    assert.deepEqual(differing, [])
    assert.ok(expected.filter((list) => list.length > 0).length > patterns.length / 4)
    patterns.forEach((pattern, at) =>
      assert.deepEqual(matcher(pattern, { dot }).filter(paths), expected[at], pattern),
    )
  })
}

test('in trees with symlinks, too', { skip: withNewBash.skip || needs('links').skip }, () => {
  let linked = 0
  for (let round = 0; round < 10 * SCALE; round++) {
    const files = randomPaths(25, ['a', 'b', 'c', 'ab'], 3).map((path) => `in/${path}`)
    const folders = foldersOf(files)
    const link = (_, at) => {
      const folder = pick(folders)
      return `${folder}/l${at} -> ${posix.relative(folder, pick([pick(files), pick(folders), pick(folders), posix.dirname(folder), 'nothing'])) || '.'}`
    }
    const cwd = tree([...files, ...Array.from({ length: 6 }, link)])
    const finite = some(60, 60, () =>
      [pick(['in', '*']), ...some(1, 5, () => pick(['*', '*', '*', '*', 'l?', 'a', '[ab]*', '{a,l1}']))].join(
        '/',
      ),
    )
    // Bash's `**` goes through no symlink either, but may end on one, which the second pattern stands for.
    const endless = ['**', 'in/**/a', '*/l?/**/[ab]']
    const expected = inBash(cwd, [...finite, ...endless], false)
    finite.forEach((pattern, at) => {
      for (const followSymbolicLinks of [true, 'named'])
        assert.deepEqual(globSync(pattern, { cwd, followSymbolicLinks }), expected[at], pattern)
      linked += expected[at].filter((path) => /l\d\//.test(path)).length
    })
    endless.forEach((pattern, at) => {
      const patterns = [pattern, pattern.replace('**/', '**/l?/')]
      assert.deepEqual(
        globSync(patterns, { cwd, followSymbolicLinks: 'named' }),
        expected[finite.length + at],
        pattern,
      )
    })
  }
  assert.ok(linked > 100)
})

test('an escaped path matches itself and no other', needs('anyNames'), () => {
  const names = new Set(
    some(400, 400, () => some(1, 5, () => pick([...'ab*?[]{}()|!+@,\\ ', '..1'])).join('')),
  )
  const cwd = tree([...names])
  for (const path of names) assert.deepEqual(globSync(escapePath(path), { cwd }), [path])
})
