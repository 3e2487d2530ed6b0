import assert from 'node:assert/strict'
import { test } from 'node:test'
import { globSync } from '@org/glob-reader'
import fastGlob from 'fast-glob'
import { needs } from '../support/abilities.mjs'
import { oneIn, pick, SCALE, some } from '../support/random.mjs'
import { byBytes, tree } from '../support/tree.mjs'

// One pattern at a time, and no exclusion of a base: there fast-glob has faults that we do not share.
const PATTERNS = [
  '*',
  '**',
  '**/*',
  '*.md',
  '**/*.md',
  './*.md',
  './src/*',
  'src/**',
  'src/**/*.js',
  '*/*',
  '**/*.{md,js}',
  'src/*/*.@(js|md)',
  './top.md',
  'src/a.md',
  'src/link/*',
  '.hid/*',
  'src/../*.md',
  'src/./a*',
  '**/sub/*',
  '*.(md|txt)',
]
const EXCLUSIONS = ['**/*.js', '**/sub', '**/deep/**', '*.txt', 'src/*.md', './top.md', '**/b.*', 'docs']
const FLAGS = [
  'dot',
  'absolute',
  'baseNameMatch',
  'braceExpansion',
  'globstar',
  'onlyFiles',
  'onlyDirectories',
  'markDirectories',
  'followSymbolicLinks',
]

test('random options give what fast-glob gives', needs('links'), () => {
  const cwd = tree([
    'top.md',
    'top.txt',
    '.top.md',
    '.hid/a.md',
    'src/a.md',
    'src/a.js',
    'src/.b.js',
    'src/sub/b.md',
    'src/sub/deep/c.js',
    'src/empty/',
    'docs/b.md',
    'docs/sub/x.js',
    'src/link -> ../docs',
    'src/file.md -> a.md',
  ])
  for (let round = 0; round < 1500 * SCALE; round++) {
    const pattern = pick(PATTERNS)
    const options = { cwd, ...Object.fromEntries(some(0, 4, () => [pick(FLAGS), oneIn(2)])) }
    if (oneIn(4)) options.deep = pick([0, 1, 2, 3])
    // Without globstar, fast-glob still lets `**/` stand for nothing; bash does not.
    if (options.globstar === false && (options.baseNameMatch || pattern.includes('**/'))) continue
    if (!options.baseNameMatch && options.globstar !== false && !pattern.includes('./'))
      options.ignore = some(0, 2, () => pick(EXCLUSIONS))
    assert.deepEqual(
      byBytes(globSync(pattern, options)),
      byBytes(fastGlob.sync(pattern, options)),
      JSON.stringify([pattern, options]),
    )
  }
})
