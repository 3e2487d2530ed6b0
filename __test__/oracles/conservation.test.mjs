// No write loses or doubles a word. Every word of a generated file is unique, so counting them is the oracle.

import assert from 'node:assert/strict'
import fs from 'node:fs'
import { test } from 'node:test'

import { readGlobSync } from '@org/glob-reader'

import { below, oneIn, pick, SCALE, some } from '../support/random.mjs'
import { tree } from '../support/tree.mjs'

let words = 0
const word = () => `w${++words}x`
const MARKDOWN = ['md', 'MDX', 'Rmd', 'qmd', 'mdoc', 'mdc', 'svx', 'mdown', 'mkd', 'markdown']
const OTHERS = ['txt', 'yml', 'json', 'html']

const yaml = () => `title: ${word()} Acme\n${oneIn(2) ? `# ${word()}\n` : ''}by: ${word()}\n`
const toml = () => `title = "${word()} Acme"\n`
const json = () => `{\n  "title": "${word()} Acme"\n}\n`

/** Each gives its text, and where our reader takes that for front matter. `none` is no front matter to any tool. */
const STARTS = [
  () => [`---\n${yaml()}---\n`, 'all'],
  () => [`---\n${yaml()}---\n`, 'all'],
  () => [`---yaml\n${yaml()}---\n`, 'all'],
  () => [`+++\n${toml()}+++\n`, 'all'],
  () => [`\n+++\n${toml()}+++\n`, 'all'],
  () => [`---toml\n${toml()}---\n`, 'all'],
  () => [`---json\n${json()}---\n`, 'all'],
  () => [`---\n${yaml()}...\n`, 'markdown'],
  () => [json(), 'markdown'],
  () => [`${yaml()}---\n`, 'other tools'],
  () => [`{ "title": "${word()}" }\n`, 'other tools'],
  () => [`{\n  "title": "${word()}",\n}\n`, 'other tools'],
  () => [`+++\n${toml()}`, 'other tools'],
  () => [`${pick([' ', '\n'])}---\n${yaml()}---\n`, 'other tools'],
  () => [`---\ntitle: ${word()}: ${word()}\n---\n`, 'other tools'],
  () => [`Intro ${word()}\n---\n`, 'none'],
  () => [`${word()}\n`, 'none'],
]

function randomFile() {
  const extension = pick(oneIn(3) ? OTHERS : MARKDOWN)
  const [start, readers] = pick(STARTS)()
  const isRead = readers === 'all' || (readers === 'markdown' && MARKDOWN.includes(extension))
  const slide = () => (isRead && oneIn(4) ? start : `---\nlayout: ${word()}\n---\n`)
  // A second header right below an unread start would close that one.
  const lead = isRead && !start.endsWith('...\n') && oneIn(3) ? pick(['', '\n']) + slide() : ''
  const slides = some(0, 2, () => `\n${slide()}${word()} Acme\n`).join('')
  const body = `${lead}# ${word()}\n${start.endsWith('...\n') || !isRead ? `${word()}\n` : ''}${slides}`
  const end = pick(['\n', '\n', '\r\n'])
  const [head, rest] = [start, body].map((text) => text.replaceAll('\n', end))
  return { name: `a.${extension}`, head, body: rest, isRead, isLookAlike: !isRead && readers !== 'none' }
}

/** Each takes the value as text, the body as it was, and the File. */
const EDITS = {
  none: (text) => text,
  append: (text) => `${text}${word()}\n`,
  prepend: (text) => `${word()}\n${text}`,
  trim: (text) => text.trimStart(),
  replace: (text) => text.replaceAll('Acme', 'Beta'),
  cutHeading: (text, body) => text.replace(body, body.replace(/^# w\d+x\s*/, '')),
  keepLastSlide: (text, body) =>
    text.replace(body, body.slice(Math.max(0, body.lastIndexOf('\n---\nlayout') + 1))),
  render: () => `<p>${word()}</p>\n`,
  stringify: (_, __, file) => file.stringify(),
}

const wordsOf = (text) => (text.match(/w\d+x|Acme|Beta|seen/g) ?? []).sort()

function round(cwd, counts) {
  const { name, head, body, isRead, isLookAlike } = randomFile()
  const [bom, encoding] = pick([
    ['', 'utf8'],
    ['', 'utf8'],
    ['\ufeff', 'utf8'],
    ['\ufeff', 'utf16le'],
  ])
  const bytes = Buffer.from(bom + head + body, encoding)
  fs.writeFileSync(`${cwd}/${name}`, bytes)
  const options = { cwd, stripMatter: oneIn(2), encoding: oneIn(3) ? undefined : 'utf8' }
  const [file] = readGlobSync(name, options)
  const isStripped = isRead && options.stripMatter
  const addsKey = oneIn(2) && file.messages.every(({ fatal }) => !fatal)
  const [edit, isPreview] = [pick(Object.keys(EDITS)), oneIn(3)]
  const about = JSON.stringify({ name, head, body, ...options, bom, encoding, addsKey, edit, isPreview })

  const isTextEdit = edit === 'replace' || (edit === 'trim' && head.trimStart() !== head)
  const isMovedOrBoth = isRead && !isStripped && (edit === 'prepend' || (isTextEdit && addsKey))
  let text, result
  try {
    if (addsKey) file.data.matter.seen = true
    text = EDITS[edit](String(file), body, file)
    if (text !== String(file)) file.value = options.encoding ? text : Buffer.from(bom + text, encoding)
    result = isPreview ? file.stringify() : void file.writeSync({ matter: true })
  } catch (error) {
    assert.equal(error.code, 'ERR_LOSSY_WRITE', `${error.stack}\n${about}`)
    assert.ok(isLookAlike || isMovedOrBoth, `${error.message}\n${about}`)
    assert.match(error.message, new RegExp(`${name}.*line \\d`))
    assert.deepEqual(fs.readFileSync(`${cwd}/${name}`), bytes)
    return counts.refused++
  }
  result ??= fs.readFileSync(`${cwd}/${name}`, encoding)
  const putBack = isRead && edit !== 'stringify' && (isStripped || edit === 'render') ? head : ''
  const added = addsKey && edit !== 'stringify' ? 'seen' : ''
  assert.deepEqual(wordsOf(result), wordsOf(`${putBack} ${text} ${added}`), `${result}\n${about}`)
  return counts.written++
}

test('with matter: true, each word is kept exactly, or the write is refused and the file unchanged', () => {
  const [cwd, counts] = [tree(), { written: 0, refused: 0 }]
  for (let left = 6000 * SCALE; left > 0; left--) round(cwd, counts)
  assert.ok(counts.written > 2 * counts.refused && counts.refused > 100, JSON.stringify(counts))
})

test('without the option, only plain YAML that was stripped is dropped, and never in silence', () => {
  const cwd = tree()
  let dropped = 0
  for (let left = 2000 * SCALE; left > 0; left--) {
    const { name, head, body, isRead } = randomFile()
    fs.writeFileSync(`${cwd}/${name}`, head + body)
    const stripMatter = below(4) > 0
    const [file] = readGlobSync(name, { cwd, stripMatter, encoding: 'utf8' })
    file.value = EDITS[pick(Object.keys(EDITS).slice(0, -1))](file.value, body)
    file.messages = []
    file.writeSync()
    const isStripped = isRead && stripMatter
    const drops = isStripped && /^---\r?\n[^]*---\r?\n$/.test(head)
    const expected = [(isStripped && !drops ? head : '') + file.value, drops ? 1 : 0]
    assert.deepEqual([fs.readFileSync(`${cwd}/${name}`, 'utf8'), file.messages.length], expected, head + body)
    dropped += Number(drops)
  }
  assert.ok(dropped > 50)
})
