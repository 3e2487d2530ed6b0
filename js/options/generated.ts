// Generated from js/options/list.mjs by `npm run generate`.

import * as checks from './checks.js'
import type { Encoding, Schema, Spec } from './values.js'

/** What is no string, such as a RegExp, stays in JS. */
function packList(packed: string[], name: string, list: readonly unknown[]): void {
  const strings = list.filter((item) => typeof item === 'string')
  packed.push(name, String(strings.length))
  for (const string of strings) packed.push(string)
}

export interface FindFields {
  /**
   * The directory that patterns start from. It is a path, never a pattern.
   * @default process.cwd()
   */
  cwd?: string | URL | null | undefined
  /**
   * Exclusions. They match dotfiles too, and a leading `!` changes nothing. A RegExp is tested on the
   * path from `cwd`.
   * @default []
   */
  ignore?: string | RegExp | readonly (string | RegExp)[] | null | undefined
  /**
   * Wildcards also match a leading dot.
   * @default false
   */
  dot?: boolean | null | undefined
  /**
   * `false` folds case by Unicode, in literal parts too. A walk then spells its results as on disk.
   * @default true
   */
  caseSensitiveMatch?: boolean | null | undefined
  /**
   * A pattern without a slash matches at any depth.
   * @default false
   */
  baseNameMatch?: boolean | null | undefined
  /**
   * The last matching pattern wins, so one can bring back what an earlier `!` removed. Otherwise a `!`
   * wins wherever it stands.
   * @default false
   */
  ordered?: boolean | null | undefined
  /**
   * The most threads that one call keeps busy.
   * @default the number of cores
   */
  concurrency?: number | null | undefined
  /**
   * `'path'`: by the path's UTF-8 bytes. `'pattern'`: by the first pattern that matches, then by path.
   * `'none'`: as found, which gives the first file at once and keeps no list.
   * @default 'path'
   */
  sort?: 'path' | 'pattern' | 'none' | null | undefined
  /**
   * Leave out what git ignores, and `.git` itself.
   * @default false
   */
  gitignore?: boolean | null | undefined
  /**
   * Names of further ignore files, such as `.prettierignore`. They have git's syntax, without braces or
   * extglobs.
   * @default []
   */
  ignoreFiles?: string | readonly string[] | null | undefined
  /**
   * Tested on the path from `cwd`. A file that fails it is never opened.
   */
  filter?: Spec | null | undefined
  /**
   * `true` follows all links, except where `**` would go round a loop. `'named'`: `**` enters no link to
   * a directory, so a linked workspace is walked once. `false` follows only those in a literal base; set
   * it where files are edited, moved or removed. Dangling links are skipped.
   * @default true
   */
  followSymbolicLinks?: true | false | 'named' | null | undefined
  /**
   * Give absolute paths.
   * @default false
   */
  absolute?: boolean | null | undefined
  /**
   * The most levels below a pattern's literal base; `1` is the base's own entries.
   * @default Infinity
   */
  deep?: number | null | undefined
  /**
   * Expand `{a,b}` and `{1..9}`.
   * @default true
   */
  braceExpansion?: boolean | null | undefined
  /**
   * Read `?()`, `*()`, `+()`, `@()` and `!()` as groups.
   * @default true
   */
  extglob?: boolean | null | undefined
  /**
   * `**` crosses directories. Without this it is `*`.
   * @default true
   */
  globstar?: boolean | null | undefined
  /**
   * A pattern that names a directory means all files below it, or those with the listed extensions.
   * @default false
   */
  expandDirectories?: boolean | readonly string[] | null | undefined
  /**
   * A literal path that is no file is tried with `.js`, `.json`, `.node` and `/index.js`.
   * @default false
   */
  resolve?: boolean | null | undefined
  /**
   * `false` throws `ERR_NO_MATCH`, naming each pattern that matched nothing.
   * @default true
   */
  allowEmpty?: boolean | null | undefined
  /**
   * Only files whose mtime or ctime is later. The others are never opened.
   */
  since?: Date | number | null | undefined
  /**
   * Aborting stops the work and throws `signal.reason`.
   */
  signal?: AbortSignal | null | undefined
  /**
   * Called with each file-system error, and the run goes on. Without it the error is thrown.
   */
  onError?: ((error: NodeJS.ErrnoException) => void) | null | undefined
  /**
   * An `onError` that does nothing.
   * @default false
   */
  suppressErrors?: boolean | null | undefined
}

export interface GlobFields {
  /**
   * List regular files only. The readers always do.
   * @default true
   */
  onlyFiles?: boolean | null | undefined
  /**
   * List directories only. It overrules `onlyFiles`, and means nothing to the readers.
   * @default false
   */
  onlyDirectories?: boolean | null | undefined
  /**
   * End each directory's path with `/`.
   * @default false
   */
  markDirectories?: boolean | null | undefined
}

/** @internal */
export function checkFindOptions(given: FindFields & GlobFields) {
  return {
    cwd: checks.checkPath('cwd', given.cwd),
    ignore: checks.checkExclusions('ignore', given.ignore) ?? [],
    dot: checks.checkFlag('dot', given.dot) ?? false,
    caseSensitiveMatch: checks.checkFlag('caseSensitiveMatch', given.caseSensitiveMatch) ?? true,
    baseNameMatch: checks.checkFlag('baseNameMatch', given.baseNameMatch) ?? false,
    ordered: checks.checkFlag('ordered', given.ordered) ?? false,
    concurrency: checks.checkNumber('concurrency', given.concurrency, 1),
    sort: checks.checkChoice('sort', given.sort, ['path', 'pattern', 'none']) ?? 'path',
    gitignore: checks.checkFlag('gitignore', given.gitignore) ?? false,
    ignoreFiles: checks.checkFileNames('ignoreFiles', given.ignoreFiles) ?? [],
    filter: checks.checkLater('filter', given.filter),
    followSymbolicLinks: checks.checkChoice('followSymbolicLinks', given.followSymbolicLinks, [true, false, 'named']) ?? true,
    absolute: checks.checkFlag('absolute', given.absolute) ?? false,
    deep: checks.checkNumber('deep', given.deep, 0) ?? Infinity,
    braceExpansion: checks.checkFlag('braceExpansion', given.braceExpansion) ?? true,
    extglob: checks.checkFlag('extglob', given.extglob) ?? true,
    globstar: checks.checkFlag('globstar', given.globstar) ?? true,
    expandDirectories: checks.checkEndings('expandDirectories', given.expandDirectories),
    resolve: checks.checkFlag('resolve', given.resolve) ?? false,
    allowEmpty: checks.checkFlag('allowEmpty', given.allowEmpty) ?? true,
    since: checks.checkTime('since', given.since),
    signal: checks.checkSignal('signal', given.signal),
    onError: checks.checkCallback('onError', given.onError),
    suppressErrors: checks.checkFlag('suppressErrors', given.suppressErrors) ?? false,
    onlyFiles: checks.checkFlag('onlyFiles', given.onlyFiles) ?? true,
    onlyDirectories: checks.checkFlag('onlyDirectories', given.onlyDirectories) ?? false,
    markDirectories: checks.checkFlag('markDirectories', given.markDirectories) ?? false,
  }
}

/** @internal */
export function packFindOptions(options: ReturnType<typeof checkFindOptions>): string[] {
  const packed: string[] = []
  if (options.ignore.length > 0) packList(packed, 'ignore', options.ignore)
  if (options.dot !== false) packed.push('dot', String(options.dot))
  if (options.caseSensitiveMatch !== true) packed.push('caseSensitiveMatch', String(options.caseSensitiveMatch))
  if (options.baseNameMatch !== false) packed.push('baseNameMatch', String(options.baseNameMatch))
  if (options.ordered !== false) packed.push('ordered', String(options.ordered))
  if (options.concurrency !== undefined) packed.push('concurrency', String(options.concurrency))
  if (options.sort !== 'path') packed.push('sort', String(options.sort))
  if (options.gitignore !== false) packed.push('gitignore', String(options.gitignore))
  if (options.ignoreFiles.length > 0) packList(packed, 'ignoreFiles', options.ignoreFiles)
  if (options.followSymbolicLinks !== true) packed.push('followSymbolicLinks', String(options.followSymbolicLinks))
  if (options.absolute !== false) packed.push('absolute', String(options.absolute))
  if (options.deep !== Infinity) packed.push('deep', String(options.deep))
  if (options.braceExpansion !== true) packed.push('braceExpansion', String(options.braceExpansion))
  if (options.extglob !== true) packed.push('extglob', String(options.extglob))
  if (options.globstar !== true) packed.push('globstar', String(options.globstar))
  if (options.expandDirectories !== undefined) packList(packed, 'expandDirectories', options.expandDirectories)
  if (options.resolve !== false) packed.push('resolve', String(options.resolve))
  if (options.allowEmpty !== true) packed.push('allowEmpty', String(options.allowEmpty))
  if (options.since !== undefined) packed.push('since', String(options.since))
  if (options.onlyFiles !== true) packed.push('onlyFiles', String(options.onlyFiles))
  if (options.onlyDirectories !== false) packed.push('onlyDirectories', String(options.onlyDirectories))
  if (options.markDirectories !== false) packed.push('markDirectories', String(options.markDirectories))
  return packed
}

export interface ReadFields {
  /**
   * Makes `value` a string. A BOM is obeyed and dropped.
   * @default none: `value` is a Buffer
   */
  encoding?: Encoding | null | undefined
  /**
   * Cut the front matter from `value`.
   * @default false
   */
  stripMatter?: boolean | null | undefined
  /**
   * Look for front matter.
   * @default true
   */
  matter?: boolean | null | undefined
  /**
   * Unquoted YAML timestamps, and TOML dates, become Dates. One without an offset is UTC.
   * @default false
   */
  dates?: boolean | null | undefined
  /**
   * YAML's `<<` merges mappings, as it does in js-yaml 4.
   * @default false
   */
  mergeKeys?: boolean | null | undefined
  /**
   * A Standard Schema, as zod, valibot and arktype make. `data.matter` becomes its output. A file that
   * fails is treated as one with invalid YAML is.
   */
  schema?: Schema | null | undefined
  /**
   * Make `data.stat` an `fs.Stats`.
   * @default false
   */
  fsStats?: boolean | null | undefined
  /**
   * Read nothing: `value` is `''`, and writing and removing do nothing.
   * @default false
   */
  dry?: boolean | null | undefined
  /**
   * `false` leaves `value` undefined until `file.read()`.
   * @default true
   */
  read?: boolean | null | undefined
  /**
   * What `file.relative` starts from.
   * @default the pattern's literal base
   */
  root?: string | URL | null | undefined
  /**
   * Put the hex digest of the bytes on disk in `data.hash`. `'xxh3'` has 64 bits.
   */
  hash?: 'sha256' | 'xxh3' | null | undefined
  /**
   * The most bytes read but not yet yielded; one file may exceed it. `0` reads each file when it is
   * asked for.
   * @default 16777216
   */
  readAhead?: number | null | undefined
}

/** @internal */
export function checkReadOptions(given: ReadFields) {
  return {
    encoding: checks.checkEncoding('encoding', given.encoding),
    stripMatter: checks.checkFlag('stripMatter', given.stripMatter) ?? false,
    matter: checks.checkFlag('matter', given.matter) ?? true,
    dates: checks.checkFlag('dates', given.dates) ?? false,
    mergeKeys: checks.checkFlag('mergeKeys', given.mergeKeys) ?? false,
    schema: checks.checkSchema('schema', given.schema),
    fsStats: checks.checkFlag('fsStats', given.fsStats) ?? false,
    dry: checks.checkFlag('dry', given.dry) ?? false,
    read: checks.checkFlag('read', given.read) ?? true,
    root: checks.checkPath('root', given.root),
    hash: checks.checkChoice('hash', given.hash, ['sha256', 'xxh3']),
    readAhead: checks.checkNumber('readAhead', given.readAhead, 0) ?? 16777216,
  }
}

/** @internal */
export function packReadOptions(options: ReturnType<typeof checkReadOptions>): string[] {
  const packed: string[] = []
  if (options.encoding !== undefined) packed.push('encoding', String(options.encoding))
  if (options.stripMatter !== false) packed.push('stripMatter', String(options.stripMatter))
  if (options.matter !== true) packed.push('matter', String(options.matter))
  if (options.dates !== false) packed.push('dates', String(options.dates))
  if (options.mergeKeys !== false) packed.push('mergeKeys', String(options.mergeKeys))
  if (options.fsStats !== false) packed.push('fsStats', String(options.fsStats))
  if (options.read !== true) packed.push('read', String(options.read))
  if (options.hash !== undefined) packed.push('hash', String(options.hash))
  if (options.readAhead !== 16777216) packed.push('readAhead', String(options.readAhead))
  return packed
}

export interface MatcherOptions {
  /**
   * Wildcards also match a leading dot.
   * @default false
   */
  dot?: boolean | null | undefined
  /**
   * `false` folds case by Unicode, in literal parts too. A walk then spells its results as on disk.
   * @default true
   */
  caseSensitiveMatch?: boolean | null | undefined
  /**
   * A pattern without a slash matches at any depth.
   * @default false
   */
  baseNameMatch?: boolean | null | undefined
  /**
   * The last matching pattern wins, so one can bring back what an earlier `!` removed. Otherwise a `!`
   * wins wherever it stands.
   * @default false
   */
  ordered?: boolean | null | undefined
}

/** @internal */
export function checkMatcherOptions(given: MatcherOptions) {
  return {
    dot: checks.checkFlag('dot', given.dot) ?? false,
    caseSensitiveMatch: checks.checkFlag('caseSensitiveMatch', given.caseSensitiveMatch) ?? true,
    baseNameMatch: checks.checkFlag('baseNameMatch', given.baseNameMatch) ?? false,
    ordered: checks.checkFlag('ordered', given.ordered) ?? false,
  }
}

/** @internal */
export function packMatcherOptions(options: ReturnType<typeof checkMatcherOptions>): string[] {
  const packed: string[] = []
  if (options.dot !== false) packed.push('dot', String(options.dot))
  if (options.caseSensitiveMatch !== true) packed.push('caseSensitiveMatch', String(options.caseSensitiveMatch))
  if (options.baseNameMatch !== false) packed.push('baseNameMatch', String(options.baseNameMatch))
  if (options.ordered !== false) packed.push('ordered', String(options.ordered))
  return packed
}

export interface WriteOptions {
  /**
   * `false` makes an existing file at `path`, or at the path of a sidecar, `EEXIST`.
   * @default true
   */
  overwrite?: boolean | null | undefined
  /**
   * Write a temporary file that then takes the place of the old one.
   * @default true
   */
  atomic?: boolean | null | undefined
  /**
   * Wait until the bytes are on the disk, so that they outlast a power cut.
   * @default false
   */
  fsync?: boolean | null | undefined
  /**
   * The exact permissions, such as `0o755`.
   * @default those of the existing file, or else what the umask leaves of 0o666, or of a copied file's own
   */
  mode?: number | null | undefined
  /**
   * Leave a file with equal content untouched, its mtime too.
   * @default false
   */
  ifChanged?: boolean | null | undefined
  /**
   * `true` writes `data.matter` as the block before the body, changing only what was changed. `false`
   * drops a stripped block, without a warning.
   * @default a stripped block is dropped with a warning if it is plain `---` YAML, and otherwise put back in its source
   */
  matter?: boolean | null | undefined
  /**
   * With `matter: true`, write the keys in the order that `data.matter` has, at every depth, each with
   * its text and comments.
   * @default false
   */
  reorder?: boolean | null | undefined
  /**
   * Refuse a write back to where the file was found with `ERR_SOURCE_CHANGED` if something else has
   * changed or removed it since it was read.
   * @default false, or true with `matter: true`
   */
  checkSource?: boolean | null | undefined
  /**
   * `'keep'` writes a hard-linked file in place, so that all of its names change. `'break'` replaces
   * only this name.
   * @default 'keep'
   */
  hardLinks?: 'keep' | 'break' | null | undefined
}

/** @internal */
export function checkWriteOptions(given: WriteOptions) {
  return {
    overwrite: checks.checkFlag('overwrite', given.overwrite) ?? true,
    atomic: checks.checkFlag('atomic', given.atomic) ?? true,
    fsync: checks.checkFlag('fsync', given.fsync) ?? false,
    mode: checks.checkMode('mode', given.mode),
    ifChanged: checks.checkFlag('ifChanged', given.ifChanged) ?? false,
    matter: checks.checkFlag('matter', given.matter),
    reorder: checks.checkFlag('reorder', given.reorder) ?? false,
    checkSource: checks.checkFlag('checkSource', given.checkSource),
    hardLinks: checks.checkChoice('hardLinks', given.hardLinks, ['keep', 'break']) ?? 'keep',
  }
}

/** @internal */
export function packWriteOptions(options: ReturnType<typeof checkWriteOptions>): string[] {
  const packed: string[] = []
  if (options.overwrite !== true) packed.push('overwrite', String(options.overwrite))
  if (options.atomic !== true) packed.push('atomic', String(options.atomic))
  if (options.fsync !== false) packed.push('fsync', String(options.fsync))
  if (options.mode !== undefined) packed.push('mode', String(options.mode))
  if (options.ifChanged !== false) packed.push('ifChanged', String(options.ifChanged))
  if (options.matter !== undefined) packed.push('matter', String(options.matter))
  if (options.checkSource !== undefined) packed.push('checkSource', String(options.checkSource))
  if (options.hardLinks !== 'keep') packed.push('hardLinks', String(options.hardLinks))
  return packed
}

export interface ChangesFields {
  /**
   * The file that remembers the last commit, from `cwd`. It serves one call, and is never listed itself.
   */
  snapshot?: string | URL | null | undefined
  /**
   * Any text, such as a version or a hash of the settings. When it changes, so has every file.
   * @default ''
   */
  key?: string | null | undefined
}

export interface WatchFields {
  /**
   * The milliseconds of quiet before a report. Endless activity delays one by a second at most.
   * @default 20
   */
  settle?: number | null | undefined
  /**
   * Look every so many milliseconds, for mounts that send no events.
   */
  poll?: number | null | undefined
}

/** @internal */
export function checkChangesOptions(given: ChangesFields & WatchFields) {
  return {
    snapshot: checks.checkPath('snapshot', given.snapshot),
    key: checks.checkText('key', given.key) ?? '',
    settle: checks.checkNumber('settle', given.settle, 0) ?? 20,
    poll: checks.checkNumber('poll', given.poll, 1),
  }
}

/** @internal */
export function packChangesOptions(options: ReturnType<typeof checkChangesOptions>): string[] {
  const packed: string[] = []
  if (options.snapshot !== undefined) packed.push('snapshot', String(options.snapshot))
  if (options.key !== '') packed.push('key', String(options.key))
  if (options.settle !== 20) packed.push('settle', String(options.settle))
  if (options.poll !== undefined) packed.push('poll', String(options.poll))
  return packed
}

export interface BuildFields {
  /**
   * The directory that all outputs lie in, from `cwd`. It is never searched for sources.
   */
  outDir?: string | URL | null | undefined
  /**
   * Patterns of the files that every call depends on, such as the build script and the layouts. When one
   * of them comes, goes or changes, everything is built again.
   * @default []
   */
  dependencies?: string | readonly string[] | null | undefined
  /**
   * How many calls of `build` may be under way at once. The outcome does not depend on it.
   * @default 1
   */
  jobs?: number | null | undefined
}

/** @internal */
export function checkBuildOptions(given: BuildFields) {
  return {
    outDir: checks.checkPath('outDir', given.outDir),
    dependencies: checks.checkPatternList('dependencies', given.dependencies) ?? [],
    jobs: checks.checkNumber('jobs', given.jobs, 1) ?? 1,
  }
}

export interface MoveOptions {
  /**
   * Replace another file at `path`, instead of `EEXIST`.
   * @default false
   */
  overwrite?: boolean | null | undefined
  /**
   * Also remove the directories that this leaves empty, below the `root` that the file was found under.
   * @default false
   */
  prune?: boolean | null | undefined
}

/** @internal */
export function checkMoveOptions(given: MoveOptions) {
  return {
    overwrite: checks.checkFlag('overwrite', given.overwrite) ?? false,
    prune: checks.checkFlag('prune', given.prune) ?? false,
  }
}

/** @internal */
export function packMoveOptions(options: ReturnType<typeof checkMoveOptions>): string[] {
  const packed: string[] = []
  if (options.overwrite !== false) packed.push('overwrite', String(options.overwrite))
  if (options.prune !== false) packed.push('prune', String(options.prune))
  return packed
}

export interface RemoveOptions {
  /**
   * A missing file is no error.
   * @default false
   */
  force?: boolean | null | undefined
  /**
   * Also remove the directories that this leaves empty, below `root`.
   * @default false
   */
  prune?: boolean | null | undefined
}

/** @internal */
export function checkRemoveOptions(given: RemoveOptions) {
  return {
    force: checks.checkFlag('force', given.force) ?? false,
    prune: checks.checkFlag('prune', given.prune) ?? false,
  }
}

/** @internal */
export function packRemoveOptions(options: ReturnType<typeof checkRemoveOptions>): string[] {
  const packed: string[] = []
  if (options.force !== false) packed.push('force', String(options.force))
  if (options.prune !== false) packed.push('prune', String(options.prune))
  return packed
}
