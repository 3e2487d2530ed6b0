// Finds the binary for this platform: a build beside the package, or else the platform's package.
// It runs before the rest of the package, and needs none of Node's modules; see scripts/build/bundle.mjs.

import { diagnose, type Failure } from './diagnose.js'

/** Linux has two C libraries, and trying each binary is quicker than asking which one this is. */
function platformTargets(): string[] {
  const target = `${process.platform}-${process.arch}`
  const abi = process.arch === 'arm' ? 'eabihf' : ''
  if (process.platform === 'linux') return [`${target}-gnu${abi}`, `${target}-musl${abi}`]
  return [process.platform === 'win32' ? `${target}-msvc` : target]
}

function load(): unknown {
  const targets = platformTargets()
  const failures: Failure[] = []
  for (const target of targets) {
    for (const id of [`../glob-reader.${target}.node`, `@org/glob-reader-${target}`]) {
      try {
        return require(id)
      } catch (thrown) {
        const error = thrown as Failure['error']
        if (error.code !== 'MODULE_NOT_FOUND') failures.push({ target, error })
      }
    }
  }
  throw diagnose(targets, failures)
}

const addon = load()

export function loadAddon(): unknown {
  return addon
}
