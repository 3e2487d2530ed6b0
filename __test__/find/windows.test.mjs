// Names and paths that mean something else on Windows. Where they are plain elsewhere, the tests run there too.

import assert from 'node:assert/strict'
import fs from 'node:fs'
import { join, resolve } from 'node:path'
import { test } from 'node:test'
import { File, matcher, readGlobSync } from '@org/glob-reader'
import { assertFinds, found, onWindows, tree } from '../support/tree.mjs'

const slashed = (path) => path.replaceAll('\\', '/')

for (const name of ['x.', 'x ', 'aux.md', 'nul']) {
  test(`a file named '${name}' is itself, as it is to Node`, async () => {
    const cwd = tree(['x', name])
    const contents = () => fs.readdirSync(cwd).map((entry) => fs.readFileSync(`${cwd}/${entry}`, 'utf8'))
    await assertFinds('*', { cwd }, ['x', name].sort())
    await assertFinds(name, { cwd }, [name])
    const [file] = readGlobSync(name, { cwd, encoding: 'utf8' })
    assert.equal(file.value, name)
    Object.assign(file, { value: 'new' }).writeSync()
    assert.deepEqual(contents().sort(), ['new', 'x'])
    file.removeSync()
    assert.deepEqual(contents(), ['x'])
  })
}

test('a directory whose name ends in a dot is itself', async () => {
  const cwd = tree(['d/a', 'd./b'])
  await assertFinds('**', { cwd }, ['d./b', 'd/a'])
  await assertFinds('*', { cwd: `${cwd}/d.` }, ['b'])
})

test('a path from join() matches by being equal, with either separator', () => {
  const paths = [join('src', 'a.md'), 'src/a.md']
  for (const spec of paths) {
    assert.deepEqual(matcher(spec).filter([...paths, 'src/b.md', 'srca.md']), paths)
    for (const path of paths) assert.equal(matcher(spec)(path), true, `${spec} on ${path}`)
  }
})

test('is() takes such a path too', onWindows, () => {
  const file = found('', {}, 'src/a.md')
  assert.deepEqual([file.is(join('src', 'a.md')), file.is(join('src', 'b.md'))], [true, false])
})

test("a rebase to `\\` leads to the drive's root", onWindows, () => {
  const [file] = readGlobSync('src/**', { cwd: tree(['src/a/b.md']) })
  file.rebase('\\')
  assert.deepEqual([file.path, file.absolutePath], ['/a/b.md', slashed(resolve(file.cwd, '\\a\\b.md'))])
})

test('a drive without a slash starts a path, as in node:path', onWindows, () => {
  const cwd = tree({ 'a.md': 'text' })
  const path = `${cwd.slice(0, 2)}a.md`
  const file = new File({ cwd, path })
  assert.deepEqual([file.basename, file.absolutePath], ['a.md', slashed(resolve(cwd, path))])
  assert.equal(file.readSync('utf8'), 'text')
})
