// Generated from src/binding by `npm run generate`.

export type External<Name> = { readonly external: Name }

export interface Batch {
  entries: Buffer
  /** With an `encoding`: the text of each entry. */
  texts?: Array<string>
  /** Without one: the buffers that the entries' bytes lie in. */
  slabs?: Array<Buffer>
  roots: Array<string>
  /** A JSON array with an item for each entry, up to the last that has front matter. */
  matters?: string
  /** Bytes, as Latin-1. */
  heads?: string
  stats?: Buffer
  hashes?: Array<string>
  extras?: Array<Extras>
}

/** Each number is a hash, and is left out where there was no file, or is none. */
export interface Change {
  /** Left out for the first, if that leaves a file at the operation's own path. */
  path?: string
  oldId?: number
  oldVersion?: number
  newVersion?: number
}

export interface DecidingRule {
  file: string
  line: number
  text: string
}

/** What few operations have. */
export interface Details {
  options?: Array<string>
  /** The body is text with half a surrogate pair. */
  isIllFormed?: boolean
  sidecars?: Sidecars
  record?: MatterRecord
  /** Nothing is removed if that would take away what was written there. */
  spared?: Location
  /** For a move and a removal: the absolute root that the file was found under, and the current one. */
  roots?: Array<string>
  /** Where `found_at` starts, if not at `cwd`. */
  foundIn?: string
  realPath?: Buffer
  /** The length and the hash of what was appended to the source. */
  appended?: Array<number>
  writtenHead?: string
  bom?: string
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

/** What few entries have. */
export interface Extras {
  entry: number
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

/** What the reader found at the start of a file, and what has become of `data.matter` since. */
export interface MatterRecord {
  state: 'none' | 'valid' | 'invalid' | 'unparsed' | 'stray' | 'rejected' | 'forgotten' | 'skipped' | 'unread'
  head: Uint8Array
  encoding?: string
  isMarkdown: boolean
  isStripped: boolean
  /** `value` as it was read. */
  value?: Uint8Array | string
  stringified?: Array<number>
  /** `data.matter` as it was after reading, and as it is: JSON arrays of tokens. */
  before?: string
  after?: string
}

export interface Message {
  rule: string
  reason: string
  line: number
  column: number
}

/** What the File now knows about its source. */
export interface OnDisk {
  /** The absolute path, where it is not UTF-8. */
  realPath?: Buffer
  digest: number
  appended?: Array<number>
  head?: string
}

/** Each field costs a call, so this has only what most operations have. */
export interface Operation {
  action: 'read' | 'write' | 'append' | 'move' | 'remove' | 'stream'
  cwd: string
  path: string
  body?: Uint8Array | string
  /** The rest is about the File's source. */
  id: number
  foundAt?: string
  /** 0 if it was never read. */
  digest: number
  encoding?: string
  /** Its permissions, and the `SOURCE_` bits. */
  flags: number
  details?: Details
}

export interface Outcome {
  ticket: number
  error?: Error
  changes: Array<Change>
  onDisk?: OnDisk
  batch?: Batch
  hasDroppedFrontMatter?: boolean
  /** The digest of the whole source, after a tracked File has changed it. */
  written?: number
}

export interface Report {
  handle: External<'SharedReport'>
  reset?: 'first' | 'damaged' | 'key'
  /** It holds more than what was excepted from the last commit. */
  hasNews: boolean
  /** Joined by NUL. */
  paths: string
  /** A letter for each path: `a`dded, `c`hanged or `r`emoved. */
  kinds: string
  /** Of the removed ones, joined by NUL. */
  roots: string
}

export interface Sidecars {
  map?: Uint8Array
  min?: Uint8Array
  minMap?: Uint8Array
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

export interface Stringified {
  text: string
  /** For the record's `stringified`. */
  digests: Array<number>
}

export interface Addon {
  /** The BOM's place in `bomNames()`, from 1. */
  BOM_BITS: number
  /**
   * An entry is its flags, the offset and length of its bytes, the place of its root, the hint at
   * its id, its digest, and the start and end of its head.
   */
  ENTRY_FIELDS: number
  HAS_BYTES: number
  IS_LOSSY: number
  IS_MARKDOWN: number
  /** A write may have to compare with the value as it was read. */
  KEEPS_VALUE: number
  /** The three bits from here up are the front matter's place in `matterStates()`. */
  MATTER_SHIFT: number
  /** The bits from here up are the permissions. */
  MODE_SHIFT: number
  SOURCE_HAS_COPY: number
  SOURCE_HAS_FIRST_PATH: number
  SOURCE_HAS_MODE: number
  SOURCE_IS_CHOSEN: number
  SOURCE_IS_CLONE: number
  SOURCE_IS_LOSSY: number
  SOURCE_IS_TRACKED: number
  SOURCE_IS_UNTOUCHED: number
  STARTS_SLAB: number
  absolutePath(cwd: string, path: string): string
  bomNames(): Array<string>
  closeRun(id: number): void
  commit(report: External<'SharedReport'>, except: Array<number>, isAsync: boolean): undefined | Promise<undefined>
  compileMatcher(globs: Array<string>, negated: Array<boolean>, options: Array<string>, wasDropped: boolean): number
  createQueue(): External<'SharedQueue'>
  /** The line of the rule that decides, or -1. */
  decidingRule(id: number, path: string, isLiteral: boolean): number | null
  decode(bytes: Uint8Array, label: string, path: string): string
  defineFileClass(): new () => object
  /** The one name of the encoding that `label` stands for. */
  encodingName(label: string): string | null
  escapePath(path: string): string
  explain(path: string, cwd: string, patterns: Array<string>, find: Array<string>): Explanation
  /** Adds the lines to the rules `id`, which then have a new number; or, without an `id`, to none. */
  extendRules(id: number | undefined | null, lines: Array<string>, ignoreCase: boolean, wasDropped: boolean): number | null
  /** A batch of one entry, without a value. */
  findMatter(bytes: Uint8Array, isMarkdown: boolean, label?: string | undefined | null): Batch
  finishScan(tracking: External<'Tracking'>, isAsync: boolean): Report | Promise<Report>
  isGone(location: Location): boolean
  isMarkdown(path: string): boolean
  isMatch(id: number, path: string): boolean | null
  keep(id: number, mask: Uint8Array): void
  /** A byte for each of the paths, which are joined by NUL: 1 for a match. */
  matchAll(id: number, paths: string): Buffer | null
  /** The places of the globs that match. */
  matchingGlobs(id: number, path: string): Array<number> | null
  matterStates(): ('none' | 'valid' | 'invalid' | 'unparsed' | 'stray')[]
  /** Resolves once the event loop has turned. Unlike `setImmediate`, no test runner fakes or hides it. */
  nextTurn(): Promise<void>
  /** The digest is 0 for a file that could not be had, and left out for one that was not read. */
  noteContent(report: External<'SharedReport'>, place: number, digest: number | undefined | null, isWritten: boolean): void
  /** Opens a run over the added and the changed files. */
  openChanged(report: External<'SharedReport'>, read: Array<string>, isSync: boolean): number
  openRun(cwd: string, patterns: Array<string>, find: Array<string>, read: Array<string> | undefined | null, isScreened: boolean, isSync: boolean): number
  /** Opens the run of a scan. */
  openScan(tracking: External<'Tracking'>, isFirst: boolean, isScreened: boolean, isSync: boolean): number
  pathIs(path: string, check: string): boolean
  pathOnDisk(location: Location): Buffer
  /**
   * JSON: the line and column at which the body starts, then `[parent, key, line, column]` for each
   * key and item, where `parent` is a place in this list.
   */
  places(record: MatterRecord): string
  poll(id: number): Step | null
  /** Waits a moment for the runs' threads to leave the system calls that they are in. */
  prepareExit(): void
  rebasedPath(directory: string, relative: string): string
  relativePath(cwd: string, root: string, path: string): string
  /** Gives its outcome, after those of the submitted operations that are over by then. */
  runNow(queue: External<'SharedQueue'>, ticket: number, operation: Operation): Array<Outcome>
  setMaxStringLength(length: number): void
  startTracking(cwd: string, patterns: Array<string>, find: Array<string>, options: Array<string>, isWatching: boolean): External<'Tracking'>
  step(id: number, isAsync: boolean): Step | Promise<Step>
  stopWatching(tracking: External<'Tracking'>): void
  stringify(record: MatterRecord, value: string | Uint8Array | undefined, isUntouched: boolean, path: string): Stringified
  submit(queue: External<'SharedQueue'>, ticket: number, operation: Operation): void
  takeOutcomes(queue: External<'SharedQueue'>): Array<Outcome>
  /**
   * Only this promise keeps the process alive for the submitted operations. It does not carry their
   * outcomes, since a sync call may take later ones before its callback runs.
   */
  whenAnyIsOver(queue: External<'SharedQueue'>): Promise<void>
  /** Resolves when it is time to scan, or the watch has been stopped. It keeps the process alive. */
  whenStirred(tracking: External<'Tracking'>): Promise<void>
}
