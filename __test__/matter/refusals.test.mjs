// Writes that would have to guess. src/file/content/decide.rs has the whole policy as a table.

import assert from 'node:assert/strict'
import { test } from 'node:test'

import { File } from '@org/glob-reader'

import { found, onDisk } from '../support/tree.mjs'

const [text, strip, matter] = [{ encoding: 'utf8' }, { encoding: 'utf8', stripMatter: true }, true]

function assertRefused(file, message) {
  const before = onDisk(file)
  for (const call of [() => file.stringify(), () => file.writeSync({ matter })])
    assert.throws(call, { code: 'ERR_LOSSY_WRITE', message, path: file.absolutePath })
  assert.deepEqual(onDisk(file), before)
}

const written = (file) => (file.writeSync({ matter }), String(onDisk(file)))

test("nothing is put on top of another tool's front matter, and the advice works", () => {
  for (const [name, content, line] of [
    ['posts.json', '{\n  "name": "x"\n}\n', 1],
    ['a.html', '{\n  "name": "x"\n}\n<p>', 1],
    ['a.yml', '---\ntitle: A\n...\n\nText.\n', 1],
    ['a.txt', '---\ntitle: A\n...\n\nText.\n', 1],
    ['a.md', 'title: A\ntags:\n---\n', 1],
    ['a.md', '{"title":"A"}\nText', 1],
    ['a.md', '{\n"title": "A",\n}\n', 1],
    ['a.md', '+++\ntitle = "A"\n', 1],
    ['a.md', ' ---\ntitle: A\n---\n', 1],
    ['a.md', '\n---\ntitle: A\n---\n', 2],
    ['a.njk', '\n---\ntitle: A\n---\n', 2],
  ]) {
    for (const options of [{}, text, strip]) {
      const file = found(content, options, name)
      file.data.matter.seen = true
      assertRefused(file, new RegExp(`${name}.*line ${line}\\b`))
      file.value = `---\n---\n${file}`
      assert.equal(written(file), `---\nseen: true\n---\n${content}`)
    }
  }
})

test('a heading still gets front matter, and each Markdown extension has its forms', () => {
  for (const [name, content, expected] of [
    ['a.md', 'Intro\n---\n', '---\nseen: true\n---\nIntro\n---\n'],
    ...['Rmd', 'qmd', 'MDOC', 'mdc', 'svx', 'mdown', 'mkd'].map((extension) => [
      `a.${extension}`,
      '---\ntitle: A\n...\nText',
      '---\ntitle: A\nseen: true\n...\nText',
    ]),
  ]) {
    const file = found(content, {}, name)
    file.data.matter.seen = true
    assert.equal(written(file), expected)
  }
})

test('front matter that is fixed in value is written, with the keys that were added', () => {
  const invalid = found('---\ntitle: a: b\n---\nText', strip)
  assertRefused(invalid, /line 2.*fix that in `value`/)
  invalid.value = invalid.value.replace('a: b', '"a: b"')
  assert.equal(written(invalid), '---\ntitle: "a: b"\n---\nText')
  const late = found('\n---\ntitle: A\n---\n', text)
  late.data.matter.seen = true
  late.value = late.value.trimStart()
  assert.equal(written(late), '---\ntitle: A\nseen: true\n---\n')
})

test("a slide's header that comes to the top is kept, even if it equals the front matter", () => {
  for (const header of ['layout: two', 'theme: a', 'theme: b']) {
    const file = found(`---\ntheme: a\n---\n# One\n\n---\n${header}\n---\nTwo\n`, strip)
    file.data.matter.theme = 'b'
    file.stringify()
    file.value = file.value.replace('# One\n\n', '')
    assert.equal(written(file), `---\ntheme: b\n---\n---\n${header}\n---\nTwo\n`)
  }
})

test('an edit of the text is kept, unless the data is edited too or it has moved down', () => {
  const edited = (edit, seen) => {
    const file = found('---\ntitle: Acme\n---\nAcme', text)
    Object.assign(file.data.matter, { seen })
    return Object.assign(file, { value: edit(file) })
  }
  const replace = ({ value }) => value.replaceAll('Acme', 'Beta')
  assert.equal(written(edited(replace)), '---\ntitle: Beta\n---\nBeta')
  assertRefused(edited(replace, true), /line 1.*both/)
  assertRefused(
    edited(({ value }) => `Note\n${value}`),
    /moved down to line 2/,
  )
  const previewed = edited((file) => file.stringify(), true)
  previewed.data.matter.seen = false
  assert.equal(written(previewed), '---\ntitle: Acme\nseen: false\n---\nAcme')

  const advised = edited(replace, true)
  advised.writeSync()
  advised.readSync()
  advised.data.matter.seen = true
  assert.equal(written(advised), '---\ntitle: Beta\nseen: true\n---\nBeta')
})

test('a key that is assigned to a list is not dropped in silence', () => {
  const file = found('---\n- a\n---\n')
  file.data.matter.seen = true
  assertRefused(file, /a list with keys/)
})

test('front matter that was edited goes along with a move by writing', async () => {
  const file = found('+++\na = 1\n+++\nB', strip)
  const original = new File(file)
  file.data.matter.a = 2
  await Promise.all([file.write({ matter }), Object.assign(file, { stem: 'b' }).write(), original.remove()])
  assert.equal(String(onDisk(file)), '+++\na = 2\n+++\nB')
})
