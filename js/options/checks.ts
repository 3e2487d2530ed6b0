// The checks that list.mjs names. Each takes an option's name and value, and gives undefined for nil.

import {
  checkFunction,
  checkString,
  describe,
  hasTag,
  isNil,
  isUrl,
  toList,
  wrongType,
  wrongValue,
} from '../arguments.js'
import { native } from '../native/index.js'
import type { Schema } from './values.js'

export function checkFlag(name: string, value: unknown): boolean | undefined {
  if (isNil(value)) return undefined
  if (typeof value !== 'boolean') throw wrongType(name, 'a boolean', value)
  return value
}

export function checkNumber(name: string, value: unknown, least: number): number | undefined {
  if (isNil(value)) return undefined
  if (typeof value !== 'number') throw wrongType(name, 'a number', value)
  if (!(value >= least)) throw wrongValue(name, `${least} or more`, value)
  return value
}

export function checkChoice<const T>(name: string, value: unknown, choices: T[]): T | undefined {
  if (isNil(value)) return undefined
  if (choices.includes(value as T)) return value as T
  const expected = `one of ${choices.map(describe).join(', ')}`
  throw (typeof value === typeof choices[0] ? wrongValue : wrongType)(name, expected, value)
}

export function checkPath(name: string, value: unknown): string | undefined {
  if (isNil(value)) return undefined
  if (isUrl(value) && value.protocol !== 'file:')
    throw wrongType(name, 'a `file:` URL', value.href, 'ERR_INVALID_URL_SCHEME')
  const path = isUrl(value)
    ? (require('node:url') as typeof import('node:url')).fileURLToPath(value.href)
    : value
  if (typeof path !== 'string') throw wrongType(name, 'a string or a `file:` URL', value)
  if (path.includes('\0')) throw wrongValue(name, 'a path without NUL', path)
  return path
}

/** Returns the encoding's one name. */
export function checkEncoding(name: string, value: unknown): string | undefined {
  if (isNil(value)) return undefined
  const known = value === 'utf8' ? value : native.encodingName(checkString(name, value))
  if (known === null) throw wrongValue(name, 'a Buffer encoding or a WHATWG label', value)
  return known
}

export function checkCallback<T>(name: string, value: T | null | undefined): T | undefined {
  return isNil(value) ? undefined : checkFunction(name, value)
}

/** For a value that is checked as it is compiled. */
export function checkLater<T>(_: string, value: T | null | undefined): T | undefined {
  return value ?? undefined
}

export function checkExclusions(name: string, value: unknown): (string | RegExp)[] | undefined {
  if (isNil(value)) return undefined
  return [...toList(value)].filter((item): item is string | RegExp => {
    if (typeof item === 'string' || hasTag(item, 'RegExp')) return item !== ''
    throw wrongType(name, 'a string, a RegExp or an array of them', item)
  })
}

function checkPatternList(name: string, value: unknown): string[] | undefined {
  if (isNil(value)) return undefined
  return [...toList(value)].map((item) => {
    if (typeof item !== 'string') throw wrongType(name, 'a pattern or an array of patterns', item)
    if (item === '') throw wrongValue(name, 'a pattern or an array of patterns', item)
    return item
  })
}

/** A URL becomes the pattern that matches only its path. */
export function checkDependencies(name: string, value: unknown): string[] | undefined {
  const toPattern = (item: unknown) => {
    const url = typeof item === 'string' && item.startsWith('file:/') ? new URL(item) : item
    return isUrl(url) ? native.escapePath(checkPath(name, url)!) : item
  }
  return isNil(value) ? undefined : checkPatternList(name, Array.from(toList(value), toPattern))
}

/** Gives the patterns of what to keep, or nothing if the option is off. */
export function checkClean(name: string, value: unknown): string[] | undefined {
  if (isNil(value) || typeof value === 'boolean') return value ? [] : undefined
  const expected = 'a boolean or `{ keep: patterns }`'
  // A mistyped `keep`, or a list in its place, would cost the files that it was meant to keep.
  if (Object.prototype.toString.call(value) !== '[object Object]') throw wrongType(name, expected, value)
  const other = Object.keys(value as object).find((key) => key !== 'keep')
  if (other !== undefined) throw wrongValue(name, expected, other)
  const keep = checkPatternList(`${name}.keep`, (value as { keep?: unknown }).keep) ?? []
  const outside = keep.find((pattern) => /^!?(\.\.(\/|$)|\/|[a-z]:[/\\])/i.test(pattern))
  if (outside !== undefined) throw wrongValue(`${name}.keep`, 'patterns that start at `outDir`', outside)
  if (
    keep.some((pattern) => /^\.\/?$/.test(pattern)) ||
    (keep.length > 0 && keep.every((it) => /^!(?!\()/.test(it)))
  )
    throw wrongValue(
      `${name}.keep`,
      "patterns that match something in `outDir`, such as `['**/*.*', '!**/*.html']`",
      keep.join(),
    )
  return keep
}

function checkNames(name: string, value: unknown, expected: string): string[] {
  return [...toList(value)].map((item) => {
    if (typeof item !== 'string') throw wrongType(name, expected, item)
    if (!/^[^/*\0]+$/.test(item)) throw wrongValue(name, expected, item)
    return item
  })
}

const FROM_CWD = process.platform === 'win32' ? /^\.\.?[/\\]/ : /^\.\.?\//

export function checkIgnoreFiles(name: string, value: unknown): string[] | undefined {
  if (isNil(value)) return undefined
  const expected = 'file names without a directory, or paths of files that start with `./` or `../`'
  return [...toList(value)].map((item) => {
    const isPath = typeof item === 'string' && FROM_CWD.test(item) && !/\0|[/\\]\.{0,2}$/.test(item)
    return isPath ? item : checkNames(name, [item], expected)[0]!
  })
}

/** Gives the endings, such as `.html`, of the files that a named directory stands for; `''` for all. */
export function checkEndings(name: string, value: unknown): string[] | undefined {
  if (isNil(value) || typeof value === 'boolean') return value ? [''] : undefined
  const expected = 'a boolean or an array of extensions'
  if (!Array.isArray(value)) throw wrongType(name, expected, value)
  return checkNames(name, value, expected).map((extension) => extension.replace(/^\.?/, '.'))
}

export function checkTime(name: string, value: unknown): number | undefined {
  if (isNil(value)) return undefined
  const time = hasTag<Date>(value, 'Date') ? value.getTime() : value
  if (typeof time !== 'number' || Number.isNaN(time)) throw wrongType(name, 'a valid Date or a number', time)
  return time
}

export function checkSignal(name: string, value: AbortSignal | null | undefined): AbortSignal | undefined {
  if (isNil(value) || typeof value.addEventListener === 'function') return value ?? undefined
  throw wrongType(name, 'an AbortSignal', value)
}

export function checkMode(name: string, value: unknown): number | undefined {
  const mode = checkNumber(name, value, 0)
  if (mode !== undefined && (!Number.isInteger(mode) || mode > 0o177777))
    throw wrongValue(name, 'a file mode such as 0o644', mode)
  // Without the bits for the type, so that a `stat.mode` can be passed on.
  return mode && mode & 0o7777
}

export function checkSchema(name: string, value: Schema | null | undefined): Schema | undefined {
  if (isNil(value) || typeof value['~standard']?.validate === 'function') return value ?? undefined
  throw wrongType(name, 'a Standard Schema, such as one from zod or valibot', value)
}

export function checkText(name: string, value: unknown): string | undefined {
  return isNil(value) ? undefined : checkString(name, value)
}
