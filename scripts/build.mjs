// Installs and builds whatever is missing. With `--generate`, it also refreshes the generated files.
// `--target=TRIPLE` builds that platform's binary as a release does. Other arguments go to cargo: `--features portable`.

import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { buildAddon } from './build/addon.mjs'
import { bundle } from './build/bundle.mjs'
import { keepGenerated } from './generate/keep.mjs'
import { optionsInRust, optionsInTypeScript } from './generate/options.mjs'
import { readJson, ROOT, run } from './tools.mjs'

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

install()
keepGenerated('js/options/generated.ts', optionsInTypeScript())
keepGenerated('src/options/generated.rs', optionsInRust())
const options = process.argv.slice(2)
const target = options.find((option) => option.startsWith('--target='))?.split('=')[1]
const cargoOptions = options.filter((option) => !/^--(generate$|target=)/.test(option))
keepGenerated('js/native/addon.ts', await buildAddon(cargoOptions, target))
await bundle()
