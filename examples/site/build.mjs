// Builds what has changed of a Markdown site: node examples/site/build.mjs [--watch] [SOURCE] [OUT]

import { readFile } from 'node:fs/promises'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { buildGlob, escapePath, watchBuild } from '@org/glob-reader'
import { collectSite, summarize } from './collect.mjs'
import { feedOf, fill, listOf, render, section } from './render.mjs'

/**
 * @import { Build, BuildContext, BuildOptions } from '@org/glob-reader'
 * @import { Site, Summary } from './collect.mjs'
 * @typedef {{ name: string, url: string, footer: string }} Data
 */

const { values, positionals } = parseArgs({ options: { watch: { type: 'boolean' } }, allowPositionals: true })
if (positionals.length === 0) process.chdir(fileURLToPath(new URL('.', import.meta.url)))
const [source = 'src', outDir = 'out'] = positionals

/**
 * Puts HTML into a layout, with the parts that every page has.
 * @param {BuildContext<Data, Site>} context
 * @param {{ layout?: string, title: string, date?: string }} page
 * @param {string} content
 */
function inLayout({ shared, addDependency, lookup }, { layout = 'page', ...page }, content) {
  const url = new URL(`layouts/${layout}.html`, import.meta.url)
  addDependency(url)
  return fill(url, { ...shared, ...page }, { content, menu: listOf(lookup('menu')) }, lookup('stylesheets'))
}

/** @type {BuildOptions<string, Record<string, any>, void, Data, Summary | undefined, Site>} */
const options = {
  outDir,
  snapshot: `${outDir}/.snapshot`,
  trackCode: true,
  keepOnError: values.watch,
  encoding: 'utf8',
  stripMatter: true,
  // Assets are then copied without being read.
  read: false,

  async start({ addDependency }) {
    const url = new URL('data.json', import.meta.url)
    addDependency(url)
    return JSON.parse(await readFile(url, 'utf8'))
  },
  summarize,
  collect: collectSite,

  async build(file, context) {
    const { lookup } = context
    const page = lookup('pages', file.relative)
    if (!page) return
    if (file.extname === '.md') {
      await file.read()
      const { previous, next } = lookup('neighbours', file.relative) ?? {}
      const content = [
        await render(file, (path) => lookup('pages', path)?.url),
        section('Previous', previous && [previous]),
        section('Next', next && [next]),
        section('Linked from', lookup('backlinks', file.relative)),
      ]
      const { layout, date } = file.data.matter
      file.value = inLayout(context, { layout, title: page.title, date }, content.join(''))
    }
    file.path = outDir + decodeURIComponent(page.url)
    await file.write()
    if (file.extname === '.html') console.log(file.reporter())
  },

  generate: {
    tags: (posts, tag, context) =>
      context.write(`${outDir}/tags/${tag}.html`, inLayout(context, { title: tag }, listOf(posts))),
    lists({ posts, newer, older }, path, context) {
      const content = listOf(posts) + section('Newer', newer && [newer]) + section('Older', older && [older])
      return context.write(`${outDir}/${path}`, inLayout(context, { title: context.shared.name }, content))
    },
    feeds: (posts, path, { write, shared }) => write(`${outDir}/${path}`, feedOf(shared, posts)),
  },

  onError(error) {
    console.log(error.message)
    process.exitCode = 1
  },
}

/** @param {Build} build */
function report({ calls, built, messages, written, removed }) {
  for (const { kind, id, reason, changed = '' } of calls)
    if (kind !== 'summarize') console.error(`${kind} ${id}: ${reason} ${changed}`.trim())
  // The pages that were built have printed theirs.
  const printed = new Set(built)
  for (const message of messages)
    if (!message.fatal && !printed.has(message.file ?? '')) console.log(`${message}`)
  console.error(`${written.length} written, ${removed.length} removed`)
}

const pattern = `${escapePath(source)}/**`
if (values.watch) for await (const build of watchBuild(pattern, options)) report(build)
else report(await buildGlob(pattern, options))
