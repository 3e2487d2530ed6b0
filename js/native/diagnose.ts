// Works out why no binary loaded, so that the error gives that cause's remedy and no other.

import { bundled, noBinary } from './errors.js'

export interface Failure {
  target: string
  error: NodeJS.ErrnoException
}

const BUILD =
  "install Rust, run `npm install` and `npm pack` in a clone of the package's repository, " +
  'and install that tarball.'

/** Of Linux's two targets, the one for the C library that this process has. */
function ownTarget(targets: string[]): string {
  if (targets.length === 1) return targets[0]!
  const { header } = process.report.getReport() as { header: { glibcVersionRuntime?: string } }
  return targets.find((target) => target.includes(header.glibcVersionRuntime ? '-gnu' : '-musl'))!
}

/** Only a release names the platforms' packages. A clone, and a tarball packed in one, do not. */
function publishedPackages(): Record<string, string> | undefined {
  try {
    return require('../package.json').optionalDependencies
  } catch {
    return undefined
  }
}

function forbidden({ error }: Failure): Error | undefined {
  if (error.code === 'ERR_ACCESS_DENIED') {
    const advice = "Node's permission model forbids reading it. Add node_modules to --allow-fs-read."
    return noBinary(advice, error)
  }
  if (error.code !== 'ERR_DLOPEN_DISABLED') return undefined
  const advice = process.permission
    ? "Node's permission model forbids addons. Start Node with --allow-addons."
    : 'Addons are turned off. Start Node without --no-addons.'
  return noBinary(advice, error)
}

function refused({ error }: Failure): Error {
  const version = /GLIBC_([\d.]+)' not found/.exec(error.message)?.[1]
  const advice = version
    ? `This system's glibc is too old: the binary needs ${version}. Use a newer system, or ${BUILD}`
    : `The system refused the binary. If it is damaged, install the package again.\n${error.message}`
  return noBinary(advice, error)
}

function missing(target: string): Error {
  const published = publishedPackages()
  const name = `@org/glob-reader-${target}`
  if (!published) return noBinary(`This copy was not built for ${target}. To build it, ${BUILD}`)
  if (!published[name]) return noBinary(`None is published for this platform. To build one, ${BUILD}`)
  return noBinary(
    `Its optional dependency ${name} is not installed. Install again on this platform, with optional ` +
      'dependencies. If the lock file does not list that one, delete it and node_modules first.',
  )
}

export function diagnose(targets: string[], failures: Failure[]): Error {
  const denial = failures.map(forbidden).find(Boolean)
  if (denial) return denial
  // A bundler's stand-in for `module` lacks one of these: webpack's the first, Bun's the second.
  if (!module.filename || !module.paths) return bundled()
  const target = ownTarget(targets)
  // The other C library's binary fails too, but that is not the cause.
  const failure = failures.find((failure) => failure.target === target)
  return failure ? refused(failure) : missing(target)
}
