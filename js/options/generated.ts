// Generated from js/options/list.mjs by `npm run generate`.

import * as checks from './checks.js'
import type { Encoding, Schema, Spec } from './values.js'

/** What is no string, such as a RegExp, stays in JS. */
function packList(packed: string[], name: string, list: readonly unknown[]): void {
  const strings = list.filter((item) => typeof item === 'string')
  packed.push(name, String(strings.length))
  for (const string of strings) packed.push(string)
}

/** The options of every call that searches for files. */
export interface FindFields {
  /**
   * The directory that relative patterns are resolved against. It is a path or a `file:` URL, never a
   * pattern.
   * @default process.cwd()
   */
  cwd?: string | URL | null | undefined
  /**
   * Patterns of files to exclude. They match dotfiles too, and a leading `!` has no effect. A RegExp is
   * tested against the path relative to `cwd`.
   * @default []
   */
  ignore?: string | RegExp | readonly (string | RegExp)[] | null | undefined
  /**
   * Lets wildcards match dotfiles and directories whose names start with a dot.
   * @default false
   */
  dot?: boolean | null | undefined
  /**
   * `false` makes matching case-insensitive, by Unicode's rules and in the literal parts of a pattern
   * too. Paths that are found have the case that they have on disk.
   * @default true
   */
  caseSensitiveMatch?: boolean | null | undefined
  /**
   * Lets a pattern without a slash match a file name at any depth.
   * @default false
   */
  baseNameMatch?: boolean | null | undefined
  /**
   * Lets the last matching pattern win, so that a pattern can include again what an earlier `!` pattern
   * excluded. By default, a `!` pattern wins wherever it is in the list.
   * @default false
   */
  ordered?: boolean | null | undefined
  /**
   * The maximum number of threads that the call uses.
   * @default the number of cores, rising to as many as 16 while the disk is slow
   */
  concurrency?: number | null | undefined
  /**
   * The order of the results. `'path'` sorts by the UTF-8 bytes of the path. `'pattern'` sorts by the
   * first pattern that matches, then by path. `'none'` yields files as they are found, so the first
   * comes sooner and no list is kept in memory.
   * @default 'path'
   */
  sort?: 'path' | 'pattern' | 'none' | null | undefined
  /**
   * Excludes the files that git ignores, and `.git` itself.
   * @default false
   */
  gitignore?: boolean | null | undefined
  /**
   * Further ignore files, in git's syntax. A name such as `.prettierignore` is looked for in every
   * directory. An item that starts with `./` or `../` is the path of one file from `cwd`, whose rules
   * start at its own directory.
   * @default []
   */
  ignoreFiles?: string | readonly string[] | null | undefined
  /**
   * A glob, RegExp, function or array of these that the path relative to `cwd` must also match. A file
   * that does not match is never opened.
   */
  filter?: Spec | null | undefined
  /**
   * `true` follows all symlinks, except where `**` would enter a cycle. `'named'` keeps `**` out of
   * symlinked directories, so that a linked workspace is searched once. `false` follows only the
   * symlinks in the glob base; use it when you edit, move or remove files. Broken symlinks are skipped.
   * @default true
   */
  followSymbolicLinks?: true | false | 'named' | null | undefined
  /**
   * Returns absolute paths.
   * @default false
   */
  absolute?: boolean | null | undefined
  /**
   * The maximum depth below the glob base. `1` means only the entries of the base directory.
   * @default Infinity
   */
  deep?: number | null | undefined
  /**
   * Expands braces, such as `{a,b}` and `{1..9}`.
   * @default true
   */
  braceExpansion?: boolean | null | undefined
  /**
   * Enables the extglobs `?()`, `*()`, `+()`, `@()` and `!()`.
   * @default true
   */
  extglob?: boolean | null | undefined
  /**
   * Lets `**` match any number of directories. With `false`, it means the same as `*`.
   * @default true
   */
  globstar?: boolean | null | undefined
  /**
   * Makes a pattern that names a directory match all files below it. An array, such as `['js', 'ts']`,
   * limits them to those extensions.
   * @default false
   */
  expandDirectories?: boolean | readonly string[] | null | undefined
  /**
   * Tries `.js`, `.json`, `.node` and `/index.js` after a literal path that is not a file.
   * @default false
   */
  resolve?: boolean | null | undefined
  /**
   * `false` throws `ERR_NO_MATCH` if a pattern matches nothing. The error names each such pattern. A
   * watch checks this only at its start.
   * @default true
   */
  allowEmpty?: boolean | null | undefined
  /**
   * Keeps only the files whose mtime or ctime is later than this Date or number of milliseconds. The
   * others are never opened.
   */
  since?: Date | number | null | undefined
  /**
   * Cancels the call when it is aborted. The call then throws `signal.reason`.
   */
  signal?: AbortSignal | null | undefined
  /**
   * Called with each file system error, after which the call continues. Without it, the first error is
   * thrown.
   */
  onError?: ((error: NodeJS.ErrnoException) => void) | null | undefined
  /**
   * Ignores file system errors, like an `onError` that does nothing.
   * @default false
   */
  suppressErrors?: boolean | null | undefined
}

/** The options that choose which kinds of entry `glob` lists. */
export interface GlobFields {
  /**
   * Lists only regular files. `false` also lists directories, pipes, sockets and devices. The calls that
   * read files ignore this option.
   * @default true
   */
  onlyFiles?: boolean | null | undefined
  /**
   * Lists only directories, whatever `onlyFiles` says. The calls that read files ignore this option.
   * @default false
   */
  onlyDirectories?: boolean | null | undefined
  /**
   * Adds a trailing `/` to the paths of directories.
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
    ignoreFiles: checks.checkIgnoreFiles('ignoreFiles', given.ignoreFiles) ?? [],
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

/** The options of every call that reads files. */
export interface ReadFields {
  /**
   * Decodes each file, so that `value` is a string. With a text encoding, a BOM overrides the encoding
   * and is removed.
   * @default none, so `value` is a Buffer
   */
  encoding?: Encoding | null | undefined
  /**
   * Removes the front matter from `value`.
   * @default false
   */
  stripMatter?: boolean | null | undefined
  /**
   * Parses front matter into `data.matter`.
   * @default true
   */
  matter?: boolean | null | undefined
  /**
   * Makes Dates of unquoted YAML timestamps and of TOML dates. One without an offset is UTC.
   * @default false
   */
  dates?: boolean | null | undefined
  /**
   * Merges mappings with YAML's `<<`, as js-yaml 4 does.
   * @default false
   */
  mergeKeys?: boolean | null | undefined
  /**
   * A Standard Schema, such as one from zod, valibot or arktype, that validates the front matter.
   * `data.matter` becomes the schema's output. A file that fails is treated like one with invalid YAML.
   */
  schema?: Schema | null | undefined
  /**
   * Puts the file's `fs.Stats` in `data.stat`.
   * @default false
   */
  fsStats?: boolean | null | undefined
  /**
   * Reads no file: `value` is `''`, and writing and removing do nothing. For a dry run on the real
   * contents, set `file.dry` instead.
   * @default false
   */
  dry?: boolean | null | undefined
  /**
   * `false` skips reading, and leaves `value` undefined until you call `file.read()`. `'matter'` does
   * the same, but reads the start of each file for `data.matter`.
   * @default true
   */
  read?: true | false | 'matter' | null | undefined
  /**
   * Skips a file of more bytes than this, without reading it.
   */
  maxSize?: number | null | undefined
  /**
   * Skips a file with a NUL in its first 8,000 bytes, which git calls binary. UTF-16 and UTF-32 are text
   * if a BOM or `encoding` says so.
   * @default false
   */
  skipBinary?: boolean | null | undefined
  /**
   * Called for each file that `maxSize` or `skipBinary` skips, at its turn.
   */
  onSkip?: ((path: string, reason: 'size' | 'binary') => void) | null | undefined
  /**
   * The directory that `file.relative` starts from.
   * @default the glob base
   */
  root?: string | URL | null | undefined
  /**
   * Puts the hex digest of the file's bytes on disk in `data.hash`. `'xxh3'` is the 64-bit XXH3.
   */
  hash?: 'sha256' | 'xxh3' | null | undefined
  /**
   * The maximum number of bytes that are read before your code asks for them. A single file may exceed
   * it. `0` reads each file only when it is asked for.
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
    read: checks.checkChoice('read', given.read, [true, false, 'matter']) ?? true,
    maxSize: checks.checkNumber('maxSize', given.maxSize, 0),
    skipBinary: checks.checkFlag('skipBinary', given.skipBinary) ?? false,
    onSkip: checks.checkCallback('onSkip', given.onSkip),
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
  if (options.maxSize !== undefined) packed.push('maxSize', String(options.maxSize))
  if (options.skipBinary !== false) packed.push('skipBinary', String(options.skipBinary))
  if (options.hash !== undefined) packed.push('hash', String(options.hash))
  if (options.readAhead !== 16777216) packed.push('readAhead', String(options.readAhead))
  return packed
}

/** The options of `matcher`. */
export interface MatcherOptions {
  /**
   * Lets wildcards match dotfiles and directories whose names start with a dot.
   * @default false
   */
  dot?: boolean | null | undefined
  /**
   * `false` makes matching case-insensitive, by Unicode's rules and in the literal parts of a pattern
   * too. Paths that are found have the case that they have on disk.
   * @default true
   */
  caseSensitiveMatch?: boolean | null | undefined
  /**
   * Lets a pattern without a slash match a file name at any depth.
   * @default false
   */
  baseNameMatch?: boolean | null | undefined
  /**
   * Lets the last matching pattern win, so that a pattern can include again what an earlier `!` pattern
   * excluded. By default, a `!` pattern wins wherever it is in the list.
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

/** The options of `splitPattern` and `isDynamicPattern`. */
export interface PatternOptions {
  /**
   * Expands braces, such as `{a,b}` and `{1..9}`.
   * @default true
   */
  braceExpansion?: boolean | null | undefined
  /**
   * Enables the extglobs `?()`, `*()`, `+()`, `@()` and `!()`.
   * @default true
   */
  extglob?: boolean | null | undefined
}

/** @internal */
export function checkPatternOptions(given: PatternOptions) {
  return {
    braceExpansion: checks.checkFlag('braceExpansion', given.braceExpansion) ?? true,
    extglob: checks.checkFlag('extglob', given.extglob) ?? true,
  }
}

/** @internal */
export function packPatternOptions(options: ReturnType<typeof checkPatternOptions>): string[] {
  const packed: string[] = []
  if (options.braceExpansion !== true) packed.push('braceExpansion', String(options.braceExpansion))
  if (options.extglob !== true) packed.push('extglob', String(options.extglob))
  return packed
}

/** The options of `file.write()` and `file.writeSync()`. */
export interface WriteOptions {
  /**
   * `false` fails with `EEXIST` if a file exists at `path`, or at the path for `map` or `min`.
   * @default true
   */
  overwrite?: boolean | null | undefined
  /**
   * Writes a temporary file and renames it over the old one, so that no reader sees a partial file.
   * @default true
   */
  atomic?: boolean | null | undefined
  /**
   * Flushes the file to disk before the write ends, so that it survives a power failure.
   * @default false
   */
  fsync?: boolean | null | undefined
  /**
   * The permissions of the file, such as `0o755`. The umask does not apply to them.
   * @default an existing file's permissions; for a new file `0o666`, or the original's for a copy, less the umask
   */
  mode?: number | null | undefined
  /**
   * Skips the write if the file already has this content, so that its mtime stays the same.
   * @default false
   */
  ifChanged?: boolean | null | undefined
  /**
   * `true` writes `data.matter` as the front matter, and keeps the formatting of all that you did not
   * change. `false` drops stripped front matter without a warning.
   * @default over the original file, stripped `---` YAML is dropped with a warning, and any other form is put back
   */
  matter?: boolean | null | undefined
  /**
   * With `matter: true`, writes the keys in the order that `data.matter` has, at every depth, each with
   * its text and comments.
   * @default false
   */
  reorder?: boolean | null | undefined
  /**
   * Fails with `ERR_SOURCE_CHANGED` if the write would replace the original file, and something else has
   * changed or removed that file since it was read.
   * @default false, or true with `matter: true`
   */
  checkSource?: boolean | null | undefined
  /**
   * `'keep'` writes a hard-linked file in place, which is not atomic, so that all of its names get the
   * new content. `'break'` replaces only this name.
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

/** The options of every call that tracks changes. */
export interface ChangesFields {
  /**
   * The path of the file that stores the state between runs, relative to `cwd`. Give each call its own.
   * It never appears in the results.
   */
  snapshot?: string | URL | null | undefined
  /**
   * Any string, such as a version or a hash of your settings. When it differs from the last run, every
   * file counts as changed.
   * @default ''
   */
  key?: string | null | undefined
}

/** The options that `watchGlob` and `watchBuild` add. */
export interface WatchFields {
  /**
   * The debounce time: how many milliseconds must pass without an event before changes are reported.
   * Constant activity delays a report by at most 750 ms, or by `settle` if that is longer.
   * @default 20
   */
  settle?: number | null | undefined
  /**
   * Polls at this interval in milliseconds instead of waiting for events. Use it where the file system
   * sends none, as on network mounts.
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

/** The options that `buildGlob` and `watchBuild` add. */
export interface BuildFields {
  /**
   * The directory that contains all outputs, relative to `cwd`. It is never searched for sources.
   */
  outDir?: string | URL | null | undefined
  /**
   * Makes every module that this thread has loaded from a file a dependency of the whole build: the
   * script, all that it imports, and packages.
   * @default false
   */
  trackCode?: boolean | null | undefined
  /**
   * Patterns of the files that the whole build depends on, such as layouts. When one of them is added,
   * changed or removed, everything is built again. A `URL` or a `file:` string is that one path.
   * @default []
   */
  dependencies?: string | URL | readonly (string | URL)[] | null | undefined
  /**
   * After a build without errors, removes every file in `outDir` that no call makes. `keep` has
   * patterns, relative to `outDir`, of what stays. Use it only if nothing else writes there.
   * @default false
   */
  cleanOutDir?: boolean | { keep?: string | readonly string[] | null | undefined } | null | undefined
  /**
   * Lets a call that fails keep the outputs, the result and the summary of its last success, so that a
   * half-typed page does not vanish from a dev server.
   * @default false
   */
  keepOnError?: boolean | null | undefined
  /**
   * The maximum number of calls of `summarize`, `build` or `generate` that run at once. The outcome does
   * not depend on it.
   * @default 1
   */
  jobs?: number | null | undefined
  /**
   * Called after each call of `summarize`, `build` and `generate`. `total` is the number of those that
   * are known to be due, and may grow.
   */
  onProgress?: (((progress: { done: number; total: number }) => void)) | null | undefined
}

/** @internal */
export function checkBuildOptions(given: BuildFields) {
  return {
    outDir: checks.checkPath('outDir', given.outDir),
    trackCode: checks.checkFlag('trackCode', given.trackCode) ?? false,
    dependencies: checks.checkDependencies('dependencies', given.dependencies) ?? [],
    cleanOutDir: checks.checkClean('cleanOutDir', given.cleanOutDir),
    keepOnError: checks.checkFlag('keepOnError', given.keepOnError) ?? false,
    jobs: checks.checkNumber('jobs', given.jobs, 1) ?? 1,
    onProgress: checks.checkCallback('onProgress', given.onProgress),
  }
}

/** The options of `file.move()` and `file.moveSync()`. */
export interface MoveOptions {
  /**
   * Replaces an existing file at `path`, instead of failing with `EEXIST`.
   * @default false
   */
  overwrite?: boolean | null | undefined
  /**
   * Also removes the directories that the move leaves empty, up to but not including the `root` that the
   * file was found under.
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

/** The options of `file.remove()` and `file.removeSync()`. */
export interface RemoveOptions {
  /**
   * Ignores a missing file, instead of failing with `ENOENT`.
   * @default false
   */
  force?: boolean | null | undefined
  /**
   * Also removes the directories that this leaves empty, up to but not including `root`.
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
