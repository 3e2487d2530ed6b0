// Builds what has changed of a Markdown site: node examples/site/build.mjs [--watch] [SOURCE] [OUT]

import { readFile } from 'node:fs/promises'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { buildGlob, escapePath, watchBuild } from '@org/glob-reader'
import { fill, listOf, markdown } from './render.mjs'

/**
 * @import { BuildOptions } from '@org/glob-reader'
 * @import { Post } from './render.mjs'
 */

const here = fileURLToPath(new URL('.', import.meta.url))
const { values, positionals } = parseArgs({ options: { watch: { type: 'boolean' } }, allowPositionals: true })
if (positionals.length === 0) process.chdir(here)
const [source = 'src', outDir = 'out'] = positionals

/** @param {string} name */
const layoutOf = (name) => new URL(`layouts/${name}.html`, import.meta.url)

/** @type {BuildOptions<string, Record<string, any>, Post | undefined, Record<string, string>> & { encoding: 'utf8' }} */
const options = {
  outDir,
  snapshot: `${outDir}/.snapshot`,
  // Every page depends on these. On its layout, a page says so itself.
  dependencies: `${escapePath(here)}{*.mjs,data.json}`,
  encoding: 'utf8',
  stripMatter: true,
  // Assets are then copied without being read.
  read: false,

  start: async () => JSON.parse(await readFile(`${here}data.json`, 'utf8')),

  async build(file, { shared: site, addDependency }) {
    if (file.extname !== '.md') {
      file.rebase(outDir)
      return void (await file.write())
    }
    await file.read()
    // Invalid front matter comes as a fatal message.
    if (file.messages.some((message) => message.fatal)) throw new Error(`\n${file.reporter()}`)
    const { title = file.stem, slug = file.stem, layout = 'page', date, tags = [], draft } = file.data.matter
    if (draft) return

    addDependency(layoutOf(layout))
    await markdown.process(file)
    file.value = fill(layoutOf(layout), { ...site, title, date }, file.value)
    file.rebase(outDir)
    file.basename = `${slug}.html`
    await file.write()
    console.log(file.reporter())
    return date ? { url: `/${file.relative}`, title, date, tags } : undefined
  },

  async finish(results, { shared: site, write, addDependency }) {
    addDependency(layoutOf('page'))
    const posts = [...results.values()].toSorted((a, b) => b.date.localeCompare(a.date))
    /** @type {(path: string, title: string, listed: Post[]) => Promise<void>} */
    const writeList = (path, title, listed) =>
      write(`${outDir}/${path}`, fill(layoutOf('page'), { ...site, title }, listOf(listed)))
    if (posts.length > 0) await writeList('index.html', site.name, posts)
    for (const tag of new Set(posts.flatMap((post) => post.tags)))
      await writeList(
        `tags/${tag}.html`,
        tag,
        posts.filter((post) => post.tags.includes(tag)),
      )
  },

  onError(error) {
    console.log(error.message)
    process.exitCode = 1
  },
}

const pattern = `${escapePath(source)}/**`
if (values.watch)
  for await (const { written, removed } of watchBuild(pattern, options))
    console.log(`${written.length} written, ${removed.length} removed`)
else await buildGlob(pattern, options)
