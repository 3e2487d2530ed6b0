// Installs and builds whatever is missing. Arguments go to cargo: `--features portable`.

import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { addonInTypeScript, NOTES } from './generate/addon.mjs'
import { keepGenerated } from './generate/keep.mjs'
import { optionsInRust, optionsInTypeScript } from './generate/options.mjs'
import { platformName, readJson, ROOT, run } from './tools.mjs'

/** Progress goes to stderr, since `npm pack` and `npm start` have their own use for stdout. */
const TO_STDERR = /** @type {import('node:child_process').StdioOptions} */ (['ignore', 2, 2])

/** @type {import('esbuild').BuildOptions} */
const BUNDLING = {
  absWorkingDir: ROOT,
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  target: 'node20',
  entryPoints: { index: 'js/index.ts', iterate: 'js/iterate/index.ts' },
  external: ['vfile-*', './vfile-*'],
}

function install() {
  const { dependencies, devDependencies } = readJson(join(ROOT, 'package.json'))
  const names = Object.keys({ ...dependencies, ...devDependencies })
  if (names.every((name) => existsSync(join(ROOT, 'node_modules', name)))) return
  run('npm', ['ci', '--ignore-scripts', '--include=dev', '--no-dry-run', '--loglevel=error'], {
    stdio: TO_STDERR,
  })
}

function buildAddon() {
  const platform = platformName()
  mkdirSync(NOTES, { recursive: true })
  /** @type {NodeJS.ProcessEnv} */
  const env = { ...process.env, NAPI_TYPE_DEF_TMP_FOLDER: NOTES }
  // musl links statically by default, which a shared library cannot.
  if (platform.endsWith('musl')) env.RUSTFLAGS = `${env.RUSTFLAGS ?? ''} -C target-feature=-crt-static`
  const args = [
    'build',
    '--release',
    '--locked',
    '--message-format=json-render-diagnostics',
    ...process.argv.slice(2).filter((argument) => argument !== '--generate'),
  ]
  const messages = run('cargo', args, { env, stdio: ['ignore', 'pipe', 2], maxBuffer: Infinity })
    .trim()
    .split('\n')
  /** @type {string[]} */
  const artifacts = messages.flatMap((line) => JSON.parse(line).filenames ?? [])
  const library = artifacts.find((path) => /glob_reader\.(so|dylib|dll)$/.test(path))
  if (!library) throw new Error('cargo built no shared library')

  const target = join(ROOT, `glob-reader.${platform}.node`)
  if (existsSync(target) && readFileSync(target).equals(readFileSync(library))) return
  // Writing into a library that a process has loaded would crash that process.
  copyFileSync(library, `${target}.new`)
  renameSync(`${target}.new`, target)
}

/**
 * The licences of the packages in a bundle, which have to travel with their code.
 * @param {string[]} inputs
 */
function licences(inputs) {
  const folders = new Set(
    inputs.flatMap((input) => input.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []),
  )
  const notices = [...folders].map((folder) => {
    const { name, license, author } = readJson(join(ROOT, folder, 'package.json'))
    const file = readdirSync(join(ROOT, folder)).find((entry) => /^licen[cs]e/i.test(entry))
    return `${name}\n\n${file ? readFileSync(join(ROOT, folder, file), 'utf8') : `${license}, by ${author}`}`
  })
  return notices.join('\n\n')
}

/**
 * The entries for `import`, which hand on the objects of those for `require`. Node could import
 * those itself, but takes longer to find their names than to run them, and adds a `default`.
 */
async function writeModuleEntries() {
  const { build } = await import('esbuild')
  const { metafile } = await build({ ...BUNDLING, format: 'esm', write: false, metafile: true })
  /** @param {string} name */
  const names = (name) => metafile?.outputs[`dist/${name}.js`].exports.join(', ')
  const index = `export const { ${names('index')} } = createRequire(import.meta.url)('./index.js')`
  writeFileSync(join(ROOT, 'dist/index.mjs'), `import { createRequire } from 'node:module'\n${index}\n`)
  writeFileSync(join(ROOT, 'dist/iterate.mjs'), `export { ${names('iterate')} } from './iterate.js'\n`)
  for (const name of ['index', 'iterate'])
    writeFileSync(join(ROOT, `dist/${name}.d.mts`), `export * from '../${name}.js'\n`)
}

async function buildJs() {
  const { build } = await import('esbuild')
  await build(BUNDLING)
  // For Nodes that cannot `require` these ES modules; see js/file/messages.ts.
  const copies = { 'vfile-message': 'vfile-message', 'vfile-reporter': 'vfile-reporter' }
  const { metafile } = await build({ ...BUNDLING, entryPoints: copies, external: [], metafile: true })
  writeFileSync(join(ROOT, 'dist/licences.txt'), licences(Object.keys(metafile?.inputs ?? {})))
}

install()
keepGenerated('js/options/generated.ts', optionsInTypeScript())
keepGenerated('src/options/generated.rs', optionsInRust())
buildAddon()
keepGenerated('js/addon.ts', addonInTypeScript())
await buildJs()
await writeModuleEntries()
