// A site whose pages read each other. Its callbacks reach the world only through `io`, so that both the package
// and the model in model.mjs can run them.

import { once } from 'node:events'
import fs from 'node:fs'

export const PATTERNS = 'pages/**'
const nameOf = (path) => path.slice('pages/'.length).replace(/\.json$/, '')
const isPage = (path) => path.endsWith('.json')

function unlessBroken(text, what) {
  if (text === 'broken') throw new Error(`${what} is broken`)
  return text
}

export const SITE = {
  start: (io) => unlessBroken(io.read('banner'), 'the banner'),

  summarize(io, path, text) {
    if (!isPage(path)) return
    const { title, tags, links, warns, fails } = JSON.parse(text)
    if (warns === 'summarize') io.message('from summarize')
    if (fails === 'summarize') throw new Error('summarize')
    return { title: title === 'included' ? io.read('parts/title') : title, tags, links }
  },

  collect(io, summaries) {
    const [titles, backlinks, tags] = [new Map(), new Map(), new Map()]
    const add = (map, key, item) => map.set(key, [...(map.get(key) ?? []), item])
    for (const [path, page] of summaries) {
      titles.set(nameOf(path), page.title)
      for (const link of page.links) add(backlinks, link, nameOf(path))
      for (const tag of page.tags) add(tags, tag, page.title)
    }
    return {
      site: unlessBroken(io.read('site'), 'the data'),
      menu: [...titles.values()],
      titles,
      backlinks,
      tags,
    }
  },

  async build(io, path, text, banner) {
    if (!isPage(path)) return io.copy(`dist/${nameOf(path)}`)
    const { links, includes, hasMenu, image, warns, fails, way, body } = JSON.parse(text)
    const parts = [banner, body, io.lookup('backlinks', nameOf(path)), hasMenu && io.lookup('menu')]
    for (const link of links) parts.push(io.lookup('titles', link) ?? io.message(`${link} is missing`))
    for (const include of includes) parts.push(unlessBroken(io.read(include), include))
    if (warns === 'build') io.message('from build')
    if (fails === 'early') throw new Error('early')
    await io.write(`dist/${nameOf(path)}.html`, JSON.stringify(parts), way)
    if (image) await io.write('dist/images/shared', image)
    if (fails === 'late') throw new Error('late')
    return { length: body.length }
  },

  async generate(io, titles, tag) {
    if (titles.includes('poison')) throw new Error('poison')
    await io.write(`dist/tags/${tag}.html`, `${io.lookup('site')} ${titles}`)
  },

  async finish(io, results) {
    await io.write(
      'dist/all',
      JSON.stringify([[...results], unlessBroken(io.read('parts/footer'), 'the footer')]),
    )
  },
}

/** The options that have the package run the site. `step` is called at each thing that a callback does. */
export function optionsFor(cwd, step = () => {}) {
  const ioFor = (context, file) => ({
    read(path) {
      step()
      context.addDependency(path)
      return fs.existsSync(`${cwd}/${path}`) ? fs.readFileSync(`${cwd}/${path}`, 'utf8') : 'none'
    },
    lookup: (...args) => (step(), context.lookup(...args)),
    message: (reason) => void file.message(reason),
    copy: (path) => (step(), Object.assign(file, { path }).write()),
    async write(path, text, way) {
      step()
      if (way !== 'stream') await context.write(path, text)
      else await once(Object.assign(file, { path }).createWriteStream().end(text), 'close')
      step()
    },
  })
  return {
    cwd,
    outDir: 'dist',
    snapshot: '.cache/site',
    dependencies: 'layout',
    encoding: 'utf8',
    onError() {},
    start: (context) => SITE.start(ioFor(context)),
    summarize: (file, context) => (step(), SITE.summarize(ioFor(context, file), file.path, file.value)),
    collect: (summaries, context) => SITE.collect(ioFor(context), summaries),
    build: (file, context) => SITE.build(ioFor(context, file), file.path, file.value, context.shared),
    generate: { tags: (titles, tag, context) => SITE.generate(ioFor(context), titles, tag) },
    finish: (results, context) => SITE.finish(ioFor(context), results),
  }
}
