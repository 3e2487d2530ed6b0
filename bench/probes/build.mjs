// One measurement of a build in a new process: node build.mjs KIND[@CHECKOUT] DIRECTORY [ELEVENTY]. Imports are not timed.
// The directory has the pages in `pages`. With the directory of Eleventy, they are rendered by its Markdown library.

import assert from 'node:assert/strict'
import fs from 'node:fs'
import { createRequire } from 'node:module'
import { setTimeout } from 'node:timers/promises'
import { pathToFileURL } from 'node:url'
import { median } from '../harness/median.mjs'
import { peakMemory } from './peak.mjs'

const [kindAndCheckout, cwd, eleventy] = process.argv.slice(2)
const [kind, checkout] = kindAndCheckout.split(/@(.*)/)
/** @type {typeof import('@org/glob-reader')} */
const { buildGlob, globSync, readChanges, readGlob, watchBuild } = checkout
  ? createRequire(`${checkout}/`)(checkout)
  : await import('@org/glob-reader')
process.chdir(cwd)
const PATTERN = 'pages/**/*.md'
const markdown = eleventy && createRequire(`${eleventy}/`)('markdown-it')()

/** @param {import('@org/glob-reader').File<string>} file */
async function build(file) {
  const { title, tags } = file.data.matter
  file.value = `<title>${title}</title>\n${markdown ? markdown.render(file.value) : file.value}`
  file.rebase(options.outDir)
  file.rename('.html')
  await file.write()
  return { title, tags }
}
const reading = /** @type {const} */ ({ encoding: 'utf8', stripMatter: true })
const own = checkout ? '-against' : ''
const options = { ...reading, outDir: `dist${own}`, snapshot: `.cache/build${own}`, build }

/** What the callbacks of `linked` have taken so far. */
let callbackMs = 0
/** @type {<A extends unknown[], R>(callback: (...args: A) => R) => (...args: A) => R} */
const timed =
  (callback) =>
  (...args) => {
    const start = performance.now()
    const value = callback(...args)
    callbackMs += performance.now() - start
    return value
  }

/**
 * Pages that look up the next page's title and their backlinks, and perhaps a menu of 100 kB.
 * @param {boolean} hasMenu
 * @returns {import('@org/glob-reader').BuildOptions<string> & { encoding: 'utf8' }}
 */
const linked = (hasMenu) => ({
  ...options,
  summarize: (file) => ({ title: file.data.matter.title }),
  collect: timed((summaries) => {
    const paths = [...summaries.keys()]
    /** @type {(at: number) => { path: string, title: string }} */
    const link = (at) => ({
      path: paths[at % paths.length],
      title: summaries.get(paths[at % paths.length]).title,
    })
    return {
      next: new Map(paths.map((path, at) => [path, link(at + 1)])),
      backlinks: new Map(paths.map((path, at) => [path, [link(at + 7), link(at + 70)]])),
      menu: hasMenu ? paths.slice(0, 1000).map((path) => ({ path, text: path.padEnd(50) })) : [],
    }
  }),
  build(file, { lookup }) {
    file.value = `${lookup('next', file.path).title} ${lookup('backlinks', file.path).length} ${lookup('menu').length} ${file.value}`
    return build(file)
  },
})

/** @param {() => Promise<unknown>} work */
async function measure(work) {
  const [before, start] = [peakMemory(), performance.now()]
  await work()
  return { ms: performance.now() - start, added: peakMemory() - before }
}

/**
 * The median time from an edit of a page until its build is over, without that of `collect`.
 * @param {() => Promise<unknown>} nextBuild
 * @param {(text: string) => string} [edit]
 */
async function edits(nextBuild, edit = (text) => `${text}\nMore.\n`) {
  const [paths, delays] = [globSync(PATTERN), /** @type {number[]} */ ([])]
  for (let at = 0; at < 7; at++) {
    const built = nextBuild()
    await setTimeout(500)
    const [path, before] = [paths[Math.floor(((at + 0.5) * paths.length) / 7)], callbackMs]
    const [text, start] = [edit(fs.readFileSync(path, 'utf8')), performance.now()]
    fs.writeFileSync(path, text)
    await built
    delays.push(performance.now() - start - (callbackMs - before))
  }
  return { ms: median(delays) }
}

/**
 * @param {import('@org/glob-reader').BuildOptions<string> & { encoding: 'utf8' }} given
 * @param {(text: string) => string} [edit]
 */
async function watch(given, edit) {
  const builds = watchBuild(PATTERN, given)
  await builds.next()
  return edits(async () => assert.ok((await builds.next()).value?.written.length), edit)
}

/** @param {(config: any) => void} [configure] */
async function startEleventy(configure) {
  const { Eleventy } = await import(pathToFileURL(`${eleventy}/src/Eleventy.js`).href)
  /** @param {any} config */
  const config = (config) => {
    config.setUseGitIgnore(false)
    configure?.(config)
  }
  fs.writeFileSync('eleventy.config.mjs', 'export const config = { markdownTemplateEngine: false }')
  const generator = new Eleventy('pages', '_site', { quietMode: true, config })
  generator.disableLogger()
  generator.setIncrementalBuild(true)
  return generator
}

/** @type {Record<string, () => Promise<object>>} */
const PROBES = {
  build: () => measure(() => buildGlob(PATTERN, options)),
  unchanged: () => measure(async () => assert.deepEqual((await buildGlob(PATTERN, options)).built, [])),
  loop: () => measure(() => readGlob(PATTERN, reading).forEach(build)),
  idle: () => measure(() => buildGlob(PATTERN, { ...options, build() {} })),
  read: () => measure(() => readGlob(PATTERN, reading).forEach(() => {})),
  copy: () =>
    measure(() =>
      buildGlob(PATTERN, {
        outDir: 'dist',
        snapshot: '.cache/copy',
        build: (file) => (file.rebase('dist'), file.write()),
      }),
    ),
  writeFileSync: () =>
    measure(async () => {
      const directories = new Set()
      for await (const file of readGlob(PATTERN)) {
        file.rebase('dist')
        if (!directories.has(file.dirname)) fs.mkdirSync(file.dirname ?? '', { recursive: true })
        directories.add(file.dirname)
        fs.writeFileSync(file.path, file.value)
      }
    }),
  readChanges: () =>
    measure(async () => (await readChanges(PATTERN, { snapshot: '.cache/changes' })).commit()),
  watch: () => watch(options),
  linked: () => measure(() => buildGlob(PATTERN, linked(false))),
  menu: () => measure(() => buildGlob(PATTERN, linked(true))),
  linkedUnchanged: () =>
    measure(() => buildGlob(PATTERN, { ...linked(true), start: () => assert.fail('A callback was due') })),
  linkedWatch: () => watch(linked(true)),
  titleWatch: () =>
    watch(linked(true), (text) => text.replace(/^title: .*/m, `title: Page ${Math.random()}`)),
  async eleventy() {
    const generator = await startEleventy()
    return measure(() => generator.write())
  },
  async eleventyWatch() {
    let resolve = () => {}
    const generator = await startEleventy((config) => config.on('eleventy.after', () => resolve()))
    generator.setRunMode('watch')
    await generator.init()
    await generator.watch()
    await setTimeout(3000)
    return edits(() => new Promise((done) => (resolve = () => done(undefined))))
  },
}

console.log(JSON.stringify(await PROBES[kind]()))
process.exit()
