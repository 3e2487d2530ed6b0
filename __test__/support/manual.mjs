// Takes the pages of the manual apart into code blocks, prose and headings.

import { readGlobSync } from '@org/glob-reader'
import { ROOT } from './tree.mjs'

const BLOCK = /^```(\w*)(.*)\n([^]*?)^```$/gm

/** The words after a block's language are its flags: `js file=build.mjs` gives `{ file: 'build.mjs' }`. */
function blocksOf(text) {
  return Array.from(text.matchAll(BLOCK), ({ 1: language, 2: words, 3: code, index }) => ({
    language,
    flags: Object.fromEntries(
      Array.from(words.matchAll(/(\w+)=?(\S*)/g), ([, name, to]) => [name, to || true]),
    ),
    code,
    line: text.slice(0, index).split('\n').length,
  }))
}

export const pages = Array.from(
  readGlobSync(['*.md', 'docs/*.md'], { cwd: ROOT, encoding: 'utf8' }),
  (file) => {
    const prose = file.value.replace(BLOCK, '')
    const headings = Array.from(prose.matchAll(/^#+ (.*)/gm), ([, heading]) => heading)
    return { path: file.path, name: file.stem, prose, headings, blocks: blocksOf(file.value) }
  },
)

export const page = (name) => pages.find((page) => page.name === name)
