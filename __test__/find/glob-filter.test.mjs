// `globFilter` and `splitPattern` agree with `glob`, over random trees, patterns, ignore files and options.

import assert from 'node:assert/strict'
import fs from 'node:fs'
import { resolve } from 'node:path'
import { test } from 'node:test'
import { escapePath, globFilter, globSync, isDynamicPattern, splitPattern } from '@org/glob-reader'
import { can } from '../support/abilities.mjs'
import { oneIn, pick, SCALE, some } from '../support/random.mjs'
import { makeRepository, tree } from '../support/tree.mjs'

const DIRECTORIES = ['a', 'b', '.h', '[ab]', '!n', '{a,b}', 'é']
const NAMES = ['x.md', 'y.js', '.z.md', 'Q.MD', '!w.md', 'c']
const WILD = [
  '*',
  '*',
  '**',
  '**',
  '?',
  '[ab]',
  '{a,b}',
  '{,a}',
  '{a,b/a}',
  '@(a|b)',
  '!(a)',
  '.*',
  can('mindsCase') ? 'A' : 'a',
]
const ENDS = ['*', '**', '*.md', '*.{md,js}', '!(x).*', '{x.md,a/c}', 'a/', '!w.md']
const RULES = ['a', '/a', 'b/', '*.md', '!x.md', 'a/*', '!a/b', '**/c', '.*', '*', '!*/']
const FLAGS = [
  'dot',
  'gitignore',
  'gitignore',
  'caseSensitiveMatch',
  'baseNameMatch',
  'ordered',
  'braceExpansion',
  'extglob',
  'globstar',
  'expandDirectories',
  'absolute',
]

const directory = () => some(0, 3, () => `${pick(DIRECTORIES)}/`).join('')

function randomTree() {
  const rules = some(0, 5, () => [
    `${pick(['', 'p/', `p/${directory()}`])}${pick(['.gitignore', '.ignore'])}`,
    some(1, 3, () => pick(RULES)).join('\n'),
  ])
  const files = some(15, 30, () => `${pick(['p/', 'p/', 'p/', 'q/'])}${directory()}${pick(NAMES)}`)
  const root = tree(['p/a/', ...files, ...rules])
  for (const path of some(0, 2, () => pick(['', '/p', '/p/a']))) makeRepository(root + path)
  return { root, cwd: `${root}/p`, files, all: globSync('**', { cwd: root, dot: true, absolute: true }) }
}

function pattern(cwd) {
  const start = pick(['', '', '', '', './', '../q/', '../', 'a/../', `${escapePath(cwd)}/`])
  const literal = (names) => escapePath(`/${pick(names)}`).slice(1)
  const names = [
    ...some(0, 3, () => (oneIn(2) ? literal(DIRECTORIES) : pick(WILD))),
    oneIn(4) ? literal(NAMES) : pick(ENDS),
  ]
  // A group that starts the pattern and may be empty would search from the root of the disk.
  return (start || (names[0] === '{,a}' || names[0].startsWith('!') ? './' : '')) + names.join('/')
}

const filesOf = (patterns, options) =>
  globSync(patterns, options)
    .map((path) => resolve(options.cwd, path))
    .sort()

test("globFilter gives glob's verdict for every path, also once the files are gone", () => {
  let matches = 0
  for (let round = 0; round < 60 * SCALE; round++) {
    const { root, cwd, files, all } = randomTree()
    const cases = some(40, 40, () => {
      const patterns = some(1, 3, () => (oneIn(4) ? '!' : '') + pattern(cwd))
      const options = { cwd, ...Object.fromEntries(some(0, 5, () => [pick(FLAGS), !oneIn(3)])) }
      if (oneIn(3)) options.ignore = [pattern(cwd), /y\.js/].slice(0, pick([1, 2]))
      if (oneIn(3))
        options.ignoreFiles = pick(['.ignore', './.ignore', '../.ignore', ['./a/.ignore', '.ignore']])
      if (oneIn(6)) options.deep = pick([1, 2])
      if (oneIn(8)) options.filter = (path) => !path.startsWith('a/')
      return { patterns, options, listed: filesOf(patterns, options) }
    })
    for (const path of new Set(files)) if (oneIn(2)) fs.rmSync(`${root}/${path}`)
    for (const { patterns, options, listed } of cases) {
      const filter = globFilter(patterns, options)
      const passed = all.filter((path) =>
        filter(oneIn(2) ? path : path.replace(`${cwd}/`, '').replace(root, '..')),
      )
      assert.deepEqual(
        passed.map((path) => resolve(path)).sort(),
        listed,
        JSON.stringify([patterns, options]),
      )
      matches += listed.length
    }
  }
  assert.ok(matches > 1000)
})

test('the glob of splitPattern finds the same files from its base', () => {
  let matches = 0
  for (let round = 0; round < 40 * SCALE; round++) {
    const { cwd } = randomTree()
    for (const whole of some(80, 80, () => pattern(cwd))) {
      const options = { braceExpansion: !oneIn(5), extglob: !oneIn(5) }
      const [{ base, glob, negated }, listed] = [
        splitPattern(whole, options),
        filesOf(whole, { ...options, cwd }),
      ]
      assert.deepEqual(
        [filesOf(glob, { ...options, cwd: resolve(cwd, base) }), negated],
        [listed, false],
        whole,
      )
      assert.deepEqual(splitPattern(`!${whole}`, options), { base, glob, negated: true })
      assert.ok(listed.length < 2 || isDynamicPattern(whole, options), whole)
      matches += listed.length
    }
  }
  assert.ok(matches > 1000)
})
