// Validates the options of a build that are its own, and the rules between them.

import { basename } from 'node:path'
import { checkFunction, checkObject, isNil, typeError } from '../arguments.js'
import { checkCallback } from '../options/checks.js'
import { checkBuildOptions } from '../options/generated.js'
import { checkUnknown, warnOfOption } from '../unknown-options.js'
import type { AnyBuildOptions, BuildContext } from './types.js'

type Generator = (value: unknown, key: string, context: BuildContext) => unknown

/** Whether two names are at most `edits` letters apart. */
function isNear(a: string, b: string, edits: number): boolean {
  if (Math.abs(a.length - b.length) > edits) return false
  let same = 0
  while (same < a.length && a[same] === b[same]) same++
  if (same === a.length || same === b.length) return true
  const without = (inA: number, inB: number) => isNear(a.slice(same + inA), b.slice(same + inB), edits - 1)
  return edits > 0 && (without(1, 1) || without(1, 0) || without(0, 1))
}

/** A mistyped `dependencies` would leave pages stale. Short names are too like those of other tools' options. */
function warnOfTypos(options: object, names: string[]): void {
  for (const key in options) {
    if (names.includes(key) || isNil(Reflect.get(options, key))) continue
    const meant = names.find((name) => name.length >= 8 && isNear(name.toLowerCase(), key.toLowerCase(), 2))
    if (meant)
      warnOfOption(`@org/glob-reader ignores the unknown option \`${key}\`: did you mean \`${meant}\`?`)
  }
}

function checkGenerators(given: AnyBuildOptions['generate']): Map<string, Generator> | undefined {
  if (isNil(given)) return undefined
  if (typeof given !== 'object' || Array.isArray(given))
    throw typeError(
      '`generate` must be an object with a callback for each collection, as in `{ tags(pages, tag) {} }`',
    )
  const entries = Object.entries(given).filter(([, callback]) => !isNil(callback))
  return new Map(entries.map(([name, it]) => [name, checkFunction(`generate.${name}`, it!).bind(given)]))
}

/** `others` have the names of the options for finding, reading and tracking. */
export function checkOwnOptions(given: AnyBuildOptions, others: object[]) {
  const options = checkObject('options', given)
  const own = checkBuildOptions(options)
  // They are in the order in which they run, which is how Rust is told of them.
  const callbacks = {
    start: checkCallback('start', options.start)?.bind(options),
    summarize: checkCallback('summarize', options.summarize)?.bind(options),
    collect: checkCallback('collect', options.collect)?.bind(options),
    build: checkFunction('build', options.build!).bind(options),
    generate: checkGenerators(options.generate),
    finish: checkCallback('finish', options.finish)?.bind(options),
  }
  // Another case of these names has always been refused. For the later ones it is a warning, like any typo.
  checkUnknown(options, { outDir: 0, dependencies: 0, jobs: 0, start: 0, build: 0, finish: 0 })
  warnOfTypos(options, [own, callbacks, ...others].flatMap(Object.keys))
  const { outDir } = own
  if (!outDir) throw typeError('`outDir` is required; set it to the directory for the outputs')
  // Such a pattern would keep nothing, and the files that it was meant for would be removed.
  const start = `${basename(outDir)}/`
  const fromCwd = own.cleanOutDir?.find((it) => it.startsWith(start) || it.startsWith(`${outDir}/`))
  if (fromCwd)
    throw typeError(
      `The patterns in \`cleanOutDir.keep\` start at \`outDir\`, so leave its name out of '${fromCwd}'; for a directory of that name inside it, write './${fromCwd}'`,
      'ERR_INVALID_ARG_VALUE',
    )
  for (const name of ['summarize', 'generate'] as const)
    if (callbacks[name] && !callbacks.collect)
      throw typeError(`\`${name}\` needs \`collect\`, which makes the collections from the summaries; add it`)
  return { ...own, outDir, callbacks }
}

export type OwnOptions = ReturnType<typeof checkOwnOptions>
