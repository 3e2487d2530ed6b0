// Cross-compiles. The standard library is built from its source, so that rustup need not have the target.
// This calls cargo itself, since `napi build` cannot pass a flag to our crate alone, and would give
// MinGW's binary a name that the loader does not look for.

import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT, run } from '../tools.mjs'
import { CACHE, fillOnce } from './cache.mjs'
import { unpackPackage } from './debian.mjs'

/** Lets a stable compiler build the standard library. */
export const UNSTABLE = { RUSTC_BOOTSTRAP: '1' }

/** The standard library's source: rustup's `rust-src` if that is installed, or else Debian's. */
export function standardLibrary() {
  const sysroot = run('rustc', ['--print', 'sysroot'], { stdio: 'pipe' }).trim()
  const installed = join(sysroot, 'lib/rustlib/src/rust/library')
  if (existsSync(installed)) return installed
  const [, version] = run('rustc', ['--version'], { stdio: 'pipe' }).split(' ')
  const directory = join(CACHE, `rust-src-${version}`)
  try {
    fillOnce(directory, () =>
      unpackPackage({ suite: 'trixie-backports', name: 'rust-src', version }, directory),
    )
  } catch (cause) {
    throw new Error(`No source of Rust ${version}. Run \`rustup component add rust-src\`.`, { cause })
  }
  return join(directory, `usr/src/rustc-${version}/library`)
}

/** For cargo with `-Zbuild-std`. */
export function crossEnvironment() {
  return {
    ...process.env,
    ...UNSTABLE,
    __CARGO_TESTS_ONLY_SRC_ROOT: standardLibrary(),
    CARGO_TARGET_DIR: join(CACHE, 'target'),
  }
}

/**
 * Builds the addon, and returns its path.
 * @param {import('./index.mjs').Platform} platform
 */
export function crossBuild({ target, linker, library, home }) {
  const flags = [`-Clinker=${linker}`, '-Ctarget-feature=-crt-static', `-L${home}`]
  const env = {
    ...crossEnvironment(),
    CARGO_ENCODED_RUSTFLAGS: flags.join('\x1f'),
    LIBNODE_PATH: home,
    // The release's own settings take several times as long to compile.
    CARGO_PROFILE_RELEASE_CODEGEN_UNITS: '16',
    CARGO_PROFILE_RELEASE_LTO: 'off',
    CARGO_PROFILE_RELEASE_OPT_LEVEL: '1',
  }
  const args = ['rustc', '--lib', '--release', '--locked', '--quiet', '-Zbuild-std', '--target', target]
  // Cargo goes by the files' times, and without this flag would take another clone's newer build for this one's.
  run('cargo', [...args, '--', `-Cmetadata=${ROOT}`], { env })
  return join(env.CARGO_TARGET_DIR, target, 'release', library)
}
