// The public state of a File. Its helpers know this much of it, and never the class.

import type { Stats } from 'node:fs'
import type { Data, Map as VFileMap } from 'vfile' with { 'resolution-mode': 'import' }
import type { Options as MessageOptions, VFileMessage } from 'vfile-message' with {
  'resolution-mode': 'import',
}

import type { ReadFields } from '../options/generated.js'
import type { AnyMatter, Schema } from '../options/values.js'

/** A position in a file. */
export interface Point {
  /** The line, counted from 1. */
  line: number
  /** The column, counted from 1 in UTF-16 code units, as in vfile. */
  column: number
}

/** A source map as a plain object. */
export type SourceMap = VFileMap

/** The encoding that a byte order mark (BOM) declares. */
export type Bom = 'utf8' | 'utf16le' | 'utf16be' | 'utf32le' | 'utf32be'

/** The type of a File's `data`. Plugins can add keys of their own. */
export type FileData<Matter = AnyMatter> = Data & {
  /**
   * The parsed front matter, or `{}` if the file has none. If it is invalid, reading this property throws
   * `ERR_INVALID_MATTER` until you assign to it.
   */
  matter: Matter
  /**
   * The file's `fs.Stats` with the `fsStats` option. Without that option it is `{}` on a file that was found.
   */
  stat: Stats
  /** The hex digest of the bytes on disk. It is set only with the `hash` option. */
  hash?: string
}

/** A minified version of a file, which `write()` puts beside it. */
export interface Minified {
  /** The minified content. It is written to `STEM.min.EXT`. */
  code?: string | Uint8Array | null | undefined
  /** Its source map, as an object or as JSON. It is written to `STEM.min.EXT.map`. */
  map?: any
}

/** The initial fields of a new File. */
export interface FileOptions {
  /** Any other key is copied onto the File. */
  [key: string]: unknown
  /** The content. */
  value?: string | Uint8Array | null | undefined
  /** The path. `basename`, `stem`, `extname` and `dirname` are applied after it, in that order. */
  path?: string | URL | null | undefined
  /** The directory that a relative path is resolved against. The default is `process.cwd()`. */
  cwd?: string | null | undefined
  /** Makes writing and removing do nothing. */
  dry?: boolean | null | undefined
  /** Removes the front matter from `value`. */
  stripMatter?: boolean | null | undefined
}

/** How `new File(input, options)` reads the front matter of content that is in memory. These are the readers' options. */
export interface MatterOptions<Matter = unknown> extends Pick<
  ReadFields,
  'matter' | 'stripMatter' | 'dates' | 'mergeKeys'
> {
  /** A Standard Schema that validates the front matter. `data.matter` becomes its output. It must not be async. */
  schema?: Schema<Matter> | null | undefined
}

/** The options of `stringify()`. */
export interface StringifyOptions {
  /** Write the keys in the order that `data.matter` has, at every depth, each with its text and comments. */
  reorder?: boolean | null | undefined
}

/** The options of `file.reporter()`, which are those of vfile-reporter. */
export interface ReporterOptions {
  /** Uses ANSI colors. By default it does if the terminal supports them. */
  color?: boolean | null | undefined
  /** The name of a file that has no path. The default is `'<stdin>'`. */
  defaultName?: string | null | undefined
  /** Adds each message's note, URL and ancestors. */
  verbose?: boolean | null | undefined
  /** Prints nothing for a file without messages. */
  quiet?: boolean | null | undefined
  /** Prints only fatal messages, and implies `quiet`. */
  silent?: boolean | null | undefined
  /** The most ancestors that `verbose` prints. The default is 10. */
  traceLimit?: number | null | undefined
}

/** What `splitMatter()` returns. */
export interface MatterParts {
  /** The language of the front matter, or `undefined` if the file has none. */
  language: 'yaml' | 'toml' | 'json' | undefined
  /** The lines between the delimiters as they were read, even if they are invalid. Bare JSON has its braces. */
  raw: string
  /** The current `value` as text, without the front matter. */
  body: string
}

/** Text that `rename` adds to a part of the path, or that `is` expects there. */
export interface Affixes {
  /** The text at the start. */
  prefix?: string | null | undefined
  /** The text at the end. */
  suffix?: string | null | undefined
}

/** The parts of a File's path, and its size. Assigning a part changes `path`, in memory only. */
export interface PathMembers {
  /** The file name with its extension, such as `index.min.js`. */
  get basename(): string | undefined
  set basename(basename: string)
  /** The file name without its extension, such as `index.min`. */
  get stem(): string | undefined
  set stem(stem: string)
  /** The extension with its dot, such as `.js`. */
  get extname(): string | undefined
  set extname(extname: string | undefined)
  /** The directory part of `path`. A leading `./` is kept. */
  get dirname(): string | undefined
  set dirname(dirname: string | undefined)
  /** `bytes` in a human-readable form, such as `1.0kB`. */
  readonly size: string
}

/** @internal */
export interface Fields extends PathMembers {
  cwd: string
  path: string
  readonly absolutePath: string
  history: string[]
  root: string | undefined
  value: string | Uint8Array | undefined
  data: FileData<any>
  messages: VFileMessage[]
  dry: boolean
  stored: boolean
  map: SourceMap | null | undefined
  min: Minified | null | undefined
  message(reason: string, options: MessageOptions): VFileMessage
}
