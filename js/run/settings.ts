// Validates the patterns and options of a call that searches, and packs them for Rust. Rules that involve
// several options are here, and those for a single option are generated from js/options/list.mjs.

import { isAbsolute, resolve } from 'node:path'
import { checkObject, isNil, typeError } from '../arguments.js'
import { checkUnknown, warnOfGrayMatter } from '../unknown-options.js'
import type { ReadOptions } from '../options/calls.js'
import { checkFindOptions, checkReadOptions, packFindOptions } from '../options/generated.js'
import type { Patterns } from '../options/values.js'
import { compile } from '../matching/spec.js'

export interface Settings {
  /** Absolute. */
  cwd: string
  givenCwd: string
  patterns: string[]
  packedFind: string[]
  read: ReturnType<typeof checkReadOptions>
  signal: AbortSignal | undefined
  onError: (error: Error) => void
  isScreened: boolean
  /** These two are JS's to test, on the path from `cwd`. */
  excludedBy: ((path: string) => RegExp | undefined) | undefined
  filter: ((path: string) => boolean) | undefined
}

function checkPatterns(patterns: Patterns): string[] {
  const list: unknown[] = Array.isArray(patterns) ? [...patterns] : [patterns]
  for (const pattern of list) {
    if (typeof pattern === 'string' && pattern) continue
    const code = pattern === '' ? 'ERR_INVALID_PATTERN' : undefined
    throw typeError('Patterns must be a string (non empty) or an array of strings', code)
  }
  return list as string[]
}

function rethrow(error: Error): never {
  throw error
}

/** An ignore file that is only odd is a warning, once for each call. */
function withWarnings(onError: (error: Error) => void): Settings['onError'] {
  let warned: Set<string> | undefined
  return (error) => {
    const { code, message } = error as NodeJS.ErrnoException
    if (code !== 'GLOB_READER_IGNORE_FILE') return onError(error)
    if (!warned?.has(message)) process.emitWarning(message, { code })
    ;(warned ??= new Set()).add(message)
  }
}

/** For generators: the arguments count as they are at the call, but an error waits for the first `next()`. */
export function checkedNow<T>(check: () => T): () => T {
  try {
    const result = check()
    return () => result
  } catch (error) {
    return () => rethrow(error as Error)
  }
}

export function refuseUnusedSchema({ schema, matter }: Settings['read']): void {
  if (schema && !matter)
    throw typeError(
      '`schema` validates front matter, which `matter: false` does not parse; remove one of the two',
      'ERR_INVALID_ARG_VALUE',
    )
}

/** A skipped source would have no call, and so no outputs that a build could account for. */
export function refuseSkipping({ maxSize, skipBinary, onSkip }: Settings['read']): void {
  const name = maxSize !== undefined ? 'maxSize' : skipBinary ? 'skipBinary' : onSkip && 'onSkip'
  if (name)
    throw typeError(
      `\`${name}\` cannot be used in a build; set \`read: false\`, and let \`build\` decide which files to read`,
      'ERR_INVALID_ARG_VALUE',
    )
}

export function checkSettings(
  patterns: Patterns,
  given: ReadOptions | string | null | undefined,
  isReader: boolean,
): Settings {
  const options: ReadOptions =
    isReader && typeof given === 'string' ? { encoding: given } : checkObject('options', given as ReadOptions)
  const find = checkFindOptions(options)
  const read = checkReadOptions(options)
  checkUnknown(options, find, read)
  if (isReader) warnOfGrayMatter(options)
  if (!isNil((options as { fs?: unknown }).fs))
    throw typeError('The option `fs` is not supported: files are read from the real disk; remove it')
  refuseUnusedSchema(read)
  if (read.read === 'matter' && !read.matter)
    throw typeError(
      "`read: 'matter'` reads only the front matter, which `matter: false` does not parse; remove one of the two",
      'ERR_INVALID_ARG_VALUE',
    )
  if (isReader) Object.assign(find, { onlyFiles: true, onlyDirectories: false })
  if (read.dry) Object.assign(read, { read: false, fsStats: false, hash: undefined })
  const givenCwd = find.cwd ?? process.cwd()
  const expressions = find.ignore.filter((item) => typeof item !== 'string')
  return {
    cwd: isAbsolute(givenCwd) ? givenCwd : resolve(givenCwd),
    givenCwd,
    patterns: checkPatterns(patterns),
    packedFind: packFindOptions(find),
    read,
    isScreened: expressions.length > 0 || find.filter !== undefined,
    signal: find.signal,
    onError: withWarnings(find.onError ?? (find.suppressErrors ? () => {} : rethrow)),
    // `search` starts at 0 and leaves `lastIndex` alone, whatever the flags.
    excludedBy: expressions.length > 0 ? (path) => expressions.find((it) => path.search(it) >= 0) : undefined,
    filter: find.filter === undefined ? undefined : compile(find.filter, find, 'filter').test,
  }
}
