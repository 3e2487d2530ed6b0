// Builds the pages of a Markdown site that have changed: node examples/site/build.mjs [--watch] [SOURCE] [OUT]

import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { escapePath, readChanges, watchGlob } from '@org/glob-reader'
import rehypeStringify from 'rehype-stringify'
import noUndefinedReferences from 'remark-lint-no-undefined-references'
import remarkParse from 'remark-parse'
import remarkRehype from 'remark-rehype'
import { unified } from 'unified'

/** @import { Changes, File } from '@org/glob-reader' */

const { values, positionals } = parseArgs({ options: { watch: { type: 'boolean' } }, allowPositionals: true })
if (positionals.length === 0) process.chdir(fileURLToPath(new URL('.', import.meta.url)))
const [source = 'src', out = 'out'] = positionals

const processor = unified().use(remarkParse).use(noUndefinedReferences).use(remarkRehype).use(rehypeStringify)

/** @param {unknown} text */
const escapeHtml = (text) => String(text).replace(/[&<]/g, (char) => `&#${char.charCodeAt(0)};`)

/** @param {File} file */
function toOutput(file) {
  file.rebase(out)
  file.rename('.html')
  return file
}

/** @param {File} file */
async function buildPage(file) {
  // It may have been published before.
  if (file.data.matter.draft) return toOutput(file).remove({ force: true })
  await processor.process(file)
  const title = escapeHtml(file.data.matter.title ?? file.stem)
  file.value = `<!doctype html>\n<meta charset="utf-8">\n<title>${title}</title>\n${file.value}\n`
  await toOutput(file).write({ ifChanged: true })
}

/** @param {Changes} changes */
async function build(changes) {
  for (const file of changes.removedFiles()) await toOutput(file).remove({ force: true })
  const failed = []
  for await (const file of changes.files()) {
    // Invalid front matter comes as a fatal message.
    const isBroken = () => file.messages.some((message) => message.fatal)
    if (!isBroken()) await buildPage(file).catch((error) => (file.message(error).fatal = true))
    if (isBroken()) failed.push(file)
    if (isBroken() || !file.data.matter.draft) console.log(file.reporter())
  }
  await changes.commit({ except: failed })
  process.exitCode = failed.length > 0 ? 1 : 0
}

const pattern = `${escapePath(source)}/**/*.md`
const options = {
  encoding: 'utf8',
  stripMatter: true,
  // Among the outputs, so that it goes when they do.
  snapshot: `${out}/.snapshot`,
  // Another version of this script builds other pages.
  key: readFileSync(new URL(import.meta.url), 'utf8'),
}
if (values.watch) for await (const changes of watchGlob(pattern, options)) await build(changes)
else await build(await readChanges(pattern, options))
