// Generated from src/binding by `npm run generate`. These first types are from scripts/build/addon.mjs.

export type Addon = Omit<typeof import('./addon.js'), 'ExternalObject'>
export type External<Name> = ExternalObject<Name>
type Building = 'Building'
type Finished = 'Finished'
type Remaining = 'Remaining'
type SharedQueue = 'SharedQueue'
type SharedReport = 'SharedReport'
type Tracking = 'Tracking'

export declare class ExternalObject<T> {
  readonly '': {
    readonly '': unique symbol
    [K: symbol]: T
  }
}

export declare function absolutePath(cwd: string, path: string): string

export declare function addDependency(building: ExternalObject<Building>, call: number, path: string, isRecursive: boolean): void

export declare function advanceBuild(building: ExternalObject<Building>, scanErrors: string): Promise<BuildStep>

export interface Batch {
  entries: Buffer
  /** With an `encoding`: the text of each entry. */
  texts?: Array<string>
  /** Without one: the buffers that the entries' bytes lie in. */
  groups?: Array<Buffer>
  /** In place of `groups`, if the only entry is large. */
  large?: LargeFile
  roots: Array<string>
  /** A JSON array with an item for each entry, up to the last that has front matter. */
  matters?: string
  /** A JSON array that leads to the numbers in `matters` which are Dates. */
  datePaths?: string
  /** Bytes, as Latin-1. */
  heads?: string
  stats?: Buffer
  hashes?: Array<string>
  extras?: Array<Extras>
}

export declare function beginBuild(building: ExternalObject<Building>): Promise<void>

/** The BOM's place in `bomNames()`, from 1. */
export declare const BOM_BITS: number

export declare function bomNames(): Array<string>

export interface BuildConfig {
  cwd: string
  outDir: string
  options: Array<string>
  /** Whether there is each callback, from `start` to `finish`. */
  callbacks: Array<boolean>
  generated: Array<string>
  hasStats: boolean
  keepsOnError: boolean
  tracksCode: boolean
  clean?: Array<string>
  isWatching: boolean
  threadId: number
  processStart: number
  changedModules: Array<string>
}

/** Lists of paths are joined by NUL. */
export interface BuildReport {
  finished: ExternalObject<Finished>
  built: string
  written: string
  removed: string
  altered: string
  unmatched: Array<string>
  failures: Array<CallFailure>
  errors: Error[]
  reset?: 'first' | 'damaged' | 'key'
  isRepetition: boolean
}

/** It has one of `calls`, `suspects` and `report`, or none if a watch has nothing to build for. */
export interface BuildStep {
  calls?: DueCalls
  /** JS has to list the modules. These files may be among them. */
  suspects?: Array<string>
  report?: BuildReport
  changedModules: Array<string>
}

export interface CallFailure {
  call: number
  kind: string
  id: string
  /** Left out if the callback has thrown. */
  cause?: Error
}

export declare function callsOf(finished: ExternalObject<Finished>): Array<MadeCall>

/** Each number is a hash, and is left out where there was no file, or is none. */
export interface Change {
  /** Left out for the first, if that leaves a file at the operation's own path. */
  path?: string
  oldId?: number
  oldVersion?: number
  newVersion?: number
}

export declare function closeBuilder(building: ExternalObject<Building>): void

export declare function closeRun(id: number): void

/** The hash of a collection, or for a Map its keys and the hash of each entry. */
export interface CollectionHashes {
  name: string
  keys?: Array<string>
  hashes: Float64Array
}

export declare function commit(report: ExternalObject<SharedReport>, except: Array<number>, isAsync: boolean): undefined | Promise<undefined>

/** Without `has_handler`, an error is thrown for every path that it concerns. */
export declare function compileFilter(cwd: string, patterns: Array<string>, find: Array<string>, hasHandler: boolean, wasDropped: boolean): number

export declare function compileMatcher(globs: Array<string>, negated: Array<boolean>, options: Array<string>, wasDropped: boolean): number

/** Copies the last part and frees it, so that the file is never in memory twice. Returns whether more remains. */
export declare function copyPart(remaining: ExternalObject<Remaining>, target: Buffer): boolean

export declare function createBuilder(config: BuildConfig): ExternalObject<Building>

export declare function createQueue(): ExternalObject<SharedQueue>

/** The line of the rule that decides, or -1. */
export declare function decidingRule(id: number, path: string, isLiteral: boolean): number | null

export interface DecidingRule {
  file: string
  line: number
  text: string
}

export declare function decode(bytes: Uint8Array, label: string, path: string): string

export declare function defineFileClass(): new () => object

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

export interface Dialect {
  isMarkdown: boolean
  dates: boolean
  mergeKeys: boolean
}

export interface DueCalls {
  kind: 'start' | 'summarize' | 'collect' | 'build' | 'generate' | 'finish'
  /** The bytes of a Uint32Array. */
  ids: Buffer
  /** For `generate`: each collection's name, a NUL and the key. */
  entries?: Array<string>
  /** The summaries for `collect`, or the results for `finish`. */
  values?: Values
  /** They have got in each other's way, and now have to run one at a time. */
  isRepeat: boolean
  /** How many calls that count as progress are due, these included. */
  pending: number
}

/** The one name of the encoding that `label` stands for. */
export declare function encodingName(label: string): string | null

/**
 * `outcome` is the returned value, or for a call that has failed the paths of its finished streams. This reads the outputs that other libraries have written,
 * so with those it should be async.
 */
export declare function endCall(building: ExternalObject<Building>, call: number, isAsync: boolean, outcome?: string | Array<string> | undefined | null, messages?: string | undefined | null, lookups?: Array<string> | undefined | null): undefined | Promise<undefined>

/**
 * An entry is its flags, the offset and length of its bytes, the place of its root, the hint at
 * its id, its digest, and the start and end of its head.
 */
export declare const ENTRY_FIELDS: number

export declare function escapePath(path: string): string

export declare function examineOutputs(building: ExternalObject<Building>): Promise<void>

export declare function explain(path: string, cwd: string, patterns: Array<string>, find: Array<string>): Explanation

export interface Explanation {
  reason: string
  message: string
  /** From `cwd`. */
  path: string
  errors: Error[]
  pattern?: string
  rule?: DecidingRule
}

/** Adds the lines to the rules `id`, which then have a new number; or, without an `id`, to none. */
export declare function extendRules(id: number | undefined | null, lines: Array<string>, ignoreCase: boolean, wasDropped: boolean): number | null

/** What few entries have. */
export interface Extras {
  entry: number
  error?: Error
  isGone: boolean
  skip?: 'size' | 'binary'
  messages: Array<Message>
  taggedMatter?: string
  realPath?: Buffer
}

/** 1 if a file at the path would be listed, plus 2 if there are errors to take. */
export declare function filterPath(id: number, path: string): number | null

/** A batch of one entry, without a value. */
export declare function findMatter(bytes: Uint8Array, dialect: Dialect, label?: string | undefined | null): Batch

export declare function finishScan(tracking: ExternalObject<Tracking>, isAsync: boolean): Report | Promise<Report>

export declare const HAS_BYTES: number

export declare function hashText(text: string): number

export declare function hashUnits(units: Uint16Array, start: number, end: number): number

export declare const IS_LOSSY: number

export declare const IS_MARKDOWN: number

export declare function isDynamicPattern(pattern: string, options: Array<string>): boolean

/** Whether a watch is still trying to examine this absolute path. */
export declare function isFailing(tracking: ExternalObject<Tracking>, path: string): boolean

export declare function isGone(location: Location): boolean

export declare function isMarkdown(path: string): boolean

export declare function isMatch(id: number, path: string): boolean | null

export declare function keep(id: number, mask: Uint8Array): void

/** A write may have to compare with the value as it was read. */
export declare const KEEPS_VALUE: number

/** Only the front matter was read. */
export declare const LACKS_BODY: number

export interface LargeFile {
  size: number
  remaining: ExternalObject<Remaining>
}

/** A path as JS shows it. */
export interface Location {
  cwd: string
  path: string
  /** The absolute path that the file was found at, where that is not UTF-8. */
  realPath?: Buffer
}

export interface MadeCall {
  kind: string
  id: string
  reason: string
  changed?: string
}

/** A byte for each of the paths, which are joined by NUL: 1 for a match. */
export declare function matchAll(id: number, paths: string): Buffer | null

/** The places of the globs that match. */
export declare function matchingGlobs(id: number, path: string): Array<number> | null

/** The three bits from here up are the front matter's place in `matterStates()`. */
export declare const MATTER_SHIFT: number

/** What the reader found at the start of a file, and what has become of `data.matter` since. */
export interface MatterRecord {
  state: 'none' | 'valid' | 'invalid' | 'unparsed' | 'stray' | 'rejected' | 'forgotten' | 'skipped' | 'unread'
  head: Uint8Array
  encoding?: string
  dialect: Dialect
  isStripped: boolean
  /** `value` as it was read. */
  value?: Uint8Array | string
  stringified?: Array<number>
  /** `data.matter` as it was after reading, and as it is: JSON arrays of tokens. */
  before?: string
  after?: string
  /** The keys are written in the order of `after`. */
  reorder?: boolean
}

export declare function matterStates(): ('none' | 'valid' | 'invalid' | 'unparsed' | 'stray')[]

export interface Message {
  rule: string
  reason: string
  line: number
  column: number
}

/** Each item is an array of the messages of `summarize` and of those of `build`. */
export declare function messagesOf(finished: ExternalObject<Finished>): Values

/** The bits from here up are the permissions. */
export declare const MODE_SHIFT: number

/** Resolves once the event loop has turned. Unlike `setImmediate`, no test runner fakes or hides it. */
export declare function nextTurn(): Promise<void>

/** The digest is 0 for a file that could not be had, and left out for one that was not read. */
export declare function noteContent(report: ExternalObject<SharedReport>, place: number, digest: number | undefined | null, isWritten: boolean): void

export declare function noteFailure(report: ExternalObject<SharedReport>, place: number): void

export declare function noteSystemError(building: ExternalObject<Building>): void

/** What the File now knows about its source. */
export interface OnDisk {
  /** The absolute path, where it is not UTF-8. */
  realPath?: Buffer
  digest: number
  appended?: Array<number>
  head?: string
}

/** Opens the run of a scan for the sources, or for the option `dependencies`. */
export declare function openBuildScan(building: ExternalObject<Building>, patterns: Array<string>, find: Array<string>, isOfSources: boolean, isFirst: boolean, isScreened: boolean): number

/** Opens a run over the added and the changed files. */
export declare function openChanged(report: ExternalObject<SharedReport>, read: Array<string>, isSync: boolean): number

export declare function openRun(cwd: string, patterns: Array<string>, find: Array<string>, read: Array<string> | undefined | null, isScreened: boolean, isSync: boolean): number

/** Opens the run of a scan. */
export declare function openScan(tracking: ExternalObject<Tracking>, isFirst: boolean, isScreened: boolean, isSync: boolean): number

/** Opens a run that reads the sources of these calls. */
export declare function openSources(building: ExternalObject<Building>, calls: Uint32Array, read: Array<string>): number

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

export interface Parts {
  language?: 'yaml' | 'toml' | 'json'
  raw: string
  body: string
}

export declare function pathIs(path: string, check: string): boolean

export declare function pathOnDisk(location: Location): Buffer

export interface PatternParts {
  base: string
  glob: string
  negated: boolean
}

/**
 * An async call gives nothing, unless it is over already. A sync one gives its outcome, after those of the earlier ones that are
 * over by then. If it has only created a file, it gives just that file's version.
 *
 * The usual values are arguments, since one crosses Node-API for a tenth of the cost of a property.
 */
export declare function perform(queue: ExternalObject<SharedQueue>, ticket: number, isSync: boolean, action: 'read' | 'write' | 'append' | 'move' | 'remove' | 'stream', cwd: string, path: string, body: Uint8Array | string | undefined, id: number, foundAt: string | undefined | null, digest: number, encoding: string | undefined | null, flags: number, details?: Details | undefined | null, building?: ExternalObject<Building> | undefined | null, call?: number | undefined | null): number | Array<Outcome> | null

/**
 * JSON: the line and column at which the body starts, then `[parent, key, line, column]` for each
 * key and item, where `parent` is a place in this list.
 */
export declare function places(record: MatterRecord): string

export declare function poll(id: number): Step | null

/** Waits a moment for the runs' threads to leave the system calls that they are in. */
export declare function prepareExit(): void

export declare function rebasedPath(directory: string, relative: string): string

export declare function relativePath(cwd: string, root: string, path: string): string

/** What the Files of a report's removed paths need besides those paths. */
export interface Removed {
  /** Joined by NUL. */
  roots: string
  /** The absolute paths that are not UTF-8, by their index among the removed ones. */
  realPaths: [number, Buffer][]
}

export declare function removedOfReport(report: ExternalObject<SharedReport>): Removed

export interface Report {
  handle: ExternalObject<SharedReport>
  reset?: 'first' | 'damaged' | 'key'
  /** It holds more than what was excepted from the last commit. */
  hasNews: boolean
  count: number
}

export declare function resultsOf(finished: ExternalObject<Finished>): Values

export declare function retryBegin(building: ExternalObject<Building>): void

export declare function setMaxStringLength(length: number): void

export interface Sidecars {
  map?: Uint8Array
  min?: Uint8Array
  minMap?: Uint8Array
}

export declare function skipCall(building: ExternalObject<Building>, call: number, isGone: boolean): void

/** Some changes of a report. Lists of paths are joined by NUL. */
export interface Slice {
  paths: string
  /** A letter for each path: `a`dded, `c`hanged or `r`emoved. */
  kinds: string
}

export declare function sliceOfReport(report: ExternalObject<SharedReport>, start: number, count: number): Slice

export declare const SOURCE_HAS_COPY: number

export declare const SOURCE_HAS_FIRST_PATH: number

export declare const SOURCE_HAS_MODE: number

export declare const SOURCE_IS_CHOSEN: number

export declare const SOURCE_IS_CLONE: number

export declare const SOURCE_IS_LOSSY: number

export declare const SOURCE_IS_TRACKED: number

export declare const SOURCE_IS_UNTOUCHED: number

export declare const SOURCE_LACKS_BODY: number

export declare function splitMatter(record: MatterRecord, value: string | Uint8Array | undefined, isUntouched: boolean, path: string): Parts

export declare function splitPattern(pattern: string, options: Array<string>): PatternParts

export declare const STARTS_GROUP: number

export declare function startTracking(cwd: string, patterns: Array<string>, find: Array<string>, options: Array<string>, isWatching: boolean): ExternalObject<Tracking>

export declare function step(id: number, isAsync: boolean): Step | Promise<Step>

/** Lists of paths are joined by NUL. */
export interface Step {
  isLast: boolean
  total?: number
  errors?: Error[]
  candidates?: string
  paths?: string
  batch?: Batch
}

/** Ends the wait of a watch. The snapshot stays locked for the calls that are under way. */
export declare function stopBuilder(building: ExternalObject<Building>): void

export declare function stopWatching(tracking: ExternalObject<Tracking>): void

export interface Stringified {
  text: string
  /** For the record's `stringified`. */
  digests: Array<number>
}

export declare function stringify(record: MatterRecord, value: string | Uint8Array | undefined, isUntouched: boolean, path: string): Stringified

export declare function takeCollections(building: ExternalObject<Building>, collections: Array<CollectionHashes>): void

export declare function takeFilterErrors(id: number): Error[]

/** It is synchronous, so that no call ends between the listing and this. */
export declare function takeModules(building: ExternalObject<Building>, paths: Array<string>): void

export declare function takeOutcomes(queue: ExternalObject<SharedQueue>): Array<Outcome>

/** JS has found that nothing can detach Node's pool, which holds Buffers of up to this size. */
export declare function useBufferPool(maxBytes: number): void

export interface Values {
  /** Each ends in a NUL. */
  paths: string
  /** JSON arrays, which together have an item for each path. */
  chunks: Array<string>
}

/**
 * Only this promise keeps the process alive for the submitted operations. It does not carry their
 * outcomes, since a sync call may take later ones before its callback runs.
 */
export declare function whenAnyIsOver(queue: ExternalObject<SharedQueue>): Promise<void>

/** Resolves when it is time to scan, or the watch has been stopped. It keeps the process alive. */
export declare function whenBuildIsDue(building: ExternalObject<Building>): Promise<void>

/** Resolves when it is time to scan, or the watch has been stopped. It keeps the process alive. */
export declare function whenDue(tracking: ExternalObject<Tracking>): Promise<void>
