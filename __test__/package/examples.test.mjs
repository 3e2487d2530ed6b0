import assert from 'node:assert/strict'
import { spawn, spawnSync } from 'node:child_process'
import fs from 'node:fs'
import { test } from 'node:test'
import { globSync } from '@org/glob-reader'
import { needs, where } from '../support/abilities.mjs'
import { eventually, put } from '../support/churn.mjs'
import { ROOT, tree } from '../support/tree.mjs'

function example(name, cwd, ...args) {
  const env = { ...process.env, FORCE_COLOR: '0' }
  return spawnSync(process.execPath, [`${ROOT}examples/${name}`, ...args], { cwd, env, encoding: 'utf8' })
}

function copyOfExample(name) {
  const cwd = tree(['node_modules/@org/'])
  fs.cpSync(`${ROOT}examples/${name}`, cwd, { recursive: true, filter: (path) => !path.endsWith('out') })
  fs.symlinkSync(ROOT, `${cwd}/node_modules/@org/glob-reader`, 'junction')
  fs.symlinkSync(`${ROOT}node_modules/sass`, `${cwd}/node_modules/sass`, 'junction')
  return cwd
}

test('sizes prints each file and a total', () => {
  const { stdout } = example('sizes.mjs', tree({ 'a.md': 'abc', 'b/c.md': 'x'.repeat(2048) }), '**/*.md')
  assert.match(stdout, /^ +3B a.md\n +2.0kB b\/c.md\n2 files, 2,051 bytes/)
})

test('the site has a page for each post that is no draft, and a report', () => {
  const out = tree()
  const { stdout, status } = example('site/build.mjs', `${ROOT}examples/site`, 'src', out)
  assert.equal(status, 0)
  assert.deepEqual(globSync(['**', '!*.css'], { cwd: out }), [
    'about.html',
    'blog/at-sea.html',
    'blog/first.html',
    'blog/harbour.html',
    'feed.xml',
    'index.html',
    'page/2.html',
    'tags/food.html',
    'tags/travel.html',
    'whale.svg',
  ])
  assert.match(fs.readFileSync(`${out}/tags/food.html`, 'utf8'), /blog\/at-sea.html[^]*blog\/first.html/)
  assert.match(
    fs.readFileSync(`${out}/blog/first.html`, 'utf8'),
    /Fish &#38; chips<\/title>\n<h1>The first post/,
  )
  assert.match(stdout, /first.html: written\n.* warning .*`nowhere`.* no-undefined-references/)
})

test('the pages of the site know of each other, and it says why it builds one', () => {
  const cwd = tree()
  fs.cpSync(`${ROOT}examples/site/src`, `${cwd}/in`, { recursive: true })
  const [build, read] = [
    () => example('site/build.mjs', cwd, 'in', 'out'),
    (path) => `${fs.readFileSync(`${cwd}/out/${path}`)}`,
  ]
  build()
  const [style] = globSync('style.*.css', { cwd: `${cwd}/out` })
  assert.ok(read('page/2.html').includes(`href="/${style}"`))
  assert.match(
    read('blog/at-sea.html'),
    /Previous[^]*first.html[^]*Next[^]*harbour.html[^]*Linked from[^]*harbour.html[^]*<nav>[^]*about.html/,
  )
  assert.match(read('feed.xml'), /<title>Fish &#38; chips<\/title>/)
  assert.match(build().stdout, /in\/blog\/harbour.md:[-:\d]+ No page is at `unfinished.md`/)

  put(`${cwd}/in/blog/unfinished.md`, '---\ndate: 2026-04-01\n---\n')
  const { stdout, stderr } = build()
  assert.doesNotMatch(stdout, /No page is at/)
  assert.match(
    stderr,
    /^build in\/blog\/harbour.md: lookup \w+:blog.*\nbuild in\/blog\/unfinished.md: source\ngenerate lists/,
  )
})

test('a page with invalid front matter fails the site, but stops no other', () => {
  const cwd = tree({ 'in/a.md': '---\na: 1\na: 2\n---\n', 'in/b.md': 'b' })
  const { stdout, status } = example('site/build.mjs', cwd, 'in', 'out')
  assert.deepEqual([status, globSync('out/**', { cwd })], [1, ['out/b.html']])
  assert.match(stdout, /in\/a.md\n3:1 error Invalid front matter/)
})

test('the site rebuilds only what changed, and with --watch goes on past a broken page', async (context) => {
  const cwd = tree({ 'in/a.md': 'a', 'in/b.md': 'b', 'in/c.md': 'c' })
  example('site/build.mjs', cwd, 'in', 'out')
  put(`${cwd}/in/b.md`, 'edited')
  assert.match(example('site/build.mjs', cwd, 'in', 'out').stdout, /^in\/b.md > out\/b.html: written\n$/)

  const child = spawn(process.execPath, [`${ROOT}examples/site/build.mjs`, '--watch', 'in', 'out'], { cwd })
  context.after(() => child.kill())
  const built = (...names) => eventually(() => assert.deepEqual(globSync('*', { cwd: `${cwd}/out` }), names))
  put(`${cwd}/in/d.md`, '---\na: b: c\n---\n')
  fs.rmSync(`${cwd}/in/a.md`)
  await built('b.html', 'c.html')
  put(`${cwd}/in/c.md`, '---\ndraft: true\n---\n')
  put(`${cwd}/in/d.md`, 'mended')
  await built('b.html', 'd.html')
})

test('the styles are compiled, with maps that lead to their sources', () => {
  const out = tree()
  assert.equal(example('styles/build.mjs', out, out).stderr, '')
  const names = ['home.css', 'home.css.map', 'home.min.css', 'home.min.css.map']
  assert.deepEqual(
    globSync('**', { cwd: out }),
    names.map((name) => `pages/${name}`),
  )
  const [css, map, min] = names.map((name) => fs.readFileSync(`${out}/pages/${name}`, 'utf8'))
  assert.match(css, /^nav a \{\n {2}color: #1f8f6b;/)
  assert.match(min, /^nav a\{color:#1f8f6b\}/)
  assert.equal(globSync(JSON.parse(map).sources, { cwd: `${out}/pages` }).length, 2)
})

test('a style is compiled again when one of its imports changes', needs('junctions'), () => {
  const cwd = copyOfExample('styles')
  const build = () => spawnSync(process.execPath, ['build.mjs'], { cwd, encoding: 'utf8' }).stdout
  assert.deepEqual([build() !== '', build()], [true, ''])
  const colours = `${cwd}/src/_colours.scss`
  put(colours, fs.readFileSync(colours, 'utf8').replace('#1f8f6b', '#123456'))
  build()
  assert.match(fs.readFileSync(`${cwd}/out/pages/home.css`, 'utf8'), /#123456/)
})

const project = tree({
  '.gitignore': 'out/',
  'out/a.js': 'a ',
  'src/a.js': 'a\nb ',
  'src/b.png': ' ',
  'c.txt': '',
  'd.md': '',
})

test('the linter takes files, directories and globs, and says why a path is left out', () => {
  const { stdout, status } = example('lint.mjs', project, 'c.txt', 'src', '*.md')
  assert.equal(status, 1)
  assert.match(stdout, /^src\/a.js\n2:2 warning Trailing blanks[^]*3 checked, 1 with problems/)
  assert.match(example('lint.mjs', project, '--why', 'out/a.js').stdout, /ignored by 'out\/' at .gitignore:1/)
  assert.match(example('lint.mjs', project, 'nope').stderr, /No file matches 'nope'/)
})

test('the linter shows progress on a terminal', where('script -qec true /dev/null'), () => {
  const command = `"${process.execPath}" "${ROOT}examples/lint.mjs"`
  const { stdout } = spawnSync('script', ['-qec', command, '/dev/null'], { cwd: project, encoding: 'utf8' })
  assert.match(stdout, /1\/2[^]*2\/2/)
})

test('the codemod shows its diff, and with --write changes only the tag', () => {
  const posts = (tag) => ({
    'a.md': `---\ntags: [x, ${tag}] # mine\n---\nold`,
    'b.md': `+++\n[taxonomies]\ntags = ['${tag}']\n+++\n`,
    'c.md': '---\ntags: old: broken\n---\n',
  })
  const cwd = tree(posts('old'))
  const retag = (...more) => example('retag.mjs', cwd, '*.md', 'old', 'new', ...more).stdout
  const contents = () => fs.readdirSync(cwd).map((name) => fs.readFileSync(`${cwd}/${name}`, 'utf8'))
  assert.match(retag(), /^-tags: \[x, old\] # mine\n\+tags: \[x, new\] # mine$[^]*Would retag 2/m)
  assert.deepEqual(contents(), Object.values(posts('old')))
  assert.equal(retag('--write'), 'Retagged 2\n')
  assert.deepEqual(contents(), Object.values(posts('new')))
})
