// Names that the disk takes for one are one, as they are by default on Windows and macOS.

import assert from 'node:assert/strict'
import { test } from 'node:test'
import { explain, readGlobSync } from '@org/glob-reader'
import { needs } from '../support/abilities.mjs'
import { assertFinds, makeRepository, tree } from '../support/tree.mjs'

const folding = needs('foldsCase')
const root = tree(['site/a.md', 'site/drafts/b.md'])
const cwd = `${root}/site`

test('an exclusion may spell cwd in another case', folding, async () => {
  for (const ignore of [`${root}/Site/drafts/**`, '../Site/drafts/**'])
    await assertFinds('**', { cwd, ignore }, ['a.md'])
})

test('a pattern that spells cwd in another case is still subject to exclusions', folding, () =>
  assertFinds(`${root}/Site/**`, { cwd, ignore: 'drafts/**' }, [`${root}/Site/a.md`]),
)

test('a file comes once, however its patterns spell its directory', folding, async () => {
  await assertFinds(['*.md', `${root}/Site/*.md`], { cwd }, ['a.md'])
  await assertFinds(['site/*.md', 'Site/*.md'], { cwd: root }, ['site/a.md'])
})

test('a list of plain paths gives each file once', folding, async () => {
  await assertFinds(['Site/A.md', 'site/Drafts/b.md'], { cwd: root }, ['Site/A.md', 'site/Drafts/b.md'])
  await assertFinds(['site/a.md', './Site//A.md'], { cwd: root }, ['site/a.md'])
  await assertFinds(['site/a.md', 'site/drafts/b.md', '!Site/A.md'], { cwd: root }, ['site/drafts/b.md'])
  await assertFinds(['site/drafts', 'Site/Drafts/b.md'], { cwd: root, expandDirectories: true }, [
    'site/drafts/b.md',
  ])
})

test('an ignore rule holds for a base in another case', folding, async () => {
  const cwd = tree({ '.gitignore': 'dist/', 'dist/a.js': '' })
  makeRepository(cwd)
  await assertFinds('DIST/*', { cwd }, ['DIST/a.js'])
  await assertFinds('DIST/*', { cwd, gitignore: true }, [])
})

test('explain knows a path that spells cwd in another case', folding, () => {
  const reasonOf = (path) => explain(`${root}/Site/${path}`, '**', { cwd, ignore: 'drafts/**' }).reason
  assert.deepEqual(['a.md', 'drafts/b.md'].map(reasonOf), ['matched', 'excluded'])
})

test('rebase takes a root in another case', folding, () => {
  const [file] = readGlobSync('drafts/*', { cwd, root: `${root}/Site` })
  file.rebase('out')
  assert.equal(file.path, 'out/drafts/b.md')
})

/** The rules of the messages that `Foo` and `foo` get when they are written to one directory. */
function writeBoth() {
  return readGlobSync('*/*', { cwd: tree(['x/Foo', 'y/foo']) })
    .toArray()
    .map((file) => {
      file.rename({ dirname: 'out' })
      file.writeSync()
      return file.messages.map((message) => message.ruleId)
    })
}

test('of two names for one file, the second that is written gets a warning', folding, () => {
  assert.deepEqual(writeBoth(), [[], ['same-path']])
})

test('where the disk minds case, such names stay apart', needs('mindsCase'), async () => {
  assert.deepEqual(writeBoth(), [[], []])
  const cwd = tree(['site/a', 'Site/a'])
  await assertFinds(['site/*', 'Site/*'], { cwd }, ['Site/a', 'site/a'])
  await assertFinds('*', { cwd: `${cwd}/site`, ignore: '../Site/*' }, ['a'])
})
