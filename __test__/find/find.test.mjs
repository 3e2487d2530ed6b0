import assert from 'node:assert/strict'
import fs from 'node:fs'
import { test } from 'node:test'
import { setTimeout } from 'node:timers/promises'
import { pathToFileURL } from 'node:url'
import { glob, globSync, readGlob, readGlobSync } from '@org/glob-reader'
import { needs } from '../support/abilities.mjs'
import { randomPaths } from '../support/random.mjs'
import { assertFails, assertFinds, byBytes, FOUR_CALLS, tree, withoutRoot } from '../support/tree.mjs'

const cwd = tree([
  'top.md',
  'src/a.md',
  'src/a.js',
  'src/sub/c.md',
  'src/.hid/d.md',
  'lib/index.js',
  'lib/x.json',
  'app/[id]/p.md',
])

// oxfmt-ignore
const ROWS = [
  ['./src/*.md', {}, ['./src/a.md']],
  ['./*.md', {}, ['top.md']],
  ['./top.md', {}, ['./top.md']],
  ['src/../*.md', {}, ['src/../top.md']],
  ['nope/../*.md', {}, []],
  ['src/*/../a.md', {}, []],
  ['src//a.md', {}, ['src/a.md']],
  ['app/\\[id\\]/*', {}, ['app/[id]/p.md']],
  [['src', 'src/', 'top.md/', 'top.md/*', 'nope/*', '!x'], {}, []],
  [[], {}, []],
  [[`${cwd}/src/a.*`, './src/*', 'src/a.md'], {}, [`${cwd}/src/a.js`, `${cwd}/src/a.md`]],
  [['top.md', './src/a.md', 'lib/*.js'], {}, ['lib/index.js', './src/a.md', 'top.md']],
  [['top.md', 'src/*.md', '**/a.*'], { sort: 'pattern' }, ['top.md', 'src/a.md', 'src/a.js']],
  [['src/**/*.md', 'src/sub/c.md'], { ignore: 'src' }, []],
  ['**/*.md', { ignore: ['s*', 'app/*'] }, ['app/[id]/p.md', 'src/a.md', 'src/sub/c.md', 'top.md']],
  ['src/**', { dot: true, ignore: ['!**/*.md'] }, ['src/a.js']],
  ['./src/**', { ignore: /^src\/a/g }, ['./src/sub/c.md']],
  ['!(top).md', { cwd: `${cwd}/src` }, ['a.md']],
  ['@(top).md', { extglob: false }, []],
  [['src/**', '!**/*.md', 'src/*.md', '!**/*.js'], { ordered: true }, ['src/a.md']],
  [['src/*', 'src/a.md'], { ordered: true, ignore: '**/*.md' }, ['src/a.js']],
  [['*.md', 'src/**/*.md'], { deep: 1 }, ['src/a.md', 'top.md']],
  ['./SRC/A.MD', { caseSensitiveMatch: false }, ['./src/a.md']],
  [['../LIB/*', '!../lib/X.*'], { caseSensitiveMatch: false, cwd: `${cwd}/src` }, ['../lib/index.js']],
  [['src', 'top.md', 'lib/*.json', 'app/[id]'], { expandDirectories: true }, ['app/[id]/p.md', 'lib/x.json', 'src/a.js', 'src/a.md', 'src/sub/c.md', 'top.md']],
  [['.', 'top.md'], { expandDirectories: ['js', '.json'] }, ['lib/index.js', 'lib/x.json', 'src/a.js', 'top.md']],
  [['./src/a', 'lib', 'lib/x', 'top.md', 'nope'], { resolve: true }, ['lib/index.js', 'lib/x.json', './src/a.js', 'top.md']],
  ['./src/**', { filter: [(path) => path.startsWith('src/'), '!**/*.js'] }, ['./src/a.md', './src/sub/c.md']],
  ['*.md', { cwd: pathToFileURL(cwd), dot: null, unknown: 1, follow: undefined }, ['top.md']],
  ['*.md', { cwd: `${cwd}/nope` }, []],
]

for (const [patterns, options, expected] of ROWS) {
  test(`${patterns} with ${Object.keys(options)}`.replace(cwd, ''), () =>
    assertFinds(Object.freeze(patterns), Object.freeze({ cwd, ...options }), expected),
  )
}

test('directories are listed on request, in the order of their spelling', () => {
  const options = { cwd: tree(['a/x', 'a.b', 'a0/']), onlyFiles: false }
  assert.deepEqual(globSync('**', options), ['a', 'a.b', 'a/x', 'a0'])
  assert.deepEqual(globSync('**', { ...options, markDirectories: true }), ['a.b', 'a/', 'a/x', 'a0/'])
  assert.deepEqual(globSync('*/', options), ['a', 'a0'])
  assert.deepEqual(globSync('**', { ...options, ignore: 'a/**' }), ['a.b', 'a0'])
  assert.deepEqual(globSync(['.', 'a/', 'a0'], options), ['.', 'a/', 'a0'])
  assert.deepEqual(globSync('.', { ...options, markDirectories: true }), ['./'])
  assert.deepEqual(globSync('a/..', { ...options, absolute: true }), [options.cwd])
  assert.equal(readGlobSync('*', { ...options, onlyDirectories: true }).next().value.path, 'a.b')
})

test('the order is by bytes, however the work is shared', async () => {
  const paths = randomPaths(
    2500,
    ['a', 'a-', 'a.b', 'a0', 'longer-than-8', 'longer-than-8.x', 'é', '\uff5e', '😀'],
    6,
  )
  const root = tree(paths)
  for (const options of [
    {},
    { concurrency: 1 },
    { concurrency: 9, readAhead: 3000 },
    { filter: () => true },
  ]) {
    await assertFinds('**', { cwd: root, ...options }, byBytes(paths))
    for (const call of FOUR_CALLS)
      assert.deepEqual(byBytes(await call('**', { cwd: root, sort: 'none', ...options })), byBytes(paths))
  }
})

test(
  'links: two to one folder give both paths, and a base is followed even without the option',
  needs('links'),
  async () => {
    const root = tree([
      'real/a.md',
      'one -> real',
      'two -> real',
      'file.md -> real/a.md',
      'real/up -> ..',
      'self.md -> self.md',
    ])
    await assertFinds('**/*.md', { cwd: root }, ['file.md', 'one/a.md', 'real/a.md', 'two/a.md'])
    await assertFinds(['**/*.md', 'one/*.md'], { cwd: root, followSymbolicLinks: false }, [
      'one/a.md',
      'real/a.md',
    ])
    await assertFinds(['**/f*.md', 'real/up/*.md'], { cwd: root }, ['file.md', 'real/up/file.md'])
  },
)

test('allowEmpty: false names each pattern that matched nothing', async () => {
  const patterns = ['*.md', 'top.md', '*.txt', '!nope', 'gone.md']
  await assertFails(
    patterns,
    { cwd, allowEmpty: false },
    { code: 'ERR_NO_MATCH', message: "No file matches '*.txt', 'gone.md'" },
  )
  await assertFinds('*.md', { cwd, allowEmpty: false, since: Date.now() + 1e6 }, [])
})

test('since goes by mtime and ctime', async () => {
  const root = tree(['old', 'edited', 'moved'])
  await setTimeout(30)
  const since = new Date()
  await setTimeout(30)
  fs.appendFileSync(`${root}/edited`, '!')
  fs.utimesSync(`${root}/moved`, 1, 1)
  await assertFinds(
    '*',
    { cwd: root, since },
    process.platform === 'win32' ? ['edited'] : ['edited', 'moved'],
  )
})

test("file-system errors look like Node's, and onError lets the run go on", needs('modes'), async () => {
  const root = tree(['a.md', 'locked/b.md', 'secret.md', 'z.md', 'passage/c.md'])
  for (const name of ['locked', 'secret.md']) fs.chmodSync(`${root}/${name}`, 0)
  fs.chmodSync(`${root}/passage`, 0o111)
  await withoutRoot(async () => {
    const nodes = await fs.promises.readdir(`${root}/locked`).catch((error) => error)
    await assertFails('**/*.md', { cwd: root }, { ...nodes, message: nodes.message })
    const errors = []
    const files = await readGlob(['**/*.md', '!passage'], {
      cwd: root,
      onError: (error) => errors.push(error),
    }).toArray()
    assert.deepEqual(
      files.map((file) => file.path),
      ['a.md', 'z.md'],
    )
    assert.deepEqual(
      errors.map((error) => error.syscall),
      ['scandir', 'open'],
    )
    await assertFinds('**/a.md', { cwd: root, suppressErrors: true }, ['a.md'])
    await assertFinds(['**/*.md', 'passage/c.md', '!locked/**/*', '!passage'], { cwd: root, filter: /^a/ }, [
      'a.md',
    ])
    await assertFinds('passage/c.md', { cwd: root }, ['passage/c.md'])
    await assertFinds('*.md', { cwd: root, since: Date.now() + 1e6 }, [])
  })
})

test('a bad pattern says which and why', async () => {
  await assertFails(
    '[[:nope:]]',
    { cwd },
    { code: 'ERR_INVALID_PATTERN', message: /'\[\[:nope:]]'.*not a POSIX class/ },
  )
  await assertFails('a\0b', { cwd }, { code: 'ERR_INVALID_PATTERN', message: /NUL/ })
  await assertFails('!', { cwd }, { code: 'ERR_INVALID_PATTERN' })
  for (const patterns of ['', [''], 1, undefined, [['a']]])
    await assertFails(patterns, { cwd }, { name: 'TypeError', message: /^Patterns must be a string/ })
})

test('a bad option is a TypeError that names ours', async () => {
  // oxfmt-ignore
  const wrong = { cwd: 1, ignore: [1], dot: 'yes', concurrency: 0, sort: 'size', ignoreFiles: ['a/b'], filter: 1, deep: '1', expandDirectories: 'md', since: new Date(NaN), signal: {}, onError: true, encoding: 'klingon', root: 1, hash: 'md5', readAhead: -1, fs }
  for (const [name, value] of Object.entries(wrong))
    await assertFails('*', { [name]: value }, { name: 'TypeError', message: new RegExp(`\`${name}\``) })
  for (const [theirs, ours] of Object.entries({
    nocase: 'caseSensitiveMatch',
    follow: 'followSymbolicLinks',
    exclude: 'ignore',
    matchBase: 'baseNameMatch',
    gitIgnore: 'gitignore',
  })) {
    await assertFails('*', { [theirs]: false }, { name: 'TypeError', message: new RegExp(`use \`${ours}\``) })
  }
})

test('the generators do nothing before the first next()', async () => {
  const [sync, async] = [readGlobSync(1), readGlob(1)]
  assert.throws(() => sync.next(), TypeError)
  await assert.rejects(async.next(), TypeError)
})

test('aborting throws the reason: beforehand, during the walk and between files', async () => {
  const reason = new Error('enough')
  const isReason = (error) => error === reason
  await assertFails('**', { cwd, signal: AbortSignal.abort(reason) }, isReason)
  const during = new AbortController()
  const paths = glob('**', { cwd, signal: during.signal })
  during.abort(reason)
  await assert.rejects(paths, isReason)
  for (const read of [readGlob, readGlobSync]) {
    const between = new AbortController()
    const files = read('**', { cwd, signal: between.signal })
    await files.next()
    between.abort(reason)
    await assert.rejects(async () => files.next(), isReason)
  }
})

test('a symlink is a loop by the base of each pattern, whatever the others are', needs('links'), async () => {
  const cwd = tree(['top.md', 'src/a.md', 'src/up -> ..', 'src/self -> .'])
  const expected = ['src/a.md', 'src/up/src/a.md', 'src/up/top.md']
  await assertFinds('src/**/*.md', { cwd }, expected)
  await assertFinds(['src/**/*.md', '*.nope', '**/nope'], { cwd }, expected)
  await assertFinds('SRC/**/*.md', { cwd, caseSensitiveMatch: false }, expected)
  await assertFinds('**/*.md', { cwd }, ['src/a.md', 'top.md'])
})

test('a last name stands for a directory, after wildcards and with brackets too', async () => {
  const cwd = tree(['a/src/x.js', 'a/[id]/y.js', 'a/i/z.js'])
  await assertFinds('*/src', { cwd, expandDirectories: true }, ['a/src/x.js'])
  await assertFinds('src', { cwd, expandDirectories: true, baseNameMatch: true }, ['a/src/x.js'])
  await assertFinds('a/*', { cwd, expandDirectories: true }, [])
  await assertFinds('**', { cwd, ignore: 'a/[id]' }, ['a/i/z.js', 'a/src/x.js'])
  await assertFails('a', { cwd, expandDirectories: ['*.js'] }, TypeError)
})

test('.. does not lead out of a missing cwd', () => assertFinds('../*', { cwd: `${tree(['a'])}/nope` }, []))

test("further ignore files overrule git's at any depth", () => {
  const cwd = tree({ '.myignore': '*.js', 'a/.gitignore': '!k.js', 'a/k.js': '', 'a/k.md': '' })
  return assertFinds('**', { cwd, gitignore: true, ignoreFiles: '.myignore' }, ['a/k.md'])
})

test('the arguments count as they are at the call', async () => {
  const [patterns, options] = [['src/*'], { cwd, ignore: ['**/*.js'], filter: ['**'] }]
  const generators = [readGlob(patterns, options), readGlobSync(patterns, options)]
  patterns[0] = 'lib/*'
  options.ignore.pop()
  options.filter.pop()
  options.cwd = tree()
  for (const files of generators)
    assert.deepEqual(
      (await files.toArray()).map((file) => file.path),
      ['src/a.md'],
    )
})
