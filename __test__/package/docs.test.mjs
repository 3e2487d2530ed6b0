// Each sample of the docs is type-checked and run. A line `expression // => value` is an assertion.

import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import { test } from 'node:test'
import { readGlobSync } from '@org/glob-reader'
import { needs } from '../support/abilities.mjs'
import { timeLimit } from '../support/alone.mjs'
import { assertCompiles, project } from '../support/project.mjs'
import { ROOT } from '../support/tree.mjs'

const pages = readGlobSync(['*.md', 'docs/*.md'], { cwd: ROOT, encoding: 'utf8' }).toArray()
const samples = pages.flatMap((page) =>
  Array.from(page.value.matchAll(/^```(?:js|ts)\r?\n([^]*?)^```/gm), ([, code], at) => [
    `${page.stem}-${at + 1}`,
    code,
  ]),
)

const FILES = {
  '.gitignore': 'dist/\n',
  'src/index.md': '---\ntitle: Home\n---\n# Home\n',
  'src/blog/first.md': '---\ntitle: First\n---\nHello\n',
  'src/.drafts/next.md': 'Soon\n',
  'src/logo.png': Buffer.of(0x89, 0x50, 0x4e, 0x47),
}

test('the samples compile', needs('tsc', 'junctions'), () => {
  assert.ok(samples.length > 0)
  const files = samples.map(([name, code]) => [`${name}.mts`, code])
  // gulp has no types of its own.
  files.push(['gulp.d.ts', "declare module 'gulp'"])
  assertCompiles(project(Object.fromEntries(files)), { module: 'nodenext' })
})

for (const [name, code] of samples) {
  test(`sample ${name} runs`, () => {
    const checked = code.replace(/^(.+) \/\/ => (.+)$/gm, 'assert.deepEqual($1, $2)')
    const cwd = project({ ...FILES, 'sample.mjs': `import assert from 'node:assert/strict'\n${checked}` })
    execFileSync(process.execPath, ['sample.mjs'], { cwd, stdio: 'pipe', timeout: timeLimit(60) })
  })
}

test('symlinks between the pages lead somewhere', () => {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .trim()
      .replaceAll(' ', '-')
  for (const page of pages) {
    for (const [, path, anchor] of page.value.matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)) {
      const target = path ? `${ROOT}${page.dirname}/${path}` : page.absolutePath
      assert.ok(fs.existsSync(target), `${page.path}: ${path}`)
      const anchors =
        anchor &&
        fs
          .readFileSync(target, 'utf8')
          .match(/^#+ .*/gm)
          .map(anchorOf)
      assert.ok(!anchor || anchors.includes(anchor), `${page.path}: #${anchor}`)
    }
  }
})

test('each option for changes has a place in the docs', () => {
  const declarations = fs.readFileSync(`${ROOT}index.d.ts`, 'utf8')
  const lists = declarations.match(/^interface (Changes|Watch)Fields \{[^]*?^\}/gm).join('\n')
  const page = pages.find((page) => page.is('changes')).value
  for (const [, name] of lists.matchAll(/^ {4}(\w+)\??:/gm)) assert.ok(page.includes(`| \`${name}\` |`), name)
})

test('each option has a doc comment, and a place in the docs', () => {
  const declarations = fs.readFileSync(`${ROOT}index.d.ts`, 'utf8')
  const page = pages.filter((page) => page.is(['api', 'file'])).join('\n')
  const lists = declarations.match(/^interface (Find|Glob|Read|Write|Matcher)(Fields|Options) \{[^]*?^\}/gm)
  assert.equal(lists.length, 5)
  for (const [, before, name] of lists.join('\n').matchAll(/(..)\r?\n {4}(\w+)\??:/g)) {
    assert.equal(before, '*/', name)
    assert.ok(page.includes(`\`${name}\``), name)
  }
})
