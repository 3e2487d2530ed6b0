// Fails if Rust files depend on each other in a circle. oxlint does the same for TypeScript.

import { posix } from 'node:path'
import { readGlobSync } from '@org/glob-reader'
import { ROOT } from './tools.mjs'

/** @type {Map<string, string>} */
const sources = new Map()
for (const file of readGlobSync('src/**/*.rs', { cwd: ROOT, encoding: 'utf8' })) {
  const code = file.value.split('\nmod tests {')[0].replace(/\/\/.*/g, '')
  sources.set(file.path.replace(/(\/mod|\/lib)?\.rs$/, ''), code)
}

/**
 * The modules that one names: its children, its siblings or parent, and those at the top.
 * @param {string} module
 */
function dependencies(module) {
  const code = sources.get(module) ?? ''
  const parent = posix.dirname(module)
  /** @type {(expression: RegExp, folder: string) => string[]} */
  const named = (expression, folder) =>
    Array.from(code.matchAll(expression), ([, name]) => `${folder}/${name}`)
  const near = named(/\bsuper::(\w+|\{)/g, parent).map((it) => (sources.has(it) ? it : parent))
  // Within its own top module, the next name says which file is meant.
  const far = Array.from(code.matchAll(/(?<![\w$])crate::(\w+)(?:::(\w+))?/g), ([, top, next]) =>
    module.startsWith(`src/${top}/`) && sources.has(`src/${top}/${next}`)
      ? `src/${top}/${next}`
      : `src/${top}`,
  )
  return [...named(/\bmod (\w+);/g, module), ...near, ...far]
}

/** @type {Set<string>} */
const cleared = new Set()

/** @param {string[]} way */
function visit(way) {
  const module = way[way.length - 1]
  if (way.indexOf(module) < way.length - 1) throw new Error(`A circle: ${way.join(' -> ')}`)
  if (cleared.has(module)) return
  for (const next of dependencies(module)) if (next !== module) visit([...way, next])
  cleared.add(module)
}

visit(['src'])
