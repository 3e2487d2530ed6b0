// The public state of a File. Its helpers know this much of it, and never the class.

import type { Stats } from 'node:fs'
import type { Data, Map as VFileMap } from 'vfile' with { 'resolution-mode': 'import' }
import type { Options as MessageOptions, VFileMessage } from 'vfile-message' with {
  'resolution-mode': 'import',
}

import type { ReadFields } from '../options/generated.js'
import type { AnyMatter, Schema } from '../options/values.js'

/** Both count from 1, columns in UTF-16 code units as in vfile. */
export interface Point {
  line: number
  column: number
}

export type SourceMap = VFileMap

/** The encoding that a byte-order mark declares. */
export type Bom = 'utf8' | 'utf16le' | 'utf16be' | 'utf32le' | 'utf32be'

/** What is known about a file besides its contents. Plugins add their own keys. */
export type FileData<Matter = AnyMatter> = Data & {
  /**
   * The front matter; `{}` where there is none. If it is invalid, reading this throws
   * `ERR_INVALID_MATTER` until something is assigned to it.
   */
  matter: Matter
  /** Filled in with the `fsStats` option; otherwise `{}` on a file that was found. */
  stat: Stats
  /** With the `hash` option: the hex digest of the bytes on disk. */
  hash?: string
}

/** A minified form, which is written beside the file. */
export interface Minified {
  /** Goes to `STEM.min.EXT`. */
  code?: string | Uint8Array | null | undefined
  /** A source map, as an object or as JSON. It goes to `STEM.min.EXT.map`. */
  map?: any
}

/** The fields of a new File. Any other key is copied onto it. */
export interface FileOptions {
  [key: string]: unknown
  /** The contents. */
  value?: string | Uint8Array | null | undefined
  /** The path. `basename`, `stem`, `extname` and `dirname` are applied after it, in that order. */
  path?: string | URL | null | undefined
  /** The directory that a relative path starts from. */
  cwd?: string | null | undefined
  /** Writing and removing do nothing. */
  dry?: boolean | null | undefined
  /** Cut the front matter from `value`. */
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

/** What `splitMatter()` returns. */
export interface MatterParts {
  /** The language of the front matter, or `undefined` if the file has none. */
  language: 'yaml' | 'toml' | 'json' | undefined
  /** The lines between the delimiters as they were read, even if they are invalid. Bare JSON has its braces. */
  raw: string
  /** The current `value` as text, without the front matter. */
  body: string
}

/** Text to put before or after a part, or to expect there. */
export interface Affixes {
  prefix?: string | null | undefined
  suffix?: string | null | undefined
}

/** The members of `File` that are defined in Rust. */
export interface PathMembers {
  /** The name with its extension: `index.min.js`. */
  get basename(): string | undefined
  set basename(basename: string)
  /** The name without its extension: `index.min`. */
  get stem(): string | undefined
  set stem(stem: string)
  /** The extension with its dot: `.js`. */
  get extname(): string | undefined
  set extname(extname: string | undefined)
  /** The directory. A leading `./` is kept as it is given. */
  get dirname(): string | undefined
  set dirname(dirname: string | undefined)
  /** `bytes` for people, such as `1.0kB`. */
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
