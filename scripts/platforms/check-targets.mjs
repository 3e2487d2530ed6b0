// Lints the crate for the targets that are named, or for all of the release's. It links nothing, so it
// needs no toolchain of theirs, and shows only that the code compiles there.

import { join } from 'node:path'
import { readJson, ROOT, run } from '../tools.mjs'
import { crossEnvironment } from './rust.mjs'

const named = process.argv.slice(2)
// See build.rs.
const env = { ...crossEnvironment(), GLOB_READER_CHECKOUT: ROOT }
for (const target of named.length > 0 ? named : readJson(join(ROOT, 'package.json')).napi.targets) {
  const args = ['clippy', '--lib', '--locked', '--quiet', '-Zbuild-std', '--target', target]
  // Android's `thread_local!` makes this lint fire on values that are `const` already.
  const allowed = target.endsWith('android') ? ['-A', 'clippy::missing_const_for_thread_local'] : []
  run('cargo', [...args, '--', '-D', 'warnings', ...allowed], { env })
  console.log(`${target} compiles without warnings`)
}
