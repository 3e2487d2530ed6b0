// Whose ignore files count, and what becomes of those that were saved in odd ways.

import assert from 'node:assert/strict'
import { test } from 'node:test'
import { setImmediate } from 'node:timers/promises'
import { globSync, ignoreRules, matcher } from '@org/glob-reader'
import { needs } from '../support/abilities.mjs'
import { alone } from '../support/alone.mjs'
import { assertFails, assertFinds, makeRepository, tree } from '../support/tree.mjs'

const gitignore = true

test("a base in another repository takes that one's rules, and each pattern its own", async () => {
  const root = tree([
    ['.gitignore', '*'],
    ['ui/.gitignore', 'gen.js'],
    'ui/a.js',
    'ui/gen.js',
    'app/x.js',
    'other/y.js',
  ])
  for (const folder of ['', 'app', 'ui']) makeRepository(`${root}/${folder}`)
  await assertFinds(['../ui/*.js', '../other/*.js', '*.js'], { cwd: `${root}/app`, gitignore }, [
    '../ui/a.js',
    'x.js',
  ])
  await assertFinds(['**/*.js', 'ui/*.js'], { cwd: root, gitignore }, ['ui/a.js'])
  await assertFinds(`${root}/ui/a.js`, { cwd: tree(), gitignore }, [`${root}/ui/a.js`])
})

test("the project's own ignoreFiles hold for a repository inside it", async () => {
  const cwd = tree([['.lintignore', 'vendor/'], 'vendor/lib/a.js'])
  makeRepository(`${cwd}/vendor/lib`)
  await assertFinds('vendor/lib/*.js', { cwd, gitignore, ignoreFiles: '.lintignore' }, [])
})

test('outside any repository, the rules from the base down count', async () => {
  const cwd = `${tree([['.gitignore', 'gen.js'], 'gen.js', 'a.js', 'sub/b.js', 'sub/gen.js'])}/sub`
  await assertFinds('../**/*.js', { cwd, gitignore }, ['../a.js', '../sub/b.js'])
  await assertFinds(['../*.js', '*.js'], { cwd, gitignore }, ['../a.js', 'b.js', 'gen.js'])
})

test(
  "a linked base is judged where it really is, except within cwd's repository",
  needs('links'),
  async () => {
    const cwd = tree([
      ['r/.gitignore', '*.log\n/d/a.js'],
      'r/d/a.js',
      'r/d/b.log',
      'r/d/c.js',
      'l -> r/d',
      'r/in -> d',
    ])
    makeRepository(`${cwd}/r`)
    await assertFinds('l/*', { cwd, gitignore }, ['l/c.js'])
    await assertFinds('in/*', { cwd: `${cwd}/r`, gitignore }, ['in/a.js', 'in/c.js'])
  },
)

test("an oddly saved file gives git's result and a warning, or is decoded if it is not git's", async () => {
  const wide = (text) => Buffer.from(text, 'utf16le')
  const warnings = []
  process.removeAllListeners('warning').on('warning', ({ message }) => warnings.push(message))
  for (const [contents, byGit, cause] of [
    [wide('\ufeffa.md\r\n*.js\r\n'), ['a.md', 'b.js', 'c'], /UTF-16/],
    [wide('a.md\n*.js').swap16(), ['a.md', 'b.js', 'c'], /UTF-16/],
    [Buffer.concat([Buffer.from('a.md\n'), wide('*.js\r\n')]), [], /UTF-16/],
    [Buffer.concat([wide('\ufeffa.md\r\n'), Buffer.from('*.js\n')]), ['a.md', 'b.js', 'c'], /UTF-16/],
    ['a.md\r*.js\r', ['a.md', 'b.js', 'c'], /CR alone/],
    ['a.md\r\n*.js\nIcon\r\r\nIcon[\r]\n', ['c']],
  ]) {
    const cwd = tree([['.gitignore', contents], ['.myignore', contents], 'a.md', 'b.js', 'c'])
    assert.deepEqual(globSync('*', { cwd, ignoreFiles: '.myignore' }), ['c'])
    assert.deepEqual(globSync('*', { cwd, gitignore, onError: assert.fail }), byGit)
    await setImmediate()
    const expected = cause ? [true] : []
    assert.deepEqual(
      warnings.splice(0).map((text) => text.includes(`${cwd}/.gitignore`) && cause.test(text)),
      expected,
    )
  }
})

test('a .gitignore that cannot be examined is an error', needs('strace'), () => {
  const cwd = tree({ '.gitignore': '.env', '.env': '' })
  const paths = ['.gitignore', `${cwd}/.gitignore`].flatMap((path) => ['-P', path])
  alone(
    ({ assert, globSync, cwd }) =>
      assert.throws(() => globSync('.*', { cwd, gitignore: true }), { code: 'EIO' }),
    {
      under: ['strace', '-o', '/dev/null', ...paths, '-e', 'inject=%%stat:error=EIO'],
      input: { cwd },
    },
  )
})

test('ERR_NO_MATCH says why a file that is there does not count', async () => {
  const cwd = tree({ '.gitignore': 'dist/', 'dist/a.js': '' })
  for (const pattern of ['dist/a.js', '**/*.js'])
    await assertFails(
      pattern,
      { cwd, gitignore, allowEmpty: false },
      { code: 'ERR_NO_MATCH', message: /ignored by 'dist\/' at .gitignore:1/ },
    )
})

test('each item of ignoreRules is text with lines', () => {
  for (const rules of [['dist\n'], 'a\r\ndist\r\n'.split('\n'), [{ pattern: 'a\ndist' }]])
    assert.equal(ignoreRules(rules).ignores('dist/a'), true)
})

test('rules that are added one by one decide as the same rules at once', () => {
  const lines = Array.from({ length: 700 }, (_, at) => `${at % 3 ? '' : '!'}*${at % 50}`)
  const growing = ignoreRules()
  lines.forEach((line, at) => {
    const path = String(at % 41)
    const verdict = growing.add(line).test(path)
    if (at % 70 === 0) assert.deepEqual(verdict, ignoreRules(lines.slice(0, at + 1)).test(path))
  })
})

test('matchers and rules keep working however many others are made, in flat memory', () => {
  const kept = [matcher('a*'), ignoreRules('a*').createFilter()]
  assert.deepEqual(
    kept.map((test) => test('ab')),
    [true, false],
  )
  for (let at = 0; at < 20_000; at++) matcher(`${at}/*`)
  for (let at = 0; at < 2000; at++) ignoreRules(`a${at}`).ignores('a')
  assert.deepEqual([...kept.map((test) => test('ab')), kept[0].filter(['a', 'b'])], [true, false, ['a']])
  alone(({ assert, matcher }) => {
    for (let at = 0; at < 300_000; at++) matcher(`src/${at}/**/*.js`)('src/a.js')
    assert.ok(process.memoryUsage.rss() < 250e6, `${process.memoryUsage.rss()} bytes`)
  })
})
