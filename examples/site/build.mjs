// Builds a Markdown site with remark: node examples/site/build.mjs [SOURCE] [OUT]

import { fileURLToPath } from 'node:url'
import { escapePath, readGlob } from '@org/glob-reader'
import rehypeStringify from 'rehype-stringify'
import noUndefinedReferences from 'remark-lint-no-undefined-references'
import remarkParse from 'remark-parse'
import remarkRehype from 'remark-rehype'
import { unified } from 'unified'

if (process.argv.length === 2) process.chdir(fileURLToPath(new URL('.', import.meta.url)))
const [source = 'src', out = 'out'] = process.argv.slice(2)

const processor = unified().use(remarkParse).use(noUndefinedReferences).use(remarkRehype).use(rehypeStringify)

/** @param {unknown} text */
const escapeHtml = (text) => String(text).replace(/[&<]/g, (char) => `&#${char.charCodeAt(0)};`)

for await (const file of readGlob(`${escapePath(source)}/**/*.md`, { encoding: 'utf8', stripMatter: true })) {
  // Invalid front matter comes as a fatal message, and the other pages are still built.
  if (file.messages.some((message) => message.fatal)) {
    process.exitCode = 1
  } else if (file.data.matter.draft) {
    continue
  } else {
    await processor.process(file)
    const title = escapeHtml(file.data.matter.title ?? file.stem)
    file.value = `<!doctype html>\n<meta charset="utf-8">\n<title>${title}</title>\n${file.value}\n`
    file.rebase(out)
    file.rename('.html')
    await file.write({ ifChanged: true })
  }
  console.log(file.reporter())
}
