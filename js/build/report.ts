// Turns what Rust reports of a build into a `Build`, with its errors and warnings.

import { printable } from '../arguments.js'
import type { BuildReport, CallFailure, External } from '../native/addon.js'
import { native } from '../native/index.js'
import { warnOfOption } from '../unknown-options.js'
import { parseMessages } from './messages.js'
import type { Build, BuildCall, BuildError } from './types.js'
import { parseValues } from './values.js'

const toList = (joined: string) => (joined ? joined.split('\0') : [])

export function failed(what: string, cause: unknown, path?: string): BuildError {
  const { message } = Object(cause) as { message?: unknown }
  const why = typeof message === 'string' ? message : typeof cause === 'string' ? cause : 'see `cause`'
  const error = new Error(`${printable(what)}: ${why}`, { cause })
  return Object.assign(error, { code: 'ERR_BUILD_FAILED' as const }, path === undefined ? {} : { path })
}

function errorOf({ kind, id }: CallFailure, cause: unknown): BuildError {
  if (kind === 'summarize' || kind === 'build') return failed(`Could not ${kind} '${id}'`, cause, id)
  return failed(kind === 'generate' ? `Could not generate '${id}'` : `\`${kind}\` has failed`, cause)
}

/** Many callers never look at these, and on a large site they take longer to make than the rest of a build. */
function lazily<T>(make: () => T): () => T {
  let value: T | undefined
  return () => (value ??= make())
}

type Changes = Pick<Build, 'built' | 'written' | 'removed' | 'errors' | 'reset'>

function newBuild(
  finished: External<'Finished'>,
  changes: Changes,
  hasCalls: boolean,
  needsRestart: boolean,
): Build {
  const results = lazily(() => parseValues(native.resultsOf(finished)))
  const toCall = ({ kind, id, reason, changed }: Record<string, any>): BuildCall => ({
    kind,
    id,
    reason,
    changed,
  })
  const build = {
    get results() {
      return results()
    },
    ...changes,
  }
  return Object.defineProperties(build, {
    calls: { get: lazily(() => (hasCalls ? native.callsOf(finished).map(toCall) : [])) },
    messages: { get: lazily(() => parseMessages(native.messagesOf(finished))) },
    needsRestart: { value: needsRestart },
    [Symbol.for('nodejs.util.inspect.custom')]: { value: () => ({ ...build }) },
  }) as Build
}

/** For a build of a watch that could not begin. It has the results of the one before. */
export function buildWithout(last: BuildReport, error: BuildError, needsRestart: boolean): Build {
  const changes = { built: [], written: [], removed: [], errors: [error], reset: undefined }
  return newBuild(last.finished, changes, false, needsRestart)
}

export function buildOf(
  report: BuildReport,
  unreadable: BuildError[],
  thrown: Map<number, unknown>,
  needsRestart: boolean,
): Build {
  for (const pattern of report.unmatched)
    warnOfOption(
      printable(
        `The pattern '${pattern}' in \`dependencies\` matches no file, so it tracks nothing yet; check its spelling, and that it starts at \`cwd\``,
      ),
    )
  warnOfAltered(toList(report.altered))
  const errors = [
    ...unreadable.sort((a, b) => (a.path! < b.path! ? -1 : 1)),
    ...report.failures.map((failure) => errorOf(failure, failure.cause ?? thrown.get(failure.call))),
    ...report.errors.map((cause) => failed('The build could not be completed', cause)),
  ]
  const [built, written, removed] = [toList(report.built), toList(report.written), toList(report.removed)]
  return newBuild(
    report.finished,
    { built, written, removed, errors, reset: report.reset },
    true,
    needsRestart,
  )
}

function warnOfAltered(paths: string[]): void {
  for (const path of paths) {
    const message = `No call makes the output '${path}' any more, but it stays because it was altered after the build wrote it; delete it, or set \`cleanOutDir: true\` if nothing else writes to \`outDir\``
    process.emitWarning(printable(message), { code: 'GLOB_READER_STALE_OUTPUT' })
  }
}
