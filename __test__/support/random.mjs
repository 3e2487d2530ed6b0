// Seeded, so that a failure can be had again. SEED and SCALE make the oracle tests search further.

import { can } from './abilities.mjs'

export const SCALE = Number(process.env.SCALE ?? 1)
let state = Number(process.env.SEED ?? 1)

export function below(limit) {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0
  return Math.floor(((Math.imul(state ^ (state >>> 16), 0x45d9f3b) >>> 0) / 2 ** 32) * limit)
}

export const pick = (list) => list[below(list.length)]
export const oneIn = (count) => below(count) === 0
export const some = (least, most, make) => Array.from({ length: least + below(most - least + 1) }, make)

/** Paths of which none is another's directory, made of the names that this system can tell apart. */
export function randomPaths(count, names, maxDepth = 4) {
  const usable = names.filter(
    (name) =>
      (name === name.toLowerCase() || can('mindsCase')) && (!/[*?\\|]|[. ]$/.test(name) || can('anyNames')),
  )
  const paths = new Set(
    some(count, count, () =>
      some(1, maxDepth, () => pick(usable.slice(0, oneIn(2) ? 4 : undefined))).join('/'),
    ),
  )
  return [...paths].filter((path) => ![...paths].some((other) => other.startsWith(`${path}/`)))
}

export const foldersOf = (paths) =>
  [
    ...new Set(paths.flatMap((path) => path.split('/').map((_, at, names) => names.slice(0, at).join('/')))),
  ].filter(Boolean)
