// Everything in the typings has a doc comment, and each `@example` is type-checked and run.
// An example sees all exports of its entry. A line `expression // => value` is an assertion.

import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import { test } from 'node:test'
import * as api from '@org/glob-reader'
import * as iterate from '@org/glob-reader/iterate'
import { needs } from '../support/abilities.mjs'
import { timeLimit } from '../support/alone.mjs'
import { assertCompiles, project } from '../support/project.mjs'
import { ROOT } from '../support/tree.mjs'

const FILES = {
  'src/index.md': '---\ntitle: Home\n---\n# Home\n',
  'src/blog/first.md': '---\ntitle: First\n---\nHello\n',
  'src/.drafts/next.md': 'Soon\n',
  'src/logo.png': Buffer.of(0x89, 0x50, 0x4e, 0x47),
}

const NEED_AN_EXAMPLE = `File buildGlob escapePath explain glob globSync ignoreRules matcher move observeGlob
  readChanges readGlob readGlobSync rebase rename watchBuild watchGlob write`.split(/\s+/)

/** Each declaration, and each member of a class or an interface, with the doc comment above it. */
function declarationsOf(text) {
  const found = []
  let [doc, owner] = ['', '']
  for (const line of text.split(/\r?\n/)) {
    if (/^ *(\/\*\*| \*)/.test(line)) {
      doc += `${line}\n`
      continue
    }
    const [, kind, name] = line.match(/^(?:declare )?(class|const|function|interface|type) (\w+)/) ?? []
    if (kind) {
      owner = kind === 'class' || kind === 'interface' ? name : ''
      // The interface `File` merges with the class, which has the comment.
      if (!line.startsWith('interface File<')) found.push({ name, line, doc })
    } else if (/^(export|declare)/.test(line)) owner = ''
    // A setter shares the comment of its getter.
    else if (owner && /^ {4}(?![ }#]|set )/.test(line))
      found.push({ name: line.match(/\w+/)[0], line: `${owner}: ${line.trim()}`, doc })
    doc = ''
  }
  return found
}

const declarations = [
  ['index.d.ts', '@org/glob-reader', api],
  ['iterate.d.ts', '@org/glob-reader/iterate', iterate],
].flatMap(([file, entry, exports]) => {
  const imports = `import { ${Object.keys(exports).join(', ')} } from '${entry}'\n`
  return declarationsOf(fs.readFileSync(ROOT + file, 'utf8')).map((it) => ({ ...it, imports }))
})

const examples = declarations.flatMap(({ name, doc, imports }) => {
  const code = doc.match(/@example\n([^]*)\n *\*\/\n$/)?.[1].replace(/^ *\* ?/gm, '')
  return code ? [{ name, code: imports + code }] : []
})

test('each export and each member has a doc comment', () => {
  const names = new Set(declarations.map(({ name }) => name))
  for (const name of [...Object.keys({ ...api, ...iterate }), 'writeSync', 'settle'])
    assert.ok(names.has(name), name)
  const undocumented = declarations.filter(({ doc }) => !doc).map(({ line }) => line)
  assert.deepEqual(undocumented, [])
})

test('the main exports and methods have an example', () => {
  const without = NEED_AN_EXAMPLE.filter((name) => !examples.some((it) => it.name === name))
  assert.deepEqual(without, [])
})

test('the examples compile', needs('tsc', 'junctions'), () => {
  const files = examples.map(({ name, code }, index) => [`${name}-${index}.mts`, code])
  assertCompiles(project(Object.fromEntries(files)), { module: 'nodenext' })
})

for (const { name, code } of examples) {
  test(`an example of ${name} runs`, () => {
    const checked = code.replace(/^(.+) \/\/ => (.+)$/gm, 'assert.deepEqual($1, $2)')
    // The example of a watch ends with its loop, which is left after the first turn.
    const ending = name.startsWith('watch') ? checked.replace(/\}$/, 'break }') : checked
    const cwd = project({ ...FILES, 'example.mjs': `import assert from 'node:assert/strict'\n${ending}` })
    execFileSync(process.execPath, ['example.mjs'], { cwd, stdio: 'pipe', timeout: timeLimit(60) })
  })
}
