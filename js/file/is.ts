// Walks a `Check` value. Strings are tested in Rust.

import { hasTag, isNil, printable } from '../arguments.js'
import { native } from '../native/index.js'
import type { Affixes, Fields } from './fields.js'

/** The definition of `Check`, for any type of file. */
export type CheckOf<File> =
  | string
  | RegExp
  | ((file: File) => unknown)
  | { [field: string]: string | boolean | Affixes | null | undefined }
  | readonly CheckOf<File>[]
  | null
  | undefined

function hasField(file: Fields, key: string, check: unknown): boolean {
  if (isNil(check)) return true
  if (typeof check === 'boolean') return check === key in file
  const value: unknown = Reflect.get(file, key)
  if (typeof check === 'string') return check === value
  if (typeof check !== 'object') {
    throw new TypeError(
      printable(`Invalid spec \`${String(check)}\`, expected \`boolean\`, \`string\`, or \`object\``),
    )
  }
  const { prefix, suffix } = check as Affixes
  return typeof value === 'string' && value.startsWith(prefix ?? '') && value.endsWith(suffix ?? '')
}

/** @internal */
export function is<File extends Fields>(file: File, check: CheckOf<File>): boolean {
  const { path } = file
  if (isNil(check)) return true
  if (typeof check === 'function') return Boolean(check(file))
  if (typeof check === 'string') return path !== undefined && native.pathIs(path, check)
  if (hasTag<RegExp>(check, 'RegExp'))
    return path !== undefined && path.replace(/^(\.\/)+/, '').search(check) >= 0
  if (Array.isArray(check)) return check.some((item) => is(file, item))
  if (typeof check === 'object')
    return Object.entries(check).every(([key, field]) => hasField(file, key, field))
  throw new TypeError('Expected function, string, array, or object as test')
}
