// Makes dist/ from js/.

import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { readJson, ROOT } from '../tools.mjs'
import { bundleLateParts, COMPACT } from './late-parts.mjs'

/** @typedef {typeof import('esbuild')} Esbuild */
/** @typedef {Record<keyof typeof ENTRIES, string>} Names */

const ENTRIES = { index: 'js/index.ts', iterate: 'js/iterate/index.ts' }

/** By this name, which no bundle has, it knows that `./index.js` is ours and not the program's. */
const MODULE_ENTRY = 'glob-reader-entry.mjs'

/** @type {import('esbuild').BuildOptions} */
const BUNDLING = {
  absWorkingDir: ROOT,
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  target: 'node20',
  external: ['vfile-*', '../package.json'],
}

const TRACER_HINT = `// File tracers follow this path to the binaries. Bundlers, which would fail on them, do not.
function pathForTracers() { return __dirname + "/binaries.js"; }`

/**
 * @param {string} name
 * @param {string} text
 */
const write = (name, text) => writeFileSync(join(ROOT, 'dist', name), text)

/**
 * Each entry's exports, as a list in code.
 * @param {Esbuild} esbuild
 * @returns {Promise<Names>}
 */
async function exportedNames({ build }) {
  const { metafile } = await build({
    ...BUNDLING,
    entryPoints: ENTRIES,
    format: 'esm',
    write: false,
    metafile: true,
  })
  /** @param {string} name */
  const list = (name) => metafile.outputs[`dist/${name}.js`].exports.join(', ')
  return { index: list('index'), iterate: list('iterate') }
}

/**
 * The entries for `require`. Their exports are plain properties, which a test can spy on.
 * @param {Esbuild} esbuild
 * @param {Names} names
 */
async function writeCommonEntries(esbuild, names) {
  const { build } = esbuild
  /**
   * @param {keyof Names} name
   * @param {{ before?: string, footer?: string }} [extras]
   */
  const writeEntry = (name, { before = '', footer = '' } = {}) => {
    const contents = `'use strict'
      ${before}
      import { ${names[name]} } from './${ENTRIES[name]}'
      module.exports = { ${names[name]} }
      Object.defineProperty(module.exports, '__esModule', { value: true })`
    const stdin = { contents, resolveDir: ROOT }
    return build({
      ...BUNDLING,
      stdin,
      outdir: undefined,
      outfile: `dist/${name}.js`,
      footer: { js: footer },
    })
  }
  const { metafile } = await build({
    ...BUNDLING,
    entryPoints: [ENTRIES.index],
    write: false,
    metafile: true,
  })
  const { codes, shared } = await bundleLateParts(esbuild, BUNDLING, Object.keys(metafile.inputs))
  const texts = [...codes, ...(await bundleCopies(esbuild))].map(
    ([name, code]) => `'${name}': () => ${JSON.stringify(code)}`,
  )
  const sharing = `import { provideLateParts } from './js/late.ts'
${Array.from(shared, ([name, module]) => `import { ${name} as $${name} } from './${module}'`).join('\n')}
provideLateParts({ ${texts.join()} }, () => ({ ${Array.from(shared.keys(), (name) => `${name}: $${name}`).join()} }))`
  // The addon is first: in a bundle that is an ES module, any other `require` throws without saying why.
  await writeEntry('index', { before: `import './js/native/load.ts'\n${sharing}`, footer: TRACER_HINT })
  await writeEntry('iterate')
}

/** Spells out the names that js/native/load.ts computes, and the package that the late code requires. */
function writeBinaryList() {
  const lines = readdirSync(join(ROOT, 'npm')).flatMap((directory) => {
    const { name, main } = readJson(join(ROOT, 'npm', directory, 'package.json'))
    return [`../${main}`, name].map((id) => `try { require('${id}') } catch {}\n`)
  })
  write('binaries.js', `// Read by file tracers, and never run.\n${lines.join('')}require('vfile-message')\n`)
}

/**
 * The entries for `import`, which hand on the objects of those for `require`. Node could import
 * those itself, but takes longer to find their names than to run them, and adds a `default`.
 * @param {Esbuild} esbuild
 * @param {Names} names
 */
async function writeModuleEntries({ transform }, names) {
  // Pasted in, since a bundler would rename the `require` below, and tracers look for that name.
  const errors = await transform(readFileSync(join(ROOT, 'js/native/errors.ts')), { loader: 'ts' })
  write(
    MODULE_ENTRY,
    `import { createRequire } from 'node:module'
${errors.code.replace(/^export /gm, '')}
function load() {
  if (!import.meta.url?.includes('/${MODULE_ENTRY}')) throw bundled()
  const require = createRequire(import.meta.url)
  try {
    return require('./index.js')
  } catch (error) {
    throw error.code === 'MODULE_NOT_FOUND' ? bundled() : error
  }
}
export const { ${names.index} } = load()
`,
  )
  write('iterate.mjs', `export { ${names.iterate} } from './iterate.js'\n`)
  for (const name of Object.keys(ENTRIES)) write(`${name}.d.mts`, `export * from '../${name}.js'\n`)
}

/**
 * The licences of the packages in a bundle, which have to travel with their code.
 * @param {string[]} inputs
 */
function licences(inputs) {
  const directories = new Set(
    inputs.flatMap((input) => input.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []),
  )
  const notices = [...directories].map((directory) => {
    const { name, license, author } = readJson(join(ROOT, directory, 'package.json'))
    const file = readdirSync(join(ROOT, directory)).find((entry) => /^licen[cs]e/i.test(entry))
    return `${name}\n\n${file ? readFileSync(join(ROOT, directory, file), 'utf8') : `${license}, by ${author}`}`
  })
  return notices.join('\n\n')
}

/**
 * js/file/vfile-modules.ts says why these two are bundled.
 * @param {Esbuild} esbuild
 */
async function bundleCopies({ build }) {
  /** @type {Map<string, string>} */
  const codes = new Map()
  /** @type {string[]} */
  const inputs = []
  for (const name of ['vfile-message', 'vfile-reporter']) {
    const { outputFiles, metafile } = await build({
      ...BUNDLING,
      ...COMPACT,
      // The name of the class VFileMessage can be seen.
      minifyIdentifiers: name === 'vfile-reporter',
      entryPoints: [name],
      external: [],
      write: false,
      metafile: true,
    })
    codes.set(name, outputFiles[0].text)
    inputs.push(...Object.keys(metafile.inputs))
  }
  write('licences.txt', licences(inputs))
  return codes
}

export async function bundle() {
  // Imported late, since the build may only just have installed it.
  const esbuild = await import('esbuild')
  mkdirSync(join(ROOT, 'dist'), { recursive: true })
  const names = await exportedNames(esbuild)
  await writeCommonEntries(esbuild, names)
  await writeModuleEntries(esbuild, names)
  writeBinaryList()
}
