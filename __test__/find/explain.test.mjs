import assert from 'node:assert/strict'
import fs from 'node:fs'
import { test } from 'node:test'
import { explain, globSync } from '@org/glob-reader'
import { needs } from '../support/abilities.mjs'
import { foldersOf, oneIn, pick, randomPaths, SCALE, some } from '../support/random.mjs'
import { tree } from '../support/tree.mjs'

test('each reason, with what decided and what to change', needs('links', 'mindsCase'), () => {
  const cwd = tree([
    'a.md',
    'a.txt',
    'B.MD',
    '.hid/a.md',
    'd/e/a.md',
    'd/a.txt',
    'dir.md/',
    'link.md -> a.md',
    'loop -> .',
    ['d/.gitignore', '# note\ne/'],
  ])
  for (const [path, options, reason, advice, more] of [
    ['./a.md', {}, 'matched', /matched by/, { pattern: '**/*.md' }],
    ['a.txt', {}, 'no-match', /add one/],
    ['d/a.txt', { ignore: 'd' }, 'no-match', /add one/],
    ['loop/a.md', {}, 'no-match', /link back/],
    ['nope.md', {}, 'missing', /`cwd`/],
    ['.hid/a.md', {}, 'dotfile', /`dot: true`/, { pattern: '**/*.md' }],
    ['B.MD', {}, 'case', /`caseSensitiveMatch: false`/, { pattern: '**/*.md' }],
    ['d/e/a.md', { ignore: ['x', '**/e/**'] }, 'excluded', /inside 'd\/e'/, { pattern: '**/e/**' }],
    ['a.md', { ignore: /^a/ }, 'excluded', /narrow/, { pattern: '/^a/' }],
    [
      `${cwd}/d/e/a.md`,
      { gitignore: true },
      'gitignored',
      /d\/.gitignore:2/,
      { rule: { file: 'd/.gitignore', line: 2, text: 'e/' } },
    ],
    ['a.md', { filter: /x/ }, 'filtered', /`filter`/],
    ['d/e/a.md', { deep: 2 }, 'too-deep', /raise `deep`/],
    ['a.md', { since: Date.now() + 1e6 }, 'unchanged', /`since`/],
    ['dir.md', {}, 'not-a-file', /is a directory/],
    ['link.md', { followSymbolicLinks: false }, 'not-a-file', /`followSymbolicLinks: true`/],
  ]) {
    const { message, ...rest } = explain(path, '**/*.md', { cwd, ...options })
    assert.deepEqual(rest, { included: reason === 'matched', reason, ...more }, path)
    assert.match(message, advice)
  }
})

test('included agrees with globSync on every path, for random trees and options', needs('links'), () => {
  const flags = [
    'dot',
    'ordered',
    'gitignore',
    'caseSensitiveMatch',
    'followSymbolicLinks',
    'baseNameMatch',
    'onlyFiles',
    'onlyDirectories',
    'expandDirectories',
    'resolve',
  ]
  const pattern = () =>
    some(1, 3, () => pick(['a', 'b', '*', '**', '**', '*.js', '.a', '{a,B}', '!(a)'])).join('/')
  let included = 0
  for (let round = 0; round < 8 * SCALE; round++) {
    const files = randomPaths(30, ['a', 'b', '.a', 'a.js', 'B'], 3)
    const folders = foldersOf(files)
    const root = tree([...files, 'link -> a', `${folders[0]}/up -> ..`])
    fs.writeFileSync(`${root}/${pick(['', ...folders])}/.gitignore`, `${pick(['b', '*.js', '/a/'])}\n!a.js`)
    const paths = [
      ...globSync('**', { cwd: root, dot: true, onlyFiles: false }),
      'nope',
      `${folders[0]}/up/a.js`,
    ].map((path) => `${root}/${path}`)
    for (let variant = 0; variant < 40; variant++) {
      const patterns = some(1, 3, () => pick(['', '', '', '!', './', '../', `${root}/`]) + pattern()).filter(
        (it) => !/^\.\.\/[*!]/.test(it),
      )
      const options = {
        cwd: `${root}/${pick(['', pick(folders)])}`,
        deep: pick([1, 2, null, null]),
        ignore: some(0, 1, pattern),
        filter: oneIn(5) ? /a$/ : null,
        followSymbolicLinks: pick([true, 'named']),
        ...Object.fromEntries(some(0, 4, () => [pick(flags), oneIn(2)])),
      }
      const listed = globSync(patterns, { ...options, absolute: true })
      for (const path of paths)
        assert.equal(
          explain(path, patterns, options).included,
          listed.includes(path),
          JSON.stringify([path, patterns, options]),
        )
      included += listed.length
    }
  }
  assert.ok(included > 300)
})

test('a pattern that names only the directory gets advice on that', () => {
  const cwd = tree(['d/a.txt'])
  assert.match(explain('d/a.txt', 'd', { cwd }).message, /add `\/\*\*`, or set `expandDirectories`/)
  assert.match(explain('d/a.txt', 'd', { cwd, expandDirectories: ['md'] }).message, /add its extension/)
  assert.match(explain('d', 'd', { cwd, expandDirectories: true }).message, /ask about a file inside/)
})

test('a slip in a pattern is named, with what to write', needs('mindsCase'), () => {
  const cwd = tree(['a.js', 'a.ts', 'd/a.md', 'e\u0301.md'])
  for (const [path, pattern, advice] of [
    ['a.js', '*.{js}', /without a comma.*write '\*.js'/],
    ['a.ts', '*.{js, ts}', /space inside braces/],
    ['a.ts', '*.js|*.ts', /write '{\*.js,\*.ts}'/],
    ['d/a.md', '**.md', /write '\*\*\/\*.md'/],
    ['e\u0301.md', '\u00e9*', /decomposed.*NFD/],
    ['\u00e9.md', '\u00e9*', /decomposed.*NFD/],
  ])
    assert.match(explain(path, pattern, { cwd }).message, advice)
})
