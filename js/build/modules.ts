// Lists the modules that this thread has loaded, for `trackCode` and `needsRestart`.

import { createRequire } from 'node:module'
import { isAbsolute } from 'node:path'
import { fileURLToPath } from 'node:url'
import { printable } from '../arguments.js'
import { methods } from '../file/load-methods.js'
import { isNode } from '../native/index.js'
import { warnOfOption } from '../unknown-options.js'

/** What the builds of this thread know about its code. */
export const thread = {
  // A test may have replaced `Math.random` and `Date`.
  id: Math.random() + process.pid + performance.timeOrigin / 1e13,
  /** The absolute paths of the modules that have changed since the process started. */
  changedModules: new Set<string>(),
}

/** It only grows, since V8 forgets the scripts that it has collected. */
const modules = new Set<string>()
const seenNames = new Set<string>()

/** The names of all scripts, or `undefined` if the runtime does not tell. */
function scriptNames(): string[] | undefined {
  const names: string[] = []
  try {
    const { Session } = require('node:inspector') as typeof import('node:inspector')
    const session = new Session()
    session.connect()
    try {
      // A `sourceURL` comment in a module replaces its `url`.
      session.on('Debugger.scriptParsed', ({ params }) =>
        names.push(Reflect.get(params, 'embedderName') || params.url),
      )
      session.post('Debugger.enable')
      session.post('Debugger.disable')
    } finally {
      session.disconnect()
    }
  } catch {
    return undefined
  }
  return names.length > 0 ? names : undefined
}

function pathOf(name: string): string | undefined {
  if (!name.startsWith('file:')) return isAbsolute(name) ? name : undefined
  try {
    return fileURLToPath(name)
  } catch {
    return undefined
  }
}

/**
 * The absolute paths of the modules. Where the runtime cannot list them, each of `suspects` that is named like a
 * module counts as one.
 */
export function listModules(suspects: string[], tracksCode: boolean): string[] {
  const scripts = scriptNames()
  if (!scripts && tracksCode)
    warnOfOption(
      `\`trackCode\` cannot list the modules ${isNode ? 'without access to `node:inspector`' : 'in this runtime'}, so edits of the code may be missed; list the build script and the modules that it imports in \`dependencies\``,
    )
  // The cache has all JSON, and the CommonJS modules whose scripts have been collected.
  for (const name of [...(scripts ?? []), ...Object.keys(createRequire(process.execPath).cache)]) {
    const path = seenNames.has(name) ? undefined : pathOf(name)
    seenNames.add(name)
    if (path && !methods().isLoadedAsSource(path)) modules.add(path)
  }
  return [...modules, ...(scripts ? [] : suspects.filter((path) => /\.[cm]?[jt]sx?$/.test(path)))]
}

export function noteChangedModule(absolute: string, shown: string): void {
  if (thread.changedModules.has(absolute)) return
  thread.changedModules.add(absolute)
  const message = `The module '${shown}' has changed since this process started, so the build may be running its old code; restart the process, which then builds again what was built meanwhile`
  process.emitWarning(printable(message), { code: 'GLOB_READER_NEEDS_RESTART' })
}
