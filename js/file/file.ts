// The class `File`. Its fields and paths are here; the work of its methods is loaded late, from methods.ts.

import type { createReadStream, createWriteStream, ReadStream, WriteStream } from 'node:fs'
import type { Data, VFile } from 'vfile' with { 'resolution-mode': 'import' }
import type { Options as MessageOptions, VFileMessage } from 'vfile-message' with {
  'resolution-mode': 'import',
}
import { checkContent, checkString, isNil, typeError } from '../arguments.js'
import { native } from '../native/index.js'
import { checkEncoding, checkPath } from '../options/checks.js'
import type { MoveOptions, RemoveOptions, WriteOptions } from '../options/generated.js'
import type { AnyMatter, Encoding, PlainBuffer } from '../options/values.js'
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
  ReporterOptions,
  SourceMap,
  StringifyOptions,
} from './fields.js'
import { History } from './history.js'
import type { CheckOf } from './is.js'
import { methods } from './load-methods.js'
import type { RenamesOf } from './rename.js'
import type { Source } from './source.js'

/**
 * Where a message points: a point, a position, a syntax tree node or vfile-message's options. A string in
 * this place is the message's origin.
 */
export type MessagePlace =
  | MessageOptions
  | MessageOptions['place']
  | { type: string }
  | string
  | null
  | undefined

/**
 * What `file.rename()` accepts: an extension such as `.html`, a basename, a function that changes the file,
 * an object with new values or affixes for parts of the path, or an array of these.
 */
export type Renames = RenamesOf<File>

/**
 * What `file.is()` accepts: a basename, a stem, an extension, a glob or RegExp for the path, a function, an
 * object of fields that must all match, or an array of these, of which one must match.
 */
export type Check = CheckOf<File>

/**
 * The return type of a method without a result. It is `any` so that an override can return `void`, and a
 * caller can expect `undefined`.
 */
export type Nothing = any

/** @internal Also for a Proxy of a File. */
export let sourceOf: (file: object) => Source

/* oxlint-disable no-unsafe-declaration-merging, no-unused-vars -- only an interface can give a field two types */

export interface File<
  Value extends string | Uint8Array | undefined = string | Uint8Array,
  Matter = AnyMatter,
  Loaded = Value,
> extends PathMembers {
  /** The front matter in `matter`, the stats in `stat`, and whatever plugins store. */
  get data(): FileData<Matter>
  set data(data: Data)
  /**
   * The content. It is a string if the file was read with an `encoding`, and a Buffer otherwise. With
   * `read: false` or `read: 'matter'`, it is undefined until you call `read()`.
   */
  get value(): Value
  set value(value: string | Uint8Array)
}

/**
 * A file in memory: its path, content, front matter and messages, with methods that read and write it. It is
 * compatible with vfile, so unified processors accept it.
 *
 * @example
 * const file = new File({ path: 'notes/a.md', value: '---\ntitle: Hello\n---\nText\n' })
 * file.stem // => 'a'
 * file.data.matter // => { title: 'Hello' }
 * await file.write()
 */
export class File<
  Value extends string | Uint8Array | undefined = string | Uint8Array,
  Matter = AnyMatter,
  Loaded = Value,
> {
  /** The directory that a relative `path` is resolved against. */
  declare cwd: string
  /** Every path that the file has had. The last is the current one. */
  declare history: string[]
  /** The warnings and errors about this file. */
  declare messages: VFileMessage[]
  /** While this is true, the methods that write, move or remove do nothing. */
  declare dry: boolean
  /** The directory that `relative` starts from. For a file that was found, the default is the glob base. */
  declare root: string | undefined
  /** A source map, which `write()` saves as `PATH.map`. */
  declare map: SourceMap | null | undefined
  /** A minified version, which `write()` saves beside the file. */
  declare min: Minified | null | undefined
  /** The output of a unified processor, if that is not text. */
  declare result: unknown
  /** True after `write()`, and false after `remove()`. */
  declare stored: boolean

  /** For a found file, the entries of its batch until something asks for its source. */
  #source!: Source | Entries
  #index = 0
  #valueAsRead: string | Uint8Array | undefined

  /**
   * Creates a File in memory. A string or Uint8Array is its content, a URL is its path, and an object or
   * another file supplies its fields. `options` say how the content's front matter is read.
   */
  constructor(
    input?: string | Uint8Array | URL | FileOptions | VFile | File<undefined, unknown, unknown> | null,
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

  /** The current path. Assigning a different one adds it to `history`, and changes nothing on disk. */
  get path(): string {
    return this.history[this.history.length - 1]!
  }

  set path(given: string | URL) {
    const path = checkPath('path', given)
    if (!path) throw new Error('`path` cannot be empty')
    if (path !== this.path) this.history.push(path)
  }

  /** `path`, resolved against `cwd`. */
  get absolutePath(): string {
    const { path } = this
    return path && native.absolutePath(sourceOf(this).cwdOf(this), checkString('path', path))
  }

  /** `path`, relative to `root`. */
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

  /**
   * Changes `path` to `dir` joined with `relative`, and makes `dir` the new `root`. Nothing changes on disk.
   * It throws if `path` is outside `root`.
   *
   * @example
   * const [file] = readGlobSync('src/**')
   * file.path // => 'src/blog/first.md'
   * file.rebase('dist')
   * file.path // => 'dist/blog/first.md'
   */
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

  /** The length of `value` in bytes. A string is counted as UTF-8. It is 0 while `dry` is true. */
  get bytes(): number {
    return this.dry || isNil(this.value) ? 0 : Buffer.byteLength(this.value)
  }

  /**
   * The encoding that `value` was decoded from. Assign it to choose the encoding that a string is written in.
   * That also permits a write after invalid bytes were replaced with U+FFFD.
   */
  get encoding(): Encoding | undefined {
    return sourceOf(this).encoding
  }

  set encoding(given: Encoding | null | undefined) {
    sourceOf(this).chooseEncoding(given)
  }

  /** The byte order mark that the file had. Assign it to write a string with that BOM and its encoding. */
  get bom(): Bom | undefined {
    return sourceOf(this).bom
  }

  set bom(given: Bom | null | undefined) {
    sourceOf(this).chooseBom(given)
  }

  /**
   * Returns `value` as text. Bytes are decoded by their BOM if they have one, and otherwise by `encoding`,
   * which defaults to UTF-8. The BOM is removed.
   */
  toString(encoding?: Encoding | null): string {
    const { value } = this
    if (isNil(value) || typeof value === 'string') return (value as string | undefined) ?? ''
    const bytes = checkContent('value', value, this.path) as Uint8Array
    return native.decode(bytes, checkEncoding('encoding', encoding || 'utf8')!, this.path ?? '')
  }

  /**
   * Returns the text that `write({ matter: true })` would write: `data.matter` as front matter, and the body.
   */
  stringify(options?: StringifyOptions | null): string {
    return methods().stringify(this, sourceOf(this), options)
  }

  /** Returns the language and the raw text of the front matter as it was read, and the current body without it. */
  splitMatter(): MatterParts {
    return methods().splitMatter(this, sourceOf(this))
  }

  /** Returns the position at which the body starts, in the file as it was read. */
  locate(): Point
  /**
   * Returns the position of a key or an item of the front matter, or `undefined` if there is none. An array
   * such as `['tags', 2]` names a nested one.
   *
   * @example
   * const [file] = readGlobSync('src/index.md')
   * file.locate('title') // => { line: 2, column: 1 }
   */
  locate(key: string | number | readonly (string | number)[]): Point | undefined
  locate(key?: string | number | readonly (string | number)[]): Point | undefined {
    return methods().locate(sourceOf(this).record, key)
  }

  /**
   * Tests the file by its name, its path or its fields.
   *
   * @example
   * const file = new File({ path: 'src/_draft.md' })
   * file.is('.md') // => true
   * file.is('src/*.js') // => false
   * file.is({ stem: { prefix: '_' } }) // => true
   */
  is(check?: Check): boolean {
    return methods().is(this as unknown as File, check)
  }

  /**
   * Changes parts of `path`, in memory only. Call `write()` or `move()` to change the disk. If it throws, the
   * path stays as it was.
   *
   * @example
   * const file = new File({ path: 'src/index.md' })
   * file.rename('.html')
   * file.rename({ dirname: 'dist', stem: { suffix: '.en' } })
   * file.path // => 'dist/index.en.html'
   */
  rename(renames?: Renames): Nothing {
    methods().rename(this as unknown as File, renames)
  }

  /**
   * Adds a warning to `messages`, and returns it. `origin` is `source:ruleId` or `ruleId`.
   *
   * @example
   * const [file] = readGlobSync('src/index.md')
   * file.message('The title is too short', file.locate('title'), 'my-lint:title')
   * console.log(file.reporter())
   */
  message(reason: string | Error | VFileMessage, place?: MessagePlace, origin?: string | null): VFileMessage {
    return methods().addMessage(this, [reason, place, origin], false)
  }

  /** Adds an informational message to `messages`, and returns it. */
  info(reason: string | Error | VFileMessage, place?: MessagePlace, origin?: string | null): VFileMessage {
    return methods().addMessage(this, [reason, place, origin], undefined)
  }

  /** Adds a fatal message to `messages`, and throws it. */
  fail(reason: string | Error | VFileMessage, place?: MessagePlace, origin?: string | null): never {
    throw methods().addMessage(this, [reason, place, origin], true)
  }

  /** Formats `messages` with vfile-reporter. Control characters are escaped. */
  reporter(options?: ReporterOptions | null): string {
    return methods().report(this, options)
  }

  /**
   * Reads `value` and the front matter from where the file was found, even if `path` has changed since. It
   * uses the `encoding` of the call that found the file, and resolves to `value`. After `read: 'matter'`, it keeps
   * your edits of `data.matter`.
   */
  read(): Promise<Loaded>
  /** Reads `value` as a Buffer, with the front matter, and resolves to `value`. */
  read(encoding: null): Promise<PlainBuffer>
  /** Reads `value` as text, with the front matter, and resolves to `value`. */
  read(encoding: Encoding): Promise<string>
  async read(encoding?: Encoding | null): Promise<unknown> {
    return methods().read(this, sourceOf(this), encoding, false)
  }

  /** The synchronous version of `read`. */
  readSync(): Loaded
  /** The synchronous version of `read`. */
  readSync(encoding: null): PlainBuffer
  /** The synchronous version of `read`. */
  readSync(encoding: Encoding): string
  readSync(encoding?: Encoding | null): unknown {
    return methods().read(this, sourceOf(this), encoding, true)
  }

  /**
   * Writes `value` to `path`, with `map` and `min` beside it, and creates missing directories. A file that
   * was found but never read is copied. Changes to `data.matter` are written only with `matter: true`.
   *
   * The write is atomic by default, except that a hard-linked file, or one that cannot be replaced, is
   * written in place. A write that would lose characters fails with `ERR_LOSSY_WRITE`.
   *
   * @example
   * for await (const file of readGlob('src/*.md', { encoding: 'utf8', followSymbolicLinks: false })) {
   *   file.data.matter.draft = false
   *   await file.write({ matter: true, ifChanged: true })
   * }
   */
  write(options?: WriteOptions | null): Promise<Nothing> {
    try {
      return methods().writeAsync(this, sourceOf(this), options)
    } catch (error) {
      return Promise.reject(error)
    }
  }

  /** The synchronous version of `write`. */
  writeSync(options?: WriteOptions | null): Nothing {
    void methods().write(this, sourceOf(this), options, true)
  }

  /** Appends data to the file at `path`. It does not change `value`. */
  async append(data: string | Uint8Array): Promise<undefined> {
    return methods().append(this, sourceOf(this), data, false)
  }

  /** The synchronous version of `append`. */
  appendSync(data: string | Uint8Array): undefined {
    void methods().append(this, sourceOf(this), data, true)
  }

  /**
   * Moves the file on disk from where it was found to `path`, and creates missing directories. The file keeps
   * its content, permissions and times, so `value` is not written. If another file is at `path`, it fails
   * with `EEXIST` unless `overwrite` is set.
   *
   * @example
   * const [file] = readGlobSync('src/logo.png', { read: false })
   * file.rename({ stem: 'icon' })
   * await file.move()
   * globSync('src/*.png') // => ['src/icon.png']
   */
  async move(options?: MoveOptions | null): Promise<undefined> {
    return methods().move(this, sourceOf(this), options, false)
  }

  /** The synchronous version of `move`. */
  moveSync(options?: MoveOptions | null): undefined {
    void methods().move(this, sourceOf(this), options, true)
  }

  /** Deletes the file at `path`. If `map` or `min` is set, it deletes their files too. */
  async remove(options?: RemoveOptions | null): Promise<Nothing> {
    return methods().remove(this, sourceOf(this), options, false)
  }

  /** The synchronous version of `remove`. */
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

  /**
   * Returns an `fs.ReadStream` of the file where it was found. Use it for files that are too large for
   * memory.
   */
  createReadStream(options?: Parameters<typeof createReadStream>[1]): ReadStream {
    return methods().readStream(this, sourceOf(this), options)
  }

  /** Creates the parent directories of `path`, and returns an `fs.WriteStream` to it. It is not atomic. */
  createWriteStream(options?: Parameters<typeof createWriteStream>[1]): WriteStream {
    return methods().writeStream(this, sourceOf(this), options)
  }

  /** Loads the file with `require` from where it was found, and returns its exports. */
  require(): any {
    return methods().requireModule(this, sourceOf(this))
  }

  /** Loads the file with `import()` from where it was found. The data of a JSON file is in `default`. */
  async import(): Promise<any> {
    return methods().importModule(this, sourceOf(this))
  }

  /**
   * Loads a `.js`, `.cjs`, `.mjs`, `.json` or `.node` file as a module, and reads any other with `read()`.
   */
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
