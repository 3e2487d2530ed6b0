import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import { createRequire } from 'node:module'
import { test } from 'node:test'
import * as api from '@org/glob-reader'
import * as iterate from '@org/glob-reader/iterate'
import { needs } from '../support/abilities.mjs'
import { assertCompiles, project } from '../support/project.mjs'
import { ROOT, tree } from '../support/tree.mjs'

const require = createRequire(import.meta.url)
const words = (text) => text.trim().split(/\s+/).sort()

test('the exports are these, and the same for import and require', () => {
  const names = `File buildGlob escapePath explain glob globFilter globSync ignoreRules isDynamicPattern matcher observeGlob readChanges readChangesSync
    readGlob readGlobSync splitPattern watchBuild watchGlob`
  assert.deepEqual(Object.keys(api), words(names))
  assert.deepEqual({ ...require('@org/glob-reader') }, { ...api })
  const helpers = `BREAK each eachNotNil every everyNotNil filter filterNotNil forEach forIn forOwn iterate
    map mapNotNil remove removeNotNil some someNotNil tap tapNotNil`
  assert.deepEqual(Object.keys(iterate), words(helpers))
  assert.deepEqual({ ...require('@org/glob-reader/iterate') }, { ...iterate })
})

test("File's members are these", () => {
  const native = Object.getPrototypeOf(api.File)
  const members = [api.File, native].flatMap(({ prototype }) => Object.getOwnPropertyNames(prototype))
  const expected = `absolutePath append appendSync basename bom bytes constructor createReadStream
    createWriteStream delete deleteSync dirname encoding extname fail import info is load locate message move moveSync path read
    readSync rebase relative remove removeSync rename reporter require size splitMatter stem stringify toString write writeSync`
  assert.deepEqual([...new Set(members)].sort(), words(expected))
  assert.match(String(native), /native code/)
})

test('the types compile in a strict project', needs('tsc', 'junctions'), () => {
  const sources = api.readGlobSync('*', { cwd: `${ROOT}__test__/types` }).toArray()
  const root = project(Object.fromEntries(sources.map((file) => [file.path, file.value])))
  assertCompiles(root, { module: 'nodenext', exactOptionalPropertyTypes: true })
  assertCompiles(root, { module: 'preserve', moduleResolution: 'bundler' })
})

test('without a binary, the error names the platform and says how to build one', () => {
  const cwd = tree({ 'dist/index.js': fs.readFileSync(`${ROOT}dist/index.js`) })
  const { stderr } = spawnSync(process.execPath, ['dist/index.js'], { cwd, encoding: 'utf8' })
  assert.match(
    stderr,
    new RegExp(`Error: .* no binary that loads on ${process.platform}-${process.arch}.* install Rust`),
  )
  assert.match(stderr, /code: 'ERR_NO_BINARY'/)
})
