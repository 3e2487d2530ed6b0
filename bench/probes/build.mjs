// One measurement of a build in a new process: node build.mjs KIND DIRECTORY [ELEVENTY]. Imports are not timed.
// The directory has the pages in `pages`. With the directory of Eleventy, they are rendered by its Markdown library.

import assert from 'node:assert/strict'
import fs from 'node:fs'
import { createRequire } from 'node:module'
import { setTimeout } from 'node:timers/promises'
import { pathToFileURL } from 'node:url'
import { buildGlob, globSync, readChanges, readGlob, watchBuild } from '@org/glob-reader'
import { median } from '../harness/median.mjs'
import { peakMemory } from './peak.mjs'

const [kind, cwd, eleventy] = process.argv.slice(2)
process.chdir(cwd)
const PATTERN = 'pages/**/*.md'
const markdown = eleventy && createRequire(`${eleventy}/`)('markdown-it')()

/** @param {import('@org/glob-reader').File<string>} file */
async function build(file) {
  const { title, tags } = file.data.matter
  file.value = `<title>${title}</title>\n${markdown ? markdown.render(file.value) : file.value}`
  file.rebase('dist')
  file.rename('.html')
  await file.write()
  return { title, tags }
}
const reading = /** @type {const} */ ({ encoding: 'utf8', stripMatter: true })
const options = { ...reading, outDir: 'dist', snapshot: '.cache/build', build }

/** @param {() => Promise<unknown>} work */
async function measure(work) {
  const [before, start] = [peakMemory(), performance.now()]
  await work()
  return { ms: performance.now() - start, added: peakMemory() - before }
}

/**
 * The median time from an edit of a page until its build is over.
 * @param {() => Promise<unknown>} nextBuild
 */
async function edits(nextBuild) {
  const [paths, delays] = [globSync(PATTERN), /** @type {number[]} */ ([])]
  for (let at = 0; at < 7; at++) {
    const built = nextBuild()
    await setTimeout(500)
    const start = performance.now()
    fs.appendFileSync(paths[Math.floor(((at + 0.5) * paths.length) / 7)], '\nMore.\n')
    await built
    delays.push(performance.now() - start)
  }
  return { ms: median(delays) }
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
  readChanges: () =>
    measure(async () => (await readChanges(PATTERN, { snapshot: '.cache/changes' })).commit()),
  async watch() {
    const builds = watchBuild(PATTERN, options)
    await builds.next()
    return edits(async () => assert.equal((await builds.next()).value?.written.length, 1))
  },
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
