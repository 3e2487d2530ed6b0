// Installs and builds whatever is missing. Arguments go to cargo: `--features portable`.

import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs'
import { join } from 'node:path'
import { bundle } from './build/bundle.mjs'
import { addonInTypeScript, NOTES } from './generate/addon.mjs'
import { keepGenerated } from './generate/keep.mjs'
import { optionsInRust, optionsInTypeScript } from './generate/options.mjs'
import { platformName, readJson, ROOT, run } from './tools.mjs'

/** Progress goes to stderr, since `npm pack` and `npm start` have their own use for stdout. */
const TO_STDERR = /** @type {import('node:child_process').StdioOptions} */ (['ignore', 2, 2])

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

install()
keepGenerated('js/options/generated.ts', optionsInTypeScript())
keepGenerated('src/options/generated.rs', optionsInRust())
buildAddon()
keepGenerated('js/native/addon.ts', addonInTypeScript())
await bundle()
