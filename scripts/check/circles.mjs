// Fails if Rust files depend on each other in a circle. oxlint does the same for TypeScript.

import { posix } from 'node:path'

import { readGlobSync } from '@org/glob-reader'

import { ROOT } from '../tools.mjs'

/** @type {Map<string, string>} */
const sources = new Map()
for (const file of readGlobSync('src/**/*.rs', { cwd: ROOT, encoding: 'utf8' })) {
  // In an inline module, `super` is the file itself.
  const code = file.value.split('\nmod tests {')[0].replace(/\/\/.*|^ +use super::.*/gm, '')
  sources.set(file.path.replace(/(\/mod|\/lib)?\.rs$/, ''), code)
}

/**
 * The modules that one declares or names. A path counts for the last of its names that is a file.
 * @param {string} module
 */
function dependencies(module) {
  const code = sources.get(module) ?? ''
  const named = Array.from(
    code.matchAll(/(?<![\w$:])(super|crate)((?:::\w+)*)(?=::|;)/g),
    ([, from, rest]) => {
      let path = (from === 'crate' ? 'src' : posix.dirname(module)) + rest.replaceAll('::', '/')
      while (!sources.has(path)) path = posix.dirname(path)
      return path
    },
  )
  return [...Array.from(code.matchAll(/\bmod (\w+);/g), ([, name]) => `${module}/${name}`), ...named]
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
