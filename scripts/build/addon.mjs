// Builds the addon and its typings with `napi build`.

import { copyFileSync, existsSync, readFileSync, renameSync } from 'node:fs'
import { join } from 'node:path'
import { OLDEST_GLIBC, platformName, ROOT } from '../tools.mjs'

/**
 * The Rust types that JS holds as opaque handles. The CLI refers to them without declaring them, so
 * tsc reports one that is missing here.
 */
const EXTERNALS = ['Building', 'Finished', 'Remaining', 'SharedQueue', 'SharedReport', 'Tracking']

const TYPINGS_HEADER = `// Generated from src/binding by \`npm run generate\`. These first types are from scripts/build/addon.mjs.

export type Addon = Omit<typeof import('./addon.js'), 'ExternalObject'>
export type External<Name> = ExternalObject<Name>
${EXTERNALS.map((name) => `type ${name} = '${name}'\n`).join('')}`

/**
 * Puts the binary where js/native/load.ts looks for it. The CLI could write there itself, but it would
 * replace an unchanged binary too, and make its temporary directory outside the checkout.
 * @param {string} built
 * @param {string} platform
 */
function placeBinary(built, platform) {
  const path = join(ROOT, `glob-reader.${platform}.node`)
  if (existsSync(path) && readFileSync(path).equals(readFileSync(built))) return
  // Writing into a library that a process has loaded would crash that process.
  copyFileSync(built, `${path}.new`)
  renameSync(`${path}.new`, path)
}

/**
 * Returns the text of js/native/addon.ts.
 * @param {string[]} cargoOptions
 * @param {string} [target] Rust's name for a platform of the release.
 */
export async function buildAddon(cargoOptions, target) {
  // Imported late, since the build may only just have installed it.
  const { NapiCli, parseTriple } = await import('@napi-rs/cli')
  // See build.rs.
  process.env.GLOB_READER_CHECKOUT = ROOT
  // The CLI assumes that this target is cross-compiled, and asks for a linker that Alpine lacks.
  if (platformName() === 'linux-arm64-musl')
    process.env.CARGO_TARGET_AARCH64_UNKNOWN_LINUX_MUSL_LINKER ??= 'cc'
  const { task } = await new NapiCli().build({
    cwd: ROOT,
    outputDir: 'target/addon',
    release: true,
    // Zig links against the glibc that ends the target's name, whatever the machine has.
    ...(target?.includes('-linux-gnu')
      ? { target: `${target}.${OLDEST_GLIBC}`, crossCompile: true }
      : { target }),
    dtsHeader: TYPINGS_HEADER,
    cargoOptions: ['--locked', ...cargoOptions],
  })
  const { node, dts } = Object.fromEntries((await task).map(({ kind, path }) => [kind, path]))
  placeBinary(node, target ? parseTriple(target).platformArchABI : platformName())
  return readFileSync(dts, 'utf8')
}
