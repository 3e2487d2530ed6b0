// Turns Markdown and lists of links into HTML and XML.

import { readFileSync } from 'node:fs'
import { posix } from 'node:path'
import rehypeStringify from 'rehype-stringify'
import noUndefinedReferences from 'remark-lint-no-undefined-references'
import remarkParse from 'remark-parse'
import remarkRehype from 'remark-rehype'
import { unified } from 'unified'

/**
 * @import { File } from '@org/glob-reader'
 * @import { Definition, Link as LinkNode, Nodes } from 'mdast'
 * @typedef {{ url: string, title: string, date?: string }} Link
 */

const markdown = unified().use(remarkParse).use(noUndefinedReferences).use(remarkRehype).use(rehypeStringify)

/** @param {unknown} text */
const escaped = (text) => String(text).replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`)

/**
 * The links to other Markdown files, each with the file's path from the root of the sources.
 * @param {Nodes} node
 * @param {File<string>} file
 * @returns {{ node: LinkNode | Definition, path: string, hash: string }[]}
 */
function pageLinks(node, file) {
  const below = 'children' in node ? node.children.flatMap((child) => pageLinks(child, file)) : []
  if (node.type !== 'link' && node.type !== 'definition') return below
  const [, target, hash = ''] = /^([^:#]+\.md)(#.*)?$/.exec(node.url) ?? []
  return target ? [{ node, path: posix.join(posix.dirname(file.relative ?? ''), target), hash }] : below
}

/** @param {File<string>} file */
export const linksIn = (file) => pageLinks(markdown.parse(file), file).map((link) => link.path)

/**
 * @param {File<string>} file
 * @param {(path: string) => string | undefined} urlOf
 */
export async function render(file, urlOf) {
  const tree = markdown.parse(file)
  for (const { node, path, hash } of pageLinks(tree, file)) {
    const url = urlOf(path)
    if (url) node.url = url + hash
    else file.message(`No page is at \`${node.url}\``, { place: node.position, ruleId: 'broken-link' })
  }
  return markdown.stringify(await markdown.run(tree, file))
}

/**
 * Fills in each `{{ name }}` of a layout.
 * @param {URL} layout
 * @param {Record<string, unknown>} texts
 * @param {Record<string, string>} html
 * @param {readonly string[]} stylesheets
 */
export function fill(layout, texts, html, stylesheets) {
  const links = stylesheets.map((url) => `<link rel="stylesheet" href="${escaped(url)}">`).join('')
  const parts = new Map(Object.entries({ ...html, stylesheets: links }))
  return readFileSync(layout, 'utf8').replace(
    /{{ (\w+) }}/g,
    (_, name) => parts.get(name) ?? escaped(texts[name] ?? ''),
  )
}

/** @param {readonly Link[]} links */
export const listOf = (links) =>
  `<ul>\n${links.map(({ url, title }) => `<li><a href="${escaped(url)}">${escaped(title)}</a>\n`).join('')}</ul>`

/**
 * @param {string} heading
 * @param {readonly Link[] | undefined} links
 */
export const section = (heading, links) => (links ? `\n<h2>${escaped(heading)}</h2>\n${listOf(links)}` : '')

/**
 * An RSS feed.
 * @param {{ name: string, url: string }} site
 * @param {readonly Link[]} posts
 */
export function feedOf(site, posts) {
  /** @param {Record<string, string>} fields */
  const elements = (fields) =>
    Object.entries(fields)
      .map(([name, text]) => `<${name}>${escaped(text)}</${name}>`)
      .join('')
  const items = posts.map(({ title, url, date = '' }) => {
    return `<item>${elements({ title, link: site.url + url, pubDate: new Date(date).toUTCString() })}</item>\n`
  })
  const head = elements({ title: site.name, link: site.url, description: site.name })
  return `<?xml version="1.0" encoding="utf-8"?>\n<rss version="2.0"><channel>${head}\n${items.join('')}</channel></rss>\n`
}
