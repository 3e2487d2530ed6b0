import assert from 'node:assert/strict'
import fs from 'node:fs'
import { posix } from 'node:path'
import { test } from 'node:test'
import { globSync } from '@org/glob-reader'
import { needs } from '../support/abilities.mjs'
import { foldersOf, oneIn, pick, randomPaths, SCALE, some } from '../support/random.mjs'
import { assertFinds, byBytes, git, makeRepository, tree } from '../support/tree.mjs'

const NAMES = [
  'a',
  'b',
  'a.md',
  '.a',
  'ab',
  'B',
  'é',
  '{a,b}',
  'a[',
  ']',
  '!a',
  '#a',
  'a b',
  'a ',
  '-',
  '1',
  'a\\',
  '*',
  'a.',
  '^',
]
const PIECES = [
  'a',
  'a',
  'b',
  '*',
  '*',
  '?',
  '.md',
  '.',
  'é',
  '??',
  '[ab]',
  '[!a]',
  '[^b]',
  '[a-c]',
  '[b-a]',
  '[\\]]',
  '[]-]',
  '[é]',
  '[[:digit:]]',
  '[[:punct:]]',
  '[[:nope:]]',
  '[a/]',
  '[+-1]',
  '[',
  '{a,b}',
  '{a',
  '\\!',
  '\\#',
  '\\ ',
  ' ',
  '\\\\',
  '\\*',
  '\\',
  '#',
]

function rule() {
  // Git before 2.52 reads the stars of `a**/b` as a `**` of its own, against its manual.
  const segment = () =>
    oneIn(6)
      ? pick(['**', '**', '***'])
      : oneIn(2)
        ? pick(NAMES.slice(0, 5))
        : some(1, 3, () => pick(PIECES))
            .join('')
            .replace(/\*+/g, '*')
  return `${oneIn(3) ? '!' : ''}${oneIn(5) ? '/' : ''}${some(1, oneIn(2) ? 1 : 3, segment).join('/')}${oneIn(5) ? '/' : ''}${oneIn(12) ? '  ' : ''}`
}

const listedByGit = (cwd) =>
  byBytes(git(cwd, 'ls-files', '-z', '--others', '--exclude-standard').split('\0').filter(Boolean))

test('random nested rules leave what git leaves, from the root and from below', needs('git'), () => {
  let ignored = 0
  for (let round = 0; round < 6 * SCALE; round++) {
    const paths = randomPaths(120, NAMES)
    const root = tree(paths)
    const folders = foldersOf(paths)
    git(root, 'init')
    for (let variant = 0; variant < 25; variant++) {
      const files = [
        '.gitignore',
        '.git/info/exclude',
        ...some(1, 4, () => `${pick(folders.slice(0, 12))}/.gitignore`),
      ]
      const rules = Object.fromEntries(
        files.map((file) => [file, some(0, 5, rule).join(pick(['\n', '\n', '\r\n']))]),
      )
      for (const file in rules) fs.writeFileSync(`${root}/${file}`, rules[file])
      for (const folder of ['', pick(folders)]) {
        const cwd = `${root}/${folder}`
        const ours = globSync('**', { cwd, dot: true, gitignore: true })
        assert.deepEqual(ours, listedByGit(cwd), JSON.stringify([folder, rules]))
        if (!folder && ours.length < paths.length) ignored++
      }
      for (const file in rules) fs.rmSync(`${root}/${file}`)
    }
  }
  assert.ok(ignored > 75 * SCALE)
})

test('a base in any repository leaves what git leaves there, wherever cwd is', needs('git', 'links'), () => {
  let ignored = 0
  for (let round = 0; round < 4 * SCALE; round++) {
    const homes = ['outer', 'outer/a/nested', 'outer/b/other', 'sibling']
    const paths = homes.flatMap((home) =>
      randomPaths(25, ['c', 'd', 'a.md', '.a', 'ab'], 3).map((path) => `${home}/${path}`),
    )
    const root = tree([...paths, 'nowhere/'])
    const folders = foldersOf(paths)
    for (const home of homes) git(`${root}/${home}`, 'init')
    for (let variant = 0; variant < 20; variant++) {
      for (const folder of ['', ...homes, pick(folders)])
        fs.writeFileSync(
          `${root}/${folder}/.gitignore`,
          some(0, 3, () => pick(['a', 'b/', 'c', '/d', '*.md', '!a*', 'c/d', rule()])).join('\n'),
        )
      const [base, cwd] = [pick(folders), pick(['nowhere', pick(folders), pick(folders)])]
      // Git lists a nested repository as one entry, where the walk goes in under its rules.
      const inGit = (folder) =>
        listedByGit(folder).flatMap((path) =>
          path.endsWith('/') ? inGit(`${folder}/${path}`).map((it) => path + it) : path,
        )
      const expected = byBytes(inGit(`${root}/${base}`))
      const link = `${root}/nowhere/link${variant}`
      fs.symlinkSync(`${root}/${base}`, link)
      for (const spelled of [`${root}/${base}`, posix.relative(cwd, base) || '.', link]) {
        const ours = globSync(`${spelled}/**`, { cwd: `${root}/${cwd}`, dot: true, gitignore: true })
        const below = ours.map((path) => (spelled === '.' ? path : path.slice(spelled.length + 1)))
        assert.deepEqual(below, expected, JSON.stringify({ spelled, cwd, base }))
      }
      ignored += Number(
        paths.some((path) => path.startsWith(`${base}/`) && !expected.includes(path.slice(base.length + 1))),
      )
    }
  }
  assert.ok(ignored > 15 * SCALE)
})

test('a worktree has the exclude file of its repository', needs('git'), async () => {
  const root = tree(['main/'])
  git(`${root}/main`, 'init')
  git(`${root}/main`, 'commit', '--allow-empty', '-m', 'first')
  git(`${root}/main`, 'worktree', 'add', '../linked')
  fs.writeFileSync(`${root}/main/.git/info/exclude`, '/mine.md\n')
  for (const name of ['mine.md', 'a.md']) fs.writeFileSync(`${root}/linked/${name}`, '')
  await assertFinds('**', { cwd: `${root}/linked`, dot: true, gitignore: true }, ['a.md'])
})

test('a nested repository is under its own rules alone', async () => {
  const cwd = tree({
    '.gitignore': '*.log\nhidden/',
    'a.log': '',
    'in/a.log': '',
    'in/b.tmp': '',
    'in/.gitignore': '*.tmp',
    'hidden/own/c.log': '',
  })
  for (const folder of ['', 'in', 'hidden/own']) makeRepository(`${cwd}/${folder}`)
  await assertFinds('**', { cwd, gitignore: true }, ['in/a.log'])
  await assertFinds('**', { cwd: `${cwd}/hidden/own`, gitignore: true }, ['c.log'])
})

test('rules above cwd count only inside a repository', async () => {
  const root = tree({ '.gitignore': '*.md', 'site/a.md': '' })
  await assertFinds('*.md', { cwd: `${root}/site`, gitignore: true }, ['a.md'])
  makeRepository(root)
  await assertFinds(['*.md', 'a.md'], { cwd: `${root}/site`, gitignore: true }, [])
})

test(
  'links: cwd is where it really is, a linked folder is a folder, a linked .gitignore is not read',
  needs('links', 'git'),
  async () => {
    const root = tree([
      ['repo/.gitignore', '/pkg/x.md\nlinked/\nout'],
      'repo/pkg/x.md',
      'repo/pkg/y.md',
      'repo/out/z.md',
      ['rules', '*'],
      'repo/pkg/.gitignore -> ../../rules',
      'repo/linked -> pkg',
      'pkg -> repo/pkg',
      'out -> repo/out',
    ])
    git(`${root}/repo`, 'init')
    await assertFinds('**/*.md', { cwd: `${root}/repo`, gitignore: true }, ['pkg/y.md'])
    await assertFinds('*.md', { cwd: `${root}/pkg`, gitignore: true }, ['y.md'])
    await assertFinds('*.md', { cwd: `${root}/out`, gitignore: true }, [])
  },
)

test('ignoreFiles works alone, and overrules a .gitignore beside it', async () => {
  const cwd = tree({
    '.gitignore': 'a.md\nb.md',
    '.lintignore': '!a.md\nc.md',
    'd/.lintignore': '/e.md',
    'a.md': '',
    'b.md': '',
    'c.md': '',
    'd/e.md': '',
  })
  await assertFinds('**', { cwd, ignoreFiles: ['.lintignore'] }, ['a.md', 'b.md'])
  await assertFinds('**', { cwd, ignoreFiles: ['.lintignore'], gitignore: true }, ['a.md'])
})
