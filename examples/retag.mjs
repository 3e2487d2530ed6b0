// Renames a tag in the front matter of posts, in place, whether that is YAML, TOML or JSON:
//   node examples/retag.mjs 'content/**/*.md' old new          prints the diff
//   node examples/retag.mjs 'content/**/*.md' old new --write  makes it

import { parseArgs } from 'node:util'
import { readGlob } from '@org/glob-reader'
import { createTwoFilesPatch } from 'diff'

const { values, positionals } = parseArgs({ allowPositionals: true, options: { write: { type: 'boolean' } } })
const [pattern, from, to] = positionals
if (!to || from === to) throw new Error('Usage: retag.mjs PATTERN OLD NEW [--write]')

let count = 0
for await (const file of readGlob(pattern, {
  encoding: 'utf8',
  followSymbolicLinks: false,
  allowEmpty: false,
})) {
  if (file.messages.length > 0) console.error(file.reporter())
  if (file.messages.some((message) => message.fatal)) continue

  // Zola keeps them in a table of their own.
  const tags = file.data.matter.taxonomies?.tags ?? file.data.matter.tags
  const at = Array.isArray(tags) ? tags.indexOf(from) : -1
  if (at < 0) continue
  if (tags.includes(to)) tags.splice(at, 1)
  else tags[at] = to

  if (values.write) await file.write({ matter: true })
  else
    console.log(
      createTwoFilesPatch(file.path, file.path, file.value, file.stringify(), '', '', { context: 1 }),
    )
  count++
}
console.log(values.write ? `Retagged ${count}` : `Would retag ${count}; add --write to do so`)
