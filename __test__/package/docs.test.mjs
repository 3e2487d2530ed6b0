// The manual's links lead somewhere, and its reference is complete. samples.test.mjs runs its code.

import assert from 'node:assert/strict'
import fs from 'node:fs'
import { posix } from 'node:path'
import { test } from 'node:test'
import * as api from '@org/glob-reader'
import * as iterate from '@org/glob-reader/iterate'
import { readJson } from '../../scripts/tools.mjs'
import { needs } from '../support/abilities.mjs'
import { page, pages } from '../support/manual.mjs'
import { assertCompiles, project } from '../support/project.mjs'
import { ROOT } from '../support/tree.mjs'

const declarations = fs.readFileSync(`${ROOT}index.d.ts`, 'utf8')

/** As GitHub makes them: a heading that is repeated gets a number. */
function anchorsOf({ headings }) {
  const plain = headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  )
  return plain.map((anchor, at) => {
    const earlier = plain.slice(0, at).filter((other) => other === anchor).length
    return earlier > 0 ? `${anchor}-${earlier}` : anchor
  })
}

const links = pages.flatMap(({ path: from, prose }) =>
  Array.from(prose.matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g), ([, path, anchor]) => ({
    from,
    to: path ? posix.join(posix.dirname(from), path) : from,
    anchor,
  })),
)

test('each link leads to a file, and to a heading in it', () => {
  const broken = links.filter(({ to, anchor }) =>
    anchor
      ? !pages.some((page) => page.path === to && anchorsOf(page).includes(anchor))
      : !fs.existsSync(ROOT + to),
  )
  assert.deepEqual(broken, [])
})

test('a page that is packed links only to files that are packed', () => {
  // npm packs these three whatever `files` says.
  const patterns = [...readJson(`${ROOT}package.json`).files, 'README.md', 'LICENSE', 'package.json']
  const packed = api.globSync(patterns, { cwd: ROOT, expandDirectories: true })
  assert.deepEqual(
    links.filter(({ from, to }) => packed.includes(from) && !packed.includes(to)),
    [],
  )
})

test('the README links to each page', () => {
  const linked = links.filter(({ from }) => from === 'README.md').map(({ to }) => to)
  for (const { path } of pages) assert.ok(!path.startsWith('docs/') || linked.includes(path), path)
})

test('each option has a doc comment, and a row in the reference', () => {
  const reference = page('api').prose + page('file').prose
  const names = 'Find|Glob|Read|Write|Matcher|Pattern|Changes|Watch|Build|Move|Remove'
  const lists = declarations.match(new RegExp(`^interface (${names})(Fields|Options) \\{[^]*?^\\}`, 'gm'))
  assert.equal(lists.length, names.split('|').length)
  for (const [, before, name] of lists.join('\n').matchAll(/(..)\r?\n {4}(\w+)\??:/g)) {
    assert.equal(before, '*/', name)
    assert.ok(reference.includes(`\n| \`${name}\` |`), name)
  }
})

function assertHeadings(name, names) {
  const headed = page(name).headings.flatMap((heading) => heading.split(', '))
  assert.deepEqual(
    names.filter((name) => !headed.includes(name)),
    [],
  )
}

const FILE_MEMBERS = Array.from(
  declarations
    .match(/^(interface File<|declare class File<|interface PathMembers )[^]*?^\}/gm)
    .join('\n')
    .matchAll(/^ {4}(?:get |readonly )?(?!constructor)(\w+)[(:<]/gm),
  ([, name]) => name,
)

test('each export and each member of File has a heading', () => {
  assertHeadings('api', Object.keys(api))
  assertHeadings('iterate', Object.keys(iterate))
  assert.ok(['cwd', 'value', 'stem', 'write'].every((name) => FILE_MEMBERS.includes(name)))
  assertHeadings('file', FILE_MEMBERS)
})

test('the signatures of the reference agree with the typings', needs('tsc', 'junctions'), () => {
  // A signature is a line that holds only code, in the first paragraph under a heading.
  const signaturesOf = (name) =>
    Array.from(page(name).prose.matchAll(/^#+ .*\n\n((?:`\w+[(:][^`]*`(?:<br>)?\n)+)/gm), ([, lines]) =>
      lines.replace(/`|<br>/g, ''),
    ).join('')
  const [exports, members] = ['api', 'file'].map(signaturesOf)
  const lacking = (names, signatures) =>
    names.filter((name) => !new RegExp(`^${name}[(:]`, 'm').test(signatures))
  assert.deepEqual(lacking(Object.keys(api), exports), ['File'])
  assert.deepEqual(lacking(FILE_MEMBERS, members), [])

  const types = declarations.match(/(?<=^export type \{)[^}]*/gm).flatMap((list) => list.match(/\w+/g))
  const code = `
    import * as api from '@org/glob-reader'
    import type { File, ${types.join(', ')} } from '@org/glob-reader'
    import type { ReadStream, WriteStream } from 'node:fs'
    type VFileMessage = File['messages'][number]
    // Unlike methods, properties have their parameters compared strictly.
    type Strict<T> = { [K in keyof T]: T[K] extends (...args: infer A) => infer R ? (...args: A) => R : T[K] }
    export const exports: Strict<{\n${exports}}> = api
    export const members: Strict<{\n${members}}> = new api.File()`
  assertCompiles(project({ 'signatures.mts': code }), { module: 'nodenext' })
})

test('each code of an error or a warning has an entry', () => {
  const sources = api.readGlobSync(['js/**/*.ts', 'src/**/*.rs'], { cwd: ROOT, encoding: 'utf8' }).toArray()
  const codes = sources.flatMap(
    ({ value }) => value.match(/(?<=['"])(ERR|GLOB_READER)_[A-Z_]+(?=['"])/g) ?? [],
  )
  // Node throws these, and the package only catches them.
  const caught = /^ERR_(REQUIRE_|ACCESS_DENIED|DLOPEN_DISABLED)/
  assertHeadings('errors', [...new Set(codes.filter((code) => !caught.test(code)))])
})
