// The class `File`. Its fields and paths are here; the work of its methods is loaded late, from methods.ts.

import type { createReadStream, createWriteStream, ReadStream, WriteStream } from 'node:fs'
import type { Data, VFile } from 'vfile' with { 'resolution-mode': 'import' }
import type { Options as MessageOptions, VFileMessage } from 'vfile-message' with {
  'resolution-mode': 'import',
}
import type { Options as VFileReporterOptions } from 'vfile-reporter' with { 'resolution-mode': 'import' }
import { checkString, isBytes, isNil, typeError, wrongType } from '../arguments.js'
import { native } from '../native/index.js'
import { checkEncoding, checkPath } from '../options/checks.js'
import type { MoveOptions, RemoveOptions, WriteOptions } from '../options/generated.js'
import type { AnyMatter, Encoding } from '../options/values.js'
import { Entries } from './entries.js'
import type {
  Bom,
  FileData,
  FileOptions,
  MatterOptions,
  MatterParts,
  Minified,
  PathMembers,
  Point,
  SourceMap,
  StringifyOptions,
} from './fields.js'
import { History } from './history.js'
import type { CheckOf } from './is.js'
import { methods } from './load-methods.js'
import type { RenamesOf } from './rename.js'
import type { Source } from './source.js'

/** Where a message points: a point, a position, a node, options, or else the origin. */
export type MessagePlace =
  | MessageOptions
  | MessageOptions['place']
  | { type: string }
  | string
  | null
  | undefined

/**
 * An extension (`.html`), a basename, a function that changes the file, new values or affixes for
 * parts of the path, or a list of those.
 */
export type Renames = RenamesOf<File>

/**
 * A basename, stem or extension, a glob or RegExp for the path, a function, fields that must all
 * hold, or a list of which any may.
 */
export type Check = CheckOf<File>

/** There is no result. The type lets an override return `void`, and a caller expect `undefined`. */
export type Nothing = any

/** @internal Also for a Proxy of a File. */
export let sourceOf: (file: object) => Source

/* oxlint-disable no-unsafe-declaration-merging, no-unused-vars -- only an interface can give a field two types */

export interface File<
  Value extends string | Uint8Array = string | Uint8Array,
  Matter = AnyMatter,
> extends PathMembers {
  /** Front matter, stats, and whatever plugins keep. */
  get data(): FileData<Matter>
  set data(data: Data)
  /** The contents: a string with an `encoding`, else a Buffer. With `read: false`, undefined until `read()`. */
  get value(): Value
  set value(value: string | Uint8Array)
}

/** A file in memory. It is a vfile, so unified's processors take it, and it can read and write itself. */
export class File<Value extends string | Uint8Array = string | Uint8Array, Matter = AnyMatter> {
  /** The directory that a relative `path` starts from. */
  declare cwd: string
  /** Each path that it has had, the current one last. */
  declare history: string[]
  /** Its warnings and errors. */
  declare messages: VFileMessage[]
  /** While true, writing and removing do nothing. */
  declare dry: boolean
  /** The directory that `relative` starts from. */
  declare root: string | undefined
  /** A source map, which is written to `PATH.map`. */
  declare map: SourceMap | null | undefined
  /** A minified form, which is written beside the file. */
  declare min: Minified | null | undefined
  /** What a unified processor made, where that is not text. */
  declare result: unknown
  /** True after `write`, false after `remove`. */
  declare stored: boolean

  /** For a found file, the entries of its batch until something asks for its source. */
  #source!: Source | Entries
  #index = 0
  #valueAsRead: string | Uint8Array | undefined

  /** A string or Uint8Array is the content, a URL the path, and an object or another file the fields. */
  constructor(
    input?: string | Uint8Array | URL | FileOptions | VFile | null,
    options?: MatterOptions<Matter> | null,
  )
  /** @internal For a file that a run found. The run adds its value. */
  constructor(
    entries: Entries,
    index: number,
    root: string,
    matter: unknown,
    valueAsRead: string | Uint8Array | undefined,
  )
  constructor(
    input?: unknown,
    second?: number | MatterOptions | null,
    root?: string,
    matter?: unknown,
    valueAsRead?: string | Uint8Array,
  ) {
    if (input instanceof Entries) {
      const { givenCwd, read } = input.context
      this.#source = input
      this.#index = second as number
      this.#valueAsRead = valueAsRead
      this.cwd = givenCwd
      this.data = { stat: {}, matter } as Data
      this.history = new History([input.paths[second as number]!], this) as object as string[]
      this.messages = []
      this.dry = read.dry
      this.root = root
    } else {
      const isCopy = isFile(input)
      const original = isCopy ? input : typeof input === 'object' && input && History.fileBehind(input)
      methods().construct(
        this,
        input,
        second as MatterOptions | undefined,
        { original: original ? sourceOf(original) : undefined, isCopy },
        (source) => (this.#source = source),
      )
    }
  }

  static {
    sourceOf = (standIn) => {
      const file = #source in standIn ? standIn : (History.fileBehind(standIn) as File | undefined)
      if (!file) throw typeError('`this` is not a File')
      if (file.#source instanceof Entries) {
        file.#source = methods().Source.of(file.#source, file.#index, file.#valueAsRead)
        file.#valueAsRead = undefined
      }
      return file.#source
    }
  }

  /** The current path. Setting it to another adds to `history`. */
  get path(): string {
    return this.history[this.history.length - 1]!
  }

  set path(given: string | URL) {
    const path = checkPath('path', given)
    if (!path) throw new Error('`path` cannot be empty')
    if (path !== this.path) this.history.push(path)
  }

  /** `path` resolved against `cwd`. */
  get absolutePath(): string {
    const { path } = this
    return path && native.absolutePath(sourceOf(this).cwdOf(this), checkString('path', path))
  }

  /** `path` from `root`. */
  get relative(): string {
    const { path, root } = this
    return (
      path &&
      native.relativePath(
        sourceOf(this).cwdOf(this),
        checkString('root', root ?? ''),
        checkString('path', path),
      )
    )
  }

  /** Moves to `dir/relative` and makes `dir` the root, keeping the directories below the old root. A path outside `root` is refused. */
  rebase(dir: string): undefined {
    checkString('dir', dir)
    const { relative } = this
    if (relative === undefined)
      throw Object.assign(new Error('Rebasing requires `path` to be set too'), {
        code: 'ERR_INVALID_ARG_VALUE',
      })
    const path = native.rebasedPath(dir, relative)
    this.root = dir || '.'
    this.path = path
  }

  /** The length of `value` in bytes, a string's as UTF-8; 0 while `dry`. */
  get bytes(): number {
    return this.dry || isNil(this.value) ? 0 : Buffer.byteLength(this.value)
  }

  /** How `value` was decoded. Assigning it chooses how a string is written, and accepts replaced bytes. */
  get encoding(): Encoding | undefined {
    return sourceOf(this).encoding
  }

  set encoding(given: Encoding | null | undefined) {
    sourceOf(this).chooseEncoding(given)
  }

  /** The byte-order mark that it was found with. Assigning one also chooses its encoding. */
  get bom(): Bom | undefined {
    return sourceOf(this).bom
  }

  set bom(given: Bom | null | undefined) {
    sourceOf(this).chooseBom(given)
  }

  /** `value` as text. Bytes are decoded as UTF-8 or by `encoding`, and a BOM is obeyed and dropped. */
  toString(encoding?: Encoding | null): string {
    const { value } = this
    if (isNil(value) || typeof value === 'string') return (value as string | undefined) ?? ''
    if (!isBytes(value)) throw wrongType('value', 'a string or a Uint8Array', value)
    return native.decode(value, checkEncoding('encoding', encoding || 'utf8')!, this.path ?? '')
  }

  /** The text that `write({ matter: true })` would write: `data.matter` as the front matter, then the body. */
  stringify(options?: StringifyOptions | null): string {
    return methods().stringify(this, sourceOf(this), options)
  }

  /** Returns the language and the raw text of the front matter as it was read, and the current body without it. */
  splitMatter(): MatterParts {
    return methods().splitMatter(this, sourceOf(this))
  }

  /** Where the body starts, in the file as it was read. */
  locate(): Point
  /** Where a key or an item of the front matter stands: `locate('title')`, `locate(['tags', 2])`. */
  locate(key: string | number | readonly (string | number)[]): Point | undefined
  locate(key?: string | number | readonly (string | number)[]): Point | undefined {
    return methods().locate(sourceOf(this).record, key)
  }

  /** Whether the file passes the check: `is('.md')`, `is('index')`, `is('src/*.md')`, `is({ stem: { prefix: '_' } })`. */
  is(check?: Check): boolean {
    return methods().is(this as unknown as File, check)
  }

  /** Changes the path in memory: `rename('.html')`, `rename({ dirname: 'dist' })`. A failure changes nothing. */
  rename(renames?: Renames): Nothing {
    methods().rename(this as unknown as File, renames)
  }

  /** Adds a warning. `origin` is `source:ruleId` or `ruleId`. */
  message(reason: string | Error | VFileMessage, place?: MessagePlace, origin?: string | null): VFileMessage {
    return methods().addMessage(this, [reason, place, origin], false)
  }

  /** Adds a message that is no problem. */
  info(reason: string | Error | VFileMessage, place?: MessagePlace, origin?: string | null): VFileMessage {
    return methods().addMessage(this, [reason, place, origin], undefined)
  }

  /** Adds a fatal message, and throws it. */
  fail(reason: string | Error | VFileMessage, place?: MessagePlace, origin?: string | null): never {
    throw methods().addMessage(this, [reason, place, origin], true)
  }

  /** Its messages as vfile-reporter lays them out, with control characters spelled out. */
  reporter(options?: VFileReporterOptions | null): string {
    return methods().report(this, options)
  }

  /** Loads `value` and the front matter from where the file was found, with the run's encoding. */
  read(): Promise<Value>
  /** Loads `value` as a Buffer, and the front matter. */
  read(encoding: null): Promise<Buffer>
  /** Loads `value` as text, and the front matter. */
  read(encoding: Encoding): Promise<string>
  async read(encoding?: Encoding | null): Promise<string | Uint8Array> {
    return methods().read(this, sourceOf(this), encoding, false)
  }

  /** As `read`, but it blocks. */
  readSync(): Value
  /** As `read`, but it blocks. */
  readSync(encoding: null): Buffer
  /** As `read`, but it blocks. */
  readSync(encoding: Encoding): string
  readSync(encoding?: Encoding | null): string | Uint8Array {
    return methods().read(this, sourceOf(this), encoding, true) as string | Uint8Array
  }

  /**
   * Writes `value`, `map` and `min` to `path`, atomically, creating the directories. A file that was
   * never read is copied. A write that would lose characters is refused with `ERR_LOSSY_WRITE`.
   */
  write(options?: WriteOptions | null): Promise<Nothing> {
    try {
      return methods().writeAsync(this, sourceOf(this), options)
    } catch (error) {
      return Promise.reject(error)
    }
  }

  /** As `write`, but it blocks. */
  writeSync(options?: WriteOptions | null): Nothing {
    void methods().write(this, sourceOf(this), options, true)
  }

  /** Appends to the file at `path`. `value` stays as it is. */
  async append(data: string | Uint8Array): Promise<undefined> {
    return methods().append(this, sourceOf(this), data, false)
  }

  /** As `append`, but it blocks. */
  appendSync(data: string | Uint8Array): undefined {
    void methods().append(this, sourceOf(this), data, true)
  }

  /**
   * Moves the file from where it was found to `path`, with its bytes, mode and times, creating the
   * directories. It does not write `value`. Another file at `path` is `EEXIST`, unless `overwrite` is set.
   */
  async move(options?: MoveOptions | null): Promise<undefined> {
    return methods().move(this, sourceOf(this), options, false)
  }

  /** As `move`, but it blocks. */
  moveSync(options?: MoveOptions | null): undefined {
    void methods().move(this, sourceOf(this), options, true)
  }

  /** Removes the file at `path`, and those of its `map` and `min` where it has them. */
  async remove(options?: RemoveOptions | null): Promise<Nothing> {
    return methods().remove(this, sourceOf(this), options, false)
  }

  /** As `remove`, but it blocks. */
  removeSync(options?: RemoveOptions | null): Nothing {
    void methods().remove(this, sourceOf(this), options, true)
  }

  /** Another name for `remove`. */
  delete(options?: RemoveOptions | null): Promise<Nothing> {
    return this.remove(options)
  }

  /** Another name for `removeSync`. */
  deleteSync(options?: RemoveOptions | null): Nothing {
    this.removeSync(options)
  }

  /** Node's stream of the bytes where the file was found, for files of any size. */
  createReadStream(options?: Parameters<typeof createReadStream>[1]): ReadStream {
    return methods().readStream(this, sourceOf(this), options)
  }

  /** Node's stream into `path`, whose directories are created. It is not atomic. */
  createWriteStream(options?: Parameters<typeof createWriteStream>[1]): WriteStream {
    return methods().writeStream(this, sourceOf(this), options)
  }

  /** Runs the file that was found with `require`, and returns its exports. */
  require(): any {
    return methods().requireModule(this, sourceOf(this))
  }

  /** Runs the file that was found with `import()`. JSON is under `default`. */
  async import(): Promise<any> {
    return methods().importModule(this, sourceOf(this))
  }

  /** Requires or imports the file, as fits it. What is no module is read. */
  async load(): Promise<any> {
    return methods().loadModule(this, sourceOf(this), () => this.read())
  }
}

/** @internal */
export function isFile(value: unknown): value is File {
  return value instanceof File
}

// This is `extends` without the call of `super()`, which would cost more than the rest of a File.
const NativeFile = native.defineFileClass()
Object.setPrototypeOf(File, NativeFile)
Object.setPrototypeOf(File.prototype, NativeFile.prototype)
