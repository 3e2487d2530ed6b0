// Checks a call's arguments once, and fills in the defaults.

import { isAbsolute, resolve } from 'node:path'
import {
  checkChoice,
  checkEncoding,
  checkFlag,
  checkFunction,
  checkNumber,
  checkObject,
  checkPath,
  hasTag,
  isNil,
  refuseNearMisses,
  toList,
  typeError,
  wrongType,
  wrongValue,
} from '../arguments.js'
import { checkMatcherOptions, compile } from '../spec.js'
import { DEFAULT_READ, type MatcherConfig, type ReadConfig, type WalkConfig } from '../native.js'
import type { Patterns, ReadOptions } from '../options.js'

export interface Settings {
  walk: WalkConfig
  read: ReadConfig
  /** As given, where `walk.cwd` is absolute. */
  cwd: string
  root: string | undefined
  dry: boolean
  readAhead: number
  concurrency: number | undefined
  signal: AbortSignal | undefined
  onError: (error: Error) => void
  /** These two are JS's to test, on the path from `cwd`. */
  excludedBy: ((path: string) => RegExp | undefined) | undefined
  filter: ((path: string) => boolean) | undefined
}

const NAMES: Record<keyof ReadOptions, 0> = {
  absolute: 0,
  allowEmpty: 0,
  baseNameMatch: 0,
  braceExpansion: 0,
  caseSensitiveMatch: 0,
  concurrency: 0,
  cwd: 0,
  deep: 0,
  dot: 0,
  dry: 0,
  encoding: 0,
  expandDirectories: 0,
  extglob: 0,
  filter: 0,
  followSymbolicLinks: 0,
  fsStats: 0,
  gitignore: 0,
  globstar: 0,
  hash: 0,
  ignore: 0,
  ignoreFiles: 0,
  markDirectories: 0,
  matter: 0,
  onError: 0,
  onlyDirectories: 0,
  onlyFiles: 0,
  ordered: 0,
  read: 0,
  readAhead: 0,
  resolve: 0,
  root: 0,
  signal: 0,
  since: 0,
  sort: 0,
  stripMatter: 0,
  suppressErrors: 0,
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

function checkNames(name: string, value: unknown, expected: string): string[] {
  return [...toList(value)].map((item) => {
    if (typeof item !== 'string') throw wrongType(name, expected, item)
    if (!/^[^/*\0]+$/.test(item)) throw wrongValue(name, expected, item)
    return item
  })
}

function checkFolderEndings(value: unknown): string[] | undefined {
  if (isNil(value) || typeof value === 'boolean') return value ? [''] : undefined
  const expected = 'a boolean or an array of extensions'
  if (!Array.isArray(value)) throw wrongType('expandDirectories', expected, value)
  return checkNames('expandDirectories', value, expected).map((extension) => extension.replace(/^\.?/, '.'))
}

function checkSince(value: unknown): number | undefined {
  if (isNil(value)) return undefined
  const time = hasTag<Date>(value, 'Date') ? value.getTime() : value
  if (typeof time !== 'number' || Number.isNaN(time))
    throw wrongType('since', 'a valid Date or a number', time)
  return time
}

function checkSignal(signal: AbortSignal | null | undefined): AbortSignal | undefined {
  if (isNil(signal) || typeof signal.addEventListener === 'function') return signal ?? undefined
  throw wrongType('signal', 'an AbortSignal', signal)
}

function splitIgnore(ignore: unknown): [string[], RegExp[]] {
  const globs: string[] = []
  const expressions: RegExp[] = []
  for (const item of toList(ignore)) {
    if (hasTag<RegExp>(item, 'RegExp')) expressions.push(item)
    else if (typeof item !== 'string')
      throw wrongType('ignore', 'a string, a RegExp or an array of them', item)
    else if (item) globs.push(item)
  }
  return [globs, expressions]
}

function rethrow(error: Error): never {
  throw error
}

/** In the order of src/binding/options.rs. */
function checkWalkFlags(options: ReadOptions, matching: MatcherConfig, isReader: boolean): number {
  return [
    matching.dot,
    matching.caseSensitiveMatch,
    matching.baseNameMatch,
    matching.ordered,
    checkFlag('gitignore', options.gitignore, false),
    checkFlag('braceExpansion', options.braceExpansion, true),
    checkFlag('extglob', options.extglob, true),
    checkFlag('globstar', options.globstar, true),
    checkFlag('followSymbolicLinks', options.followSymbolicLinks, true),
    checkFlag('absolute', options.absolute, false),
    checkFlag('onlyFiles', options.onlyFiles, true) || isReader,
    checkFlag('onlyDirectories', options.onlyDirectories, false) && !isReader,
    checkFlag('markDirectories', options.markDirectories, false),
    checkFlag('resolve', options.resolve, false),
    checkFlag('allowEmpty', options.allowEmpty, true),
  ].reduce((bits, flag, at) => bits | (Number(flag) << at), 0)
}

function checkReadConfig(options: ReadOptions, dry: boolean): ReadConfig {
  const hash = checkChoice('hash', options.hash, ['sha256', 'xxh3'])
  return {
    encoding: checkEncoding(options.encoding),
    read: checkFlag('read', options.read, true) && !dry,
    matter: checkFlag('matter', options.matter, true),
    stripMatter: checkFlag('stripMatter', options.stripMatter, false),
    fsStats: checkFlag('fsStats', options.fsStats, false) && !dry,
    hash: dry ? undefined : hash,
    maxChars: DEFAULT_READ.maxChars,
  }
}

export function checkSettings(
  patterns: Patterns,
  given: ReadOptions | string | null | undefined,
  isReader: boolean,
): Settings {
  const options: ReadOptions =
    isReader && typeof given === 'string' ? { encoding: given } : checkObject('options', given as ReadOptions)
  refuseNearMisses(options, NAMES)
  if (!isNil((options as { fs?: unknown }).fs))
    throw typeError('The option `fs` is not supported: files are read from the real disk')
  const cwd = checkPath('cwd', options.cwd) ?? process.cwd()
  const [ignore, expressions] = splitIgnore(options.ignore)
  const matching = checkMatcherOptions(options)
  const dry = checkFlag('dry', options.dry, false)
  const otherwise = checkFlag('suppressErrors', options.suppressErrors, false) ? () => {} : rethrow
  return {
    walk: {
      cwd: isAbsolute(cwd) ? cwd : resolve(cwd),
      patterns: checkPatterns(patterns),
      ignore,
      ignoreFiles: checkNames('ignoreFiles', options.ignoreFiles, 'file names without a folder'),
      flags: checkWalkFlags(options, matching, isReader),
      deep: checkNumber('deep', options.deep, 0) ?? Infinity,
      folderEndings: checkFolderEndings(options.expandDirectories),
      since: checkSince(options.since),
      sort: checkChoice('sort', options.sort, ['path', 'pattern', 'none']) ?? 'path',
    },
    read: checkReadConfig(options, dry),
    cwd,
    root: checkPath('root', options.root),
    dry,
    readAhead: checkNumber('readAhead', options.readAhead, 0) ?? 16 * 1024 * 1024,
    concurrency: checkNumber('concurrency', options.concurrency, 1),
    signal: checkSignal(options.signal),
    onError: checkFunction('onError', options.onError ?? otherwise),
    // `search` starts at 0 and leaves `lastIndex` alone, whatever the flags.
    excludedBy: expressions.length > 0 ? (path) => expressions.find((it) => path.search(it) >= 0) : undefined,
    filter: isNil(options.filter) ? undefined : compile(options.filter, matching, 'filter').test,
  }
}
