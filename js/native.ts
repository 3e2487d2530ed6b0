// What src/binding exports. An `isAsync` argument makes the result a promise.

import { constants } from 'node:buffer'
import { loadAddon } from './load-addon.js'

export interface MatcherConfig {
  dot: boolean
  caseSensitiveMatch: boolean
  baseNameMatch: boolean
  ordered: boolean
}

export interface WalkConfig {
  cwd: string
  patterns: readonly string[]
  ignore: string[]
  ignoreFiles: string[]
  /** The booleans, a bit each. */
  flags: number
  deep: number
  folderEndings: string[] | undefined
  since: number | undefined
  sort: string
}

export interface ReadConfig {
  encoding: string | undefined
  read: boolean
  matter: boolean
  stripMatter: boolean
  fsStats: boolean
  hash: string | undefined
  maxChars: number
}

export interface Remark {
  reason: string
  line: number
  column: number
}

export interface Note {
  record: number
  error?: Error
  isGone?: boolean
  warning?: Remark
  invalidMatter?: Remark
  taggedMatter?: string
  realPath?: Buffer
}

export interface NativeBatch {
  records: Buffer
  values: (string | Buffer)[]
  matters?: string
  stats?: Buffer
  hashes?: string[]
  notes?: Note[]
}

/** Lists of paths are joined by NUL. */
export interface Step {
  isLast: boolean
  total?: number
  errors?: Error[]
  candidates?: string
  paths?: string
  roots?: string[]
  rootStarts?: number[]
  batch?: NativeBatch
}

export interface Location {
  cwd: string
  path: string
  realPath: Buffer | undefined
}

/** How a text is to be encoded, or where a file that was never read is copied from. */
export interface Provenance {
  source: Location | undefined
  encoding: string | undefined
  bom: string | undefined
  isLossy: boolean
  isChosen: boolean
  isWellFormed: boolean
}

/** Undefined for a file that was never read. */
export type Contents = string | Uint8Array | undefined

export type Sidecars = Record<'map' | 'min' | 'minMap', Uint8Array | undefined>

export interface WriteConfig {
  atomic: boolean
  fsync: boolean
  mode: number | undefined
  ifChanged: boolean
}

export type Maybe<Async extends boolean, T> = Async extends true ? Promise<T> : T
/** The fingerprints of the files that were changed. */
export type Changed = number[]
export type CompiledGlobs = { readonly kind: 'globs' }
export type CompiledRules = { readonly kind: 'rules' }

interface Addon {
  openRun(
    walk: WalkConfig,
    read: ReadConfig | undefined,
    readAhead: number,
    concurrency: number | undefined,
    isScreened: boolean,
    isSync: boolean,
  ): number
  step<Async extends boolean>(id: number, isAsync: Async): Maybe<Async, Step>
  poll(id: number): Step | null
  keep(id: number, mask: Uint8Array): void
  closeRun(id: number): void
  explain(
    path: string,
    config: WalkConfig,
  ): { reason: string; message: string; path: string; errors: Error[] }

  defineFileClass(): new () => object
  load<Async extends boolean>(source: Location, config: ReadConfig, isAsync: Async): Maybe<Async, NativeBatch>
  save(
    target: Location,
    contents: Contents,
    from: Provenance | undefined,
    sidecars: Sidecars | undefined,
    config: WriteConfig | undefined,
    isAsync: boolean,
  ): Maybe<boolean, Changed>
  append(
    target: Location,
    contents: Contents,
    from: Provenance | undefined,
    isAsync: boolean,
  ): Maybe<boolean, Changed>
  remove(target: Location, sidecars: Sidecars | undefined, isAsync: boolean): Maybe<boolean, Changed>
  sidecarPaths(path: string, sidecars: Sidecars): string[]
  prepareStream(target: Location): Changed
  pathOnDisk(location: Location): Buffer

  encodingName(label: string): string | null
  decode(bytes: Uint8Array, encoding: string, path: string, maxChars: number): string
  findMatter(
    bytes: Uint8Array,
    config: ReadConfig,
  ): (Note & { matter?: string; start: number; keptBom: number }) | null

  compileMatcher(globs: string[], negated: boolean[], config: MatcherConfig): CompiledGlobs
  isMatch(globs: CompiledGlobs, path: string): boolean
  matchingGlobs(globs: CompiledGlobs, path: string): number[]
  matchAll(globs: CompiledGlobs, paths: string): Buffer
  compileRules(lines: string[], ignoreCase: boolean): CompiledRules
  decidingRule(rules: CompiledRules, path: string, isLiteral: boolean): number
  pathIs(path: string, check: string): boolean
  escapePath(path: string): string
}

export const native = loadAddon() as Addon

/** What `file.read()` does for a File that no run found. */
export const DEFAULT_READ: ReadConfig = {
  encoding: undefined,
  read: true,
  matter: true,
  stripMatter: false,
  fsStats: false,
  hash: undefined,
  maxChars: constants.MAX_STRING_LENGTH,
}
