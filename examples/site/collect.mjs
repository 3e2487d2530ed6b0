// What each source tells the others, and the site's data that is made from that.

import { createHash } from 'node:crypto'
import { posix } from 'node:path'
import { linksIn } from './render.mjs'

/**
 * @import { File } from '@org/glob-reader'
 * @import { Link } from './render.mjs'
 * @typedef {Link & { path: string, tags: string[], links: string[] }} Summary
 * @typedef {ReturnType<typeof collectSite>} Site
 */

const POSTS_PER_LIST = 2

/** @param {string} path */
const urlOf = (path) => `/${path.split('/').map(encodeURIComponent).join('/')}`

/**
 * @param {File<string>} file
 * @returns {Promise<Summary | undefined>}
 */
export async function summarize(file) {
  const path = file.relative ?? ''
  const asset = { path, title: path, url: urlOf(path), tags: [], links: [] }
  if (file.extname === '.css') {
    const hash = createHash('sha256')
      .update(await file.read())
      .digest('hex')
      .slice(0, 8)
    return { ...asset, url: urlOf(path.replace(/\.css$/, `.${hash}.css`)) }
  }
  if (file.extname !== '.md') return asset

  await file.read()
  // Invalid front matter comes as a fatal message.
  if (file.messages.some((message) => message.fatal)) throw new Error(`\n${file.reporter()}`)
  const { title = file.stem, slug = file.stem, date, tags = [], draft } = file.data.matter
  if (draft) return
  const url = urlOf(posix.join(posix.dirname(path), `${slug}.html`))
  return { path, url, title, date, tags, links: linksIn(file) }
}

/**
 * @param {Summary[]} pages
 * @param {(page: Summary) => string[]} keysOf
 */
function groupBy(pages, keysOf) {
  /** @type {Map<string, Link[]>} */
  const groups = new Map()
  for (const page of pages)
    for (const key of new Set(keysOf(page).map(String)))
      groups.set(key, [...(groups.get(key) ?? []), linkTo(page)])
  return groups
}

/**
 * A page is built again when what it has looked up changes, so each entry has no more than is shown.
 * @param {Link} page
 * @returns {Link}
 */
const linkTo = ({ url, title, date }) => ({ url, title, date })

/** @param {Link[]} posts */
function paginate(posts) {
  const count = Math.ceil(posts.length / POSTS_PER_LIST)
  const paths = Array.from({ length: count }, (_, at) => (at === 0 ? 'index.html' : `page/${at + 1}.html`))
  const links = paths.map((path, at) => ({ url: urlOf(path), title: `Page ${at + 1}` }))
  const listAt = (/** @type {number} */ at) => ({
    posts: posts.slice(at * POSTS_PER_LIST, (at + 1) * POSTS_PER_LIST),
    newer: links[at - 1],
    older: links[at + 1],
  })
  return new Map(paths.map((path, at) => [path, listAt(at)]))
}

/** @param {Map<string, Summary>} summaries */
export function collectSite(summaries) {
  const all = [...summaries.values()]
  const posts = all.filter((page) => page.date).toSorted((a, b) => `${b.date}`.localeCompare(`${a.date}`))
  const links = posts.map(linkTo)
  return {
    pages: new Map(all.map((page) => [page.path, linkTo(page)])),
    menu: all.filter((page) => page.path.endsWith('.md') && !page.date).map(linkTo),
    stylesheets: all.filter((page) => page.path.endsWith('.css')).map((page) => page.url),
    neighbours: new Map(
      posts.map(({ path }, at) => [path, { previous: links[at + 1], next: links[at - 1] }]),
    ),
    backlinks: groupBy(all, (page) => page.links),
    tags: groupBy(posts, (post) => post.tags),
    lists: paginate(links),
    feeds: new Map(posts.length > 0 ? [['feed.xml', links.slice(0, 20)]] : []),
  }
}
