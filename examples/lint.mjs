// Reports trailing blanks in files, directories and globs: node examples/lint.mjs [--why PATH] [TARGET...]

import { parseArgs } from 'node:util'
import { explain, readGlob } from '@org/glob-reader'

const { values, positionals } = parseArgs({ allowPositionals: true, options: { why: { type: 'string' } } })
const patterns = positionals.length > 0 ? positionals : ['.']
const choice = { gitignore: true, expandDirectories: ['js', 'mjs', 'ts', 'md'], allowEmpty: false }

/** @param {string} text */
function showProgress(text) {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`)
}

async function lint() {
  const files = readGlob(patterns, { ...choice, encoding: 'utf8' })
  let [checked, faulty] = [0, 0]
  for await (const file of files) {
    file.value.split(/\r\n?|\n/).forEach((line, index) => {
      const column = line.trimEnd().length + 1
      if (column <= line.length)
        file.message('Trailing blanks', { line: index + 1, column }, 'trailing-blanks')
    })
    if (file.messages.length > 0) {
      faulty++
      showProgress('')
      console.log(`${file.reporter()}\n`)
    }
    showProgress(`${++checked}/${files.total}`)
  }
  showProgress('')
  console.log(`${checked} checked, ${faulty} with problems`)
  return faulty > 0 ? 1 : 0
}

try {
  if (values.why) console.log(explain(values.why, patterns, choice).message)
  else process.exitCode = await lint()
} catch (error) {
  console.error(error instanceof Error ? error.message : error)
  process.exitCode = 2
}
