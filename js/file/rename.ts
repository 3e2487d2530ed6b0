// Walks a `Renames` value. The parts themselves are set in Rust.

import { isNil, printable } from '../arguments.js'
import type { Affixes, Fields } from './fields.js'

/** The definition of `Renames`, for any type of file. */
export type RenamesOf<File> =
  | string
  | ((file: File) => unknown)
  | { [Part in 'path' | 'basename' | 'stem' | 'extname' | 'dirname']?: string | Affixes | null | undefined }
  | readonly RenamesOf<File>[]
  | null
  | undefined

const PARTS = ['path', 'basename', 'stem', 'extname', 'dirname'] as const

function applyParts(file: Fields, spec: Record<string, string | Affixes | null | undefined>): void {
  const stray = Object.keys(spec).find((key) => !(PARTS as readonly string[]).includes(key))
  if (stray !== undefined) throw new Error(printable(`Cannot rename \`${stray}\`: it’s not a path property`))
  for (const part of PARTS) {
    const value = spec[part]
    if (typeof value === 'string') file[part] = value
    else if (typeof value === 'object') {
      if (value?.prefix) file[part] = value.prefix + (file[part] ?? '')
      if (value?.suffix) file[part] = (file[part] ?? '') + value.suffix
    } else if (value) throw new TypeError(`Expected a string or \`{ prefix, suffix }\` as \`${part}\``)
  }
}

function apply<File extends Fields>(file: File, renames: RenamesOf<File>): void {
  if (isNil(renames)) return
  if (typeof renames === 'function') renames(file)
  else if (typeof renames === 'string') file[renames.startsWith('.') ? 'extname' : 'basename'] = renames
  else if (Array.isArray(renames)) for (const item of renames) apply(file, item)
  else if (typeof renames === 'object') applyParts(file, renames as Record<string, string>)
  else throw new TypeError('Expected function, string, array, or object as renames')
}

/** @internal */
export function rename<File extends Fields>(file: File, renames: RenamesOf<File>): void {
  const before = [...file.history]
  const { root } = file
  const restore = () => file.history.splice(0, Infinity, ...before)
  try {
    apply(file, renames)
  } catch (error) {
    restore()
    if (file.root !== root) file.root = root
    throw error
  }
  // The steps of a list or an object are one move.
  const { path } = file
  if (typeof renames === 'object' && path !== undefined) {
    restore()
    file.path = path
  }
}
