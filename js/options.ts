import type { Spec } from './matcher.js'

/** One pattern or several. A leading `!` makes an exclusion. */
export type Patterns = string | readonly string[]

/** A Buffer encoding, a WHATWG label such as `windows-1252` or `shift_jis`, or `utf32le` or `utf32be`. */
export type Encoding = BufferEncoding | (string & {})

/** Every option may also be `null` or `undefined`, which count as absent. */
export type Optional<T> = { [Key in keyof T]?: T[Key] | null | undefined }

export interface FindFields {
  /**
   * The folder that patterns start from. It is a path, never a pattern.
   * @default process.cwd()
   */
  cwd: string | URL
  /**
   * Exclusions. They match dotfiles too. A RegExp is tested on the path from `cwd`.
   * @default []
   */
  ignore: string | RegExp | readonly (string | RegExp)[]
  /**
   * `false` folds case by Unicode, in literal parts too, and spells results as on disk.
   * @default true
   */
  caseSensitiveMatch: boolean
  /**
   * Wildcards also match a leading dot.
   * @default false
   */
  dot: boolean
  /**
   * The most threads that one call keeps busy.
   * @default the number of cores
   */
  concurrency: number
  /**
   * `'path'`: by the path's UTF-8 bytes. `'pattern'`: by the first pattern that matches, then by
   * path. `'none'`: as found, which gives the first file at once and keeps no list.
   * @default 'path'
   */
  sort: 'path' | 'pattern' | 'none'
  /**
   * The last matching pattern wins, so one can bring back what an earlier `!` removed.
   * @default false
   */
  ordered: boolean
  /**
   * Leave out what git ignores, and `.git` itself.
   * @default false
   */
  gitignore: boolean
  /**
   * Names of further ignore files in git's syntax, such as `.prettierignore`.
   * @default []
   */
  ignoreFiles: string | readonly string[]
  /** Tested on the path from `cwd`. A file that fails it is never opened. */
  filter: Spec
  /**
   * Follow links. Dangling ones, and those back to a folder being walked, are skipped.
   * @default true
   */
  followSymbolicLinks: boolean
  /**
   * Give absolute paths.
   * @default false
   */
  absolute: boolean
  /**
   * The most levels below a pattern's literal base; `1` is the base's own entries.
   * @default Infinity
   */
  deep: number
  /**
   * A pattern without a slash matches at any depth.
   * @default false
   */
  baseNameMatch: boolean
  /**
   * Expand `{a,b}` and `{1..9}`.
   * @default true
   */
  braceExpansion: boolean
  /**
   * Read `?()`, `*()`, `+()`, `@()` and `!()` as groups.
   * @default true
   */
  extglob: boolean
  /**
   * `**` crosses folders. Without this it is `*`.
   * @default true
   */
  globstar: boolean
  /**
   * A pattern that names a folder means all files below it, or those with the listed extensions.
   * @default false
   */
  expandDirectories: boolean | readonly string[]
  /**
   * A literal path that is no file is tried with `.js`, `.json`, `.node` and `/index.js`.
   * @default false
   */
  resolve: boolean
  /**
   * `false` throws `ERR_NO_MATCH`, naming each pattern that matched nothing.
   * @default true
   */
  allowEmpty: boolean
  /** Only files whose mtime or ctime is later. The others are never opened. */
  since: Date | number
  /** Aborting stops the work and throws `signal.reason`. */
  signal: AbortSignal
  /** Called with each file-system error, and the run goes on. Without it the error is thrown. */
  onError: (error: NodeJS.ErrnoException) => void
  /**
   * An `onError` that does nothing.
   * @default false
   */
  suppressErrors: boolean
}

export interface GlobFields {
  /**
   * List regular files only.
   * @default true
   */
  onlyFiles: boolean
  /**
   * List folders only. It overrules `onlyFiles`.
   * @default false
   */
  onlyDirectories: boolean
  /**
   * End each folder's path with `/`.
   * @default false
   */
  markDirectories: boolean
}

export interface ReadFields {
  /**
   * Makes `value` a string. A BOM is obeyed and dropped.
   * @default none: `value` is a Buffer
   */
  encoding: Encoding
  /**
   * Cut the front matter from `value`.
   * @default false
   */
  stripMatter: boolean
  /**
   * Look for front matter.
   * @default true
   */
  matter: boolean
  /**
   * Make `data.stat` an `fs.Stats`.
   * @default false
   */
  fsStats: boolean
  /**
   * Read nothing: `value` is `''`, and writing and removing do nothing.
   * @default false
   */
  dry: boolean
  /**
   * `false` leaves `value` undefined until `file.read()`.
   * @default true
   */
  read: boolean
  /**
   * What `file.relative` starts from.
   * @default the pattern's literal base
   */
  root: string | URL
  /** Put the hex digest of the bytes on disk in `data.hash`. `'xxh3'` has 64 bits. */
  hash: 'sha256' | 'xxh3'
  /**
   * The most bytes read but not yet yielded; one file may exceed it. `0` reads each file when it
   * is asked for.
   * @default 16 MiB
   */
  readAhead: number
}

/** The options of `glob`, `globSync` and `explain`. */
export interface GlobOptions extends Optional<FindFields>, Optional<GlobFields> {}

/** The options of `readGlob`, `readGlobSync` and `observeGlob`, which yield files only. */
export interface ReadOptions extends GlobOptions, Optional<ReadFields> {}

/** Options under which `value` is a string. */
export type TextOptions = Encoding | (ReadOptions & { encoding: Encoding })

/** Options under which `value` is a Buffer. */
export type BufferOptions = (ReadOptions & { encoding?: null | undefined }) | null | undefined
