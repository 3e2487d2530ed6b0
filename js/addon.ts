// Generated from src/binding by `npm run generate`.

export type External<Name> = { readonly external: Name }

export interface Batch {
  records: Buffer
  /** The texts, or the slabs that the bytes lie in. */
  values: (string | Buffer)[]
  roots: Array<string>
  /** A JSON array. */
  matters?: string
  stats?: Buffer
  hashes?: Array<string>
  extras?: Array<Extras>
}

export interface DecidingRule {
  file: string
  line: number
  text: string
}

export interface Explanation {
  reason: string
  message: string
  /** From `cwd`. */
  path: string
  errors: Error[]
  pattern?: string
  rule?: DecidingRule
}

/** What few records have. */
export interface Extras {
  record: number
  error?: Error
  isGone: boolean
  messages: Array<Message>
  taggedMatter?: string
  realPath?: Buffer
}

/** A path as JS shows it. */
export interface Location {
  cwd: string
  path: string
  /** The absolute path that the file was found at, where that is not UTF-8. */
  realPath?: Buffer
}

export interface Message {
  rule: string
  reason: string
  line: number
  column: number
}

export interface OwnMatter {
  json?: string
  extras: Extras
  /** Stripping leaves the first `keptBom` bytes, and those from `start` on. */
  start: number
  keptBom: number
}

export interface Sidecars {
  map?: Uint8Array
  min?: Uint8Array
  minMap?: Uint8Array
}

/** How a text is to be encoded, or where a file that was never read is copied from. */
export interface Source {
  location?: Location
  encoding?: string
  bom?: string
  isLossy: boolean
  isChosen: boolean
  isWellFormed: boolean
}

/** Lists of paths are joined by NUL. */
export interface Step {
  isLast: boolean
  total?: number
  errors?: Error[]
  candidates?: string
  paths?: string
  batch?: Batch
}

export interface Addon {
  /** The BOM's place in `bomNames()`, from 1. */
  BOM_BITS: number
  HAS_BYTES: number
  HAS_MATTER: number
  HAS_TEXT: number
  IS_LOSSY: number
  /** A record is its flags, the offset and length of its bytes, and its fingerprint. */
  RECORD_FIELDS: number
  STARTS_ROOT: number
  STARTS_SLAB: number
  append(target: Location, contents: string | Uint8Array | undefined, from: Source | undefined | null, isAsync: boolean): number[] | Promise<number[]>
  bomNames(): Array<string>
  closeRun(id: number): void
  compileMatcher(globs: Array<string>, negated: Array<boolean>, options: Array<string>): External<'Matcher'>
  compileRules(lines: Array<string>, ignoreCase: boolean): External<'RuleList'>
  /** The line of the rule that decides, or -1. */
  decidingRule(rules: External<'RuleList'>, path: string, isLiteral: boolean): number
  decode(bytes: Uint8Array, label: string, path: string): string
  defineFileClass(): new () => object
  /** The one name of the encoding that `label` stands for. */
  encodingName(label: string): string | null
  escapePath(path: string): string
  explain(path: string, cwd: string, patterns: Array<string>, find: Array<string>): Explanation
  findMatter(bytes: Uint8Array, stripMatter: boolean): OwnMatter | null
  isMatch(matcher: External<'Matcher'>, path: string): boolean
  keep(id: number, mask: Uint8Array): void
  load(source: Location, options: Array<string>, isAsync: boolean): Batch | Promise<Batch>
  /** A byte for each of the paths, which are joined by NUL: 1 for a match. */
  matchAll(matcher: External<'Matcher'>, paths: string): Buffer
  /** The places of the globs that match. */
  matchingGlobs(matcher: External<'Matcher'>, path: string): Array<number>
  openRun(cwd: string, patterns: Array<string>, find: Array<string>, read: Array<string> | undefined | null, isScreened: boolean, isSync: boolean): number
  pathIs(path: string, check: string): boolean
  pathOnDisk(location: Location): Buffer
  poll(id: number): Step | null
  prepareStream(target: Location): number[]
  remove(target: Location, sidecars: Sidecars | undefined | null, isAsync: boolean): number[] | Promise<number[]>
  save(target: Location, contents: string | Uint8Array | undefined, from: Source | undefined | null, sidecars: Sidecars | undefined | null, options: Array<string>, isAsync: boolean): number[] | Promise<number[]>
  setMaxStringLength(length: number): void
  sidecarPaths(path: string, sidecars: Sidecars): Array<string>
  step(id: number, isAsync: boolean): Step | Promise<Step>
}
