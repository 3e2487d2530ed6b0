// `globFilter`, `splitPattern`, `isDynamicPattern`, ignore files by path, and the warning about options.

import assert from 'node:assert/strict'
import fs from 'node:fs'
import { join, resolve } from 'node:path'
import { test } from 'node:test'
import { pathToFileURL } from 'node:url'
import {
  escapePath,
  explain,
  globFilter,
  globSync,
  isDynamicPattern,
  splitPattern,
  watchGlob,
} from '@org/glob-reader'
import { alone } from '../support/alone.mjs'
import { assertFinds, found, makeRepository, onUnix, onWindows, tree, withoutRoot } from '../support/tree.mjs'

test('globFilter takes a path in any spelling, and the file need not exist', () => {
  const cwd = tree()
  const filter = globFilter(['src/**/*.md', '../up/*'], { cwd, ignore: /secret/ })
  for (const path of ['src/a/b.md', './src//b.md', 'x/../src/b.md', join('src', 'b.md'), '../up/a'])
    for (const it of [path, resolve(cwd, path), pathToFileURL(resolve(cwd, path))])
      assert.equal(filter(it), true, it)
  for (const path of [
    '',
    '.',
    '/',
    'src',
    'src/b.md/',
    'src/.b.md',
    'src/secret.md',
    `src/${'a/'.repeat(1e6)}b.md`,
  ])
    assert.equal(filter(path), false, path.slice(0, 20))
})

test("globFilter and splitPattern know Windows' paths", onWindows, () => {
  const cwd = tree(['src/a.md', '.ignore', ['config/.ignore', 'b.md']])
  const filter = globFilter('**/*.md', { cwd: cwd.replaceAll('/', '\\'), ignoreFiles: '.\\config\\.ignore' })
  const path = resolve(cwd, 'src/a.md')
  for (const it of [
    'src\\a.md',
    '.\\src/a.md',
    path,
    path[0].toLowerCase() + path.slice(1),
    `\\\\?\\${path}`,
    path.slice(2),
  ])
    assert.equal(filter(it), true, it)
  for (const it of ['config\\b.md', 'src\\a.md\\', 'Q:\\src\\a.md']) assert.equal(filter(it), false, it)
  assert.deepEqual(['src/a.md', 'SRC\\a.md'].filter(globFilter('SRC/*', { cwd })), ['src/a.md', 'SRC\\a.md'])
  assert.equal(globFilter('//server/share/*', { cwd })('\\\\server\\share\\a'), true)
  assert.deepEqual(splitPattern(`${escapePath('C:\\app\\[id]')}/*`), {
    base: 'C:/app/[id]',
    glob: '*',
    negated: false,
  })
  assert.equal(splitPattern('C:/*').base, 'C:/')
  assert.throws(() => splitPattern('src\\*.md'), { code: 'ERR_INVALID_PATTERN' })
})

test('globFilter reads an ignore file once, when it first needs it', () => {
  const cwd = tree(['a/'])
  const filter = globFilter('**', { cwd, gitignore: true })
  fs.writeFileSync(`${cwd}/a/.gitignore`, '*.log')
  assert.equal(filter('a/x.log'), false)
  fs.rmSync(`${cwd}/a/.gitignore`)
  // More directories than it remembers.
  const long = 'x'.repeat(200)
  for (let at = 0; at < 30_000; at++) filter(`${long}${at}/a`)
  assert.deepEqual(['a/y.log', 'a/b/y.log', 'a/y.md'].filter(filter), ['a/y.md'])
})

test('an ignore file that cannot be read is thrown for each path, or reported once', onUnix, async () => {
  const cwd = tree({ 'a/.gitignore': '*.log' })
  fs.chmodSync(`${cwd}/a/.gitignore`, 0)
  const errors = []
  const filter = globFilter('**', { cwd, gitignore: true })
  const handled = globFilter('**', { cwd, gitignore: true, onError: ({ code }) => errors.push(code) })
  await withoutRoot(() => {
    for (const _ of [1, 2]) assert.throws(() => filter('a/b/x.log'), { code: 'EACCES' })
    assert.deepEqual([handled('a/x.log'), handled('a/b/x.log'), errors], [true, true, ['EACCES']])
  })
  fs.chmodSync(`${cwd}/a/.gitignore`, 0o644)
  assert.equal(filter('a/b/x.log'), false)
})

test('filters that are made in a loop take bounded memory', onUnix, () => {
  alone(({ assert, globFilter }) => {
    const first = globFilter('*.md')
    for (let at = 0; at < 100_000; at++) globFilter(`**/*.${at}`)('a/b/c')
    assert.ok(first('a.md') && process.memoryUsage.rss() < 250e6)
  })
})

test('isDynamicPattern is false only for one literal path', () => {
  for (const pattern of ['*', 'a/**', 'a?', '[ab]', '{a,b}', '{1..3}', '@(a)', '(a|b)', '!a'])
    assert.equal(isDynamicPattern(pattern), true, pattern)
  for (const pattern of [
    'a/b.md',
    './a',
    '../a/',
    '{a}',
    'a (1).md',
    'a[',
    'a!',
    '@types/a',
    escapePath('![id]/{a,b}'),
  ])
    assert.equal(isDynamicPattern(pattern), false, pattern)
  const options = { braceExpansion: false, extglob: false }
  assert.equal(isDynamicPattern('{a,b}/@(c)', options), false)
  assert.deepEqual(splitPattern('!{a,b}/@(c)/*', options), { base: '{a,b}/@(c)', glob: '*', negated: true })
})

test('bad arguments are TypeErrors that name them, and the limits on patterns apply', () => {
  for (const [call, message] of [
    [() => splitPattern(1), /`pattern`/],
    [() => isDynamicPattern(''), /`pattern`/],
    [() => splitPattern('a', { extglob: 1 }), /`extglob`/],
    [() => isDynamicPattern('a', 'b'), /`options`/],
    [() => globFilter(1), /Patterns/],
    [() => globFilter('a')(), /`path`/],
    [() => globFilter('a')('a\0'), /`path`/],
    [() => globFilter('a', { since: 0 }), /`since`/],
    [() => globFilter('a', { resolve: true }), /`resolve`/],
    [() => globFilter('a', { onlyDirectories: true }), /`onlyDirectories`/],
    [() => found('').writeSync({ overWrite: false }), /`overwrite`/],
    ...['a/.ignore', '/.ignore', './', './a/..'].map((it) => [
      () => globSync('a', { ignoreFiles: it }),
      /names.*`\.\/`/,
    ]),
  ])
    assert.throws(call, { name: 'TypeError', message })
  for (const call of [splitPattern, isDynamicPattern, globFilter]) {
    for (const pattern of ['{1..9999999}', 'a'.repeat(70_000)])
      assert.throws(() => call(pattern), { code: 'ERR_LIMIT_EXCEEDED' })
    for (const pattern of ['!', '[[:nothing:]]', '{a,b}[[:nothing:]]'])
      assert.throws(() => call(pattern), { code: 'ERR_INVALID_PATTERN' })
  }
})

test('an ignore file that is given by its path is the only one read, and starts at its directory', async () => {
  const root = tree([
    ['.ignore', '/p/up.md'],
    ['p/.ignore', '/top.md\nany.md'],
    ['p/d/.ignore', '/own.md'],
    ...['up', 'top', 'own', 'any', 'd/top', 'd/own', 'd/any', 'r/any'].map((it) => `p/${it}.md`),
  ])
  const cwd = `${root}/p`
  makeRepository(`${cwd}/r`)
  const all = globSync('**', { cwd })
  for (const [ignoreFiles, ignored] of [
    ['./.ignore', ['top.md', 'any.md', 'd/any.md', 'r/any.md']],
    ['./d/.ignore', ['d/own.md']],
    [['../.ignore', './d/../missing'], ['up.md']],
  ])
    await assertFinds(
      '**',
      { cwd, ignoreFiles },
      all.filter((path) => !ignored.includes(path)),
    )
  await assertFinds('r/*', { cwd, ignoreFiles: './.ignore' }, [])
  assert.equal(explain('up.md', '*', { cwd, ignoreFiles: '../.ignore' }).rule.file, '../.ignore')

  const watch = watchGlob('u*.md', { cwd, ignoreFiles: '../.ignore' })
  assert.deepEqual((await watch.next()).value.added, [])
  fs.rmSync(`${root}/.ignore`)
  assert.deepEqual((await watch.next()).value.added, ['up.md'])
  await watch.return()
})

test('ERR_NO_MATCH says so if cwd is missing', () => {
  const options = { cwd: `${tree()}/typo`, allowEmpty: false }
  assert.throws(() => globSync('**', options), { code: 'ERR_NO_MATCH', message: /typo' does not exist/ })
})

test('an option that would be ignored in silence gets one warning, which names the remedy', () => {
  alone(async ({ assert, sleep, glob, globSync, globFilter, matcher, readGlobSync }) => {
    const warnings = []
    process
      .removeAllListeners('warning')
      .on('warning', ({ code, message }) => warnings.push(`${code} ${message}`))
    globSync('LICENSE', { stats: false, objectMode: null, mine: 1, filter: ['**', '!a'] })
    matcher(['a', '!', ['!b']], { ignore: [], gitignore: false })
    for (const _ of [1, 2]) {
      assert.deepEqual(await glob('LICENSE', { objectMode: true, stats: true }), ['LICENSE'])
      readGlobSync('LICENSE', { base: 'src', cwdbase: true }).toArray()
      globFilter('a', { globalGitignore: true, stats: true })
      assert.equal(matcher('*', { ignore: 'a', gitignore: true })('a'), true)
      assert.equal(matcher(['!a', '!', /b/])('c'), false)
      assert.deepEqual(globSync('LICENSE', { filter: '!a' }), [])
    }
    await sleep(1)
    const expected = [
      /`objectMode`.*`readGlob`/,
      /`stats`.*`fsStats/,
      /`base`.*`root`/,
      /`cwdbase`.*`root/,
      /`globalGitignore`.*`ignoreRules`/,
      /`ignore`.*`globFilter`/,
      /`gitignore`.*`globFilter`/,
      /`matcher`.*'\*\*'/,
      /`filter`.*'\*\*'/,
    ]
    assert.equal(warnings.length, expected.length, warnings.join('\n'))
    for (const [at, warning] of warnings.entries())
      assert.ok(warning.startsWith('GLOB_READER_OPTION') && expected[at].test(warning), warning)
  })
})
