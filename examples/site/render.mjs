// Turns Markdown and lists of posts into HTML.

import { readFileSync } from 'node:fs'
import rehypeStringify from 'rehype-stringify'
import noUndefinedReferences from 'remark-lint-no-undefined-references'
import remarkParse from 'remark-parse'
import remarkRehype from 'remark-rehype'
import { unified } from 'unified'

/** @typedef {{ url: string, title: string, date: string, tags: string[] }} Post */

export const markdown = unified()
  .use(remarkParse)
  .use(noUndefinedReferences)
  .use(remarkRehype)
  .use(rehypeStringify)

/** @param {unknown} text */
const escapeHtml = (text) => String(text).replace(/[&<"]/g, (char) => `&#${char.charCodeAt(0)};`)

/**
 * Fills in each `{{ name }}` of a layout.
 * @param {URL} layout
 * @param {Record<string, unknown>} values
 * @param {string} content is HTML already
 */
export const fill = (layout, values, content) =>
  readFileSync(layout, 'utf8').replace(/{{ (\w+) }}/g, (_, name) =>
    name === 'content' ? content : escapeHtml(values[name] ?? ''),
  )

/** @param {Post[]} posts */
export const listOf = (posts) =>
  `<ul>\n${posts.map(({ url, title }) => `<li><a href="${escapeHtml(url)}">${escapeHtml(title)}</a>\n`).join('')}</ul>`
