// The one owner of all that a File knows about the file that it came from. None of it is visible on the File.
//
// Rust keeps nothing between calls: `describe` gives an operation a copy of this state, and `learn`
// takes in what the operation has changed.

import { typeError } from '../arguments.js'
import type { Details, Location, MatterRecord as NativeRecord, OnDisk } from '../native/addon.js'
import { native } from '../native/index.js'
import { checkChoice, checkEncoding } from '../options/checks.js'
import type { Writer } from '../run/journal.js'
import type { CallOfBuild, Context } from './context.js'
import { DIGEST, type Entries, KEEPS_VALUE, ROOT } from './entries.js'
import type { Bom, Fields } from './fields.js'
import { MatterRecord, MAY_HAVE_MATTER } from './matter/record.js'

const BOMS = native.bomNames() as Bom[]

/** What an operation needs besides the state of its File. */
export interface Request extends Pick<Details, 'options' | 'sidecars' | 'record' | 'spared' | 'roots'> {
  action: Operation[0]
  body?: Operation[3]
}

/** The arguments of `native.perform` that say what to do. */
export type Operation =
  Parameters<typeof native.perform> extends [unknown, unknown, unknown, ...infer Rest] ? Rest : never

let lastId = 0

export class Source {
  /** Tells Rust which operations belong to one File, and so must not overlap. */
  id = ++lastId
  /** The root that the file was found under, or has been moved under. */
  root: string | undefined = undefined
  /** Its index among the files of its call, until it is moved. */
  place: number | undefined = undefined
  /** The absolute path, where it is not UTF-8. */
  realPath: Buffer | undefined = undefined

  record: MatterRecord
  /** It is kept only where a write may have to compare with it. */
  valueAsRead: string | Uint8Array | undefined = undefined
  encoding: string | undefined
  bom: Bom | undefined = undefined
  mode: number | undefined = undefined
  /** For a JSON file of a report: the content that was reported. */
  reportedJson: string | Uint8Array | undefined = undefined
  /** Only the front matter has been read. */
  lacksBody = false
  /** Decoding has lost bytes. */
  isLossy = false
  /** The user has assigned `encoding` or `bom`. */
  isChosen = false

  /** Of the bytes that the File last read or wrote there; 0 if it never read any. */
  digest = 0
  /** The length and the hash of what it has appended since. */
  appended: number[] | undefined = undefined
  /** The front matter that it has last written there, if its value is stripped or it lacks its body. */
  writtenHead: string | undefined = undefined
  /** The `data.matter` of that write, as `describe` gives it, while it lacks its body. */
  writtenData: string | undefined = undefined
  /** Where it was last written or moved to. A new object each time. */
  lastWritten: Location | undefined = undefined

  /** The call of a build that the File, or its original, was given to. */
  call: CallOfBuild | undefined = undefined
  /** The File was made from a clone or spread of a found one, and so has lost track of its source. */
  isClone = false
  /** It stands for a file that is no longer found, and serves only to reach what was made from that. */
  isRemoved = false
  hasCopy = false
  /** For a copy: its original, where that had last been written, and its own number of paths, all as of then. */
  copyOf: { source: Source; lastWritten: Location | undefined; history: number } | undefined = undefined
  readonly writer: Writer
  /** A `cwd` that was assigned, and what that resolved to then. */
  otherCwd: [given: string, resolved: string] | undefined = undefined

  /** `path` starts from the context's `cwd`. It is undefined for a File that was neither found nor read. */
  constructor(
    readonly context: Context,
    public path: string | undefined,
  ) {
    this.record = new MatterRecord(context.read.matter ? 'unread' : 'skipped')
    this.encoding = context.read.encoding
    this.writer = { foundAt: path }
  }

  /** For a file that a call found. `value` is what it was read as. */
  static of(entries: Entries, index: number, value: Source['valueAsRead']): Source {
    const source = new Source(entries.context, entries.paths[index])
    source.root = entries.roots[entries.get(index, ROOT)]
    source.place = entries.first + index
    source.realPath = entries.extras?.get(index)?.realPath
    if (entries.get(index, DIGEST) !== 0) source.noteRead(entries, index, value, entries.context.read)
    else if (entries.get(index, 0) & native.LACKS_BODY) {
      source.record = MatterRecord.of(entries, index, { ...entries.context.read, stripMatter: false })
      source.lacksBody = true
    }
    return source
  }

  noteRead(entries: Entries, index: number, value: Source['valueAsRead'], options: Context['read']): void {
    const flags = entries.get(index, 0)
    if (options.matter) this.record = MatterRecord.of(entries, index, options)
    this.digest = entries.get(index, DIGEST)
    this.lacksBody = false
    this.mode = flags >> native.MODE_SHIFT
    this.valueAsRead = flags & KEEPS_VALUE ? value : undefined
    if (this.isChosen) return
    this.bom = flags & native.BOM_BITS ? BOMS[(flags & native.BOM_BITS) - 1] : undefined
    this.encoding = options.encoding && (this.bom ?? options.encoding)
    this.isLossy = (flags & native.IS_LOSSY) !== 0
  }

  chooseEncoding(given: unknown): void {
    const encoding = checkEncoding('encoding', given)
    if (this.bom !== (encoding ?? 'utf8')) this.bom = undefined
    Object.assign(this, { encoding, isChosen: true })
  }

  chooseBom(given: unknown): void {
    const bom = checkChoice('bom', given, BOMS)
    Object.assign(this, { bom, encoding: bom ?? this.encoding, isChosen: true })
  }

  /** For `new File(file)`, whose history has this length. */
  copy(history: number): Source {
    const copy = new Source(this.context, this.path)
    const copyOf = { source: this, lastWritten: this.lastWritten, history }
    Object.assign(copy, this, { id: copy.id, lastWritten: undefined, hasCopy: false, copyOf })
    this.hasCopy = true
    return copy
  }

  /** Where the file was found. */
  get location(): Location | undefined {
    const { path, realPath } = this
    return path === undefined ? undefined : { cwd: this.context.cwd, path, realPath }
  }

  cwdOf({ cwd }: Fields): string {
    if (cwd === this.context.givenCwd) return this.context.cwd
    if (typeof cwd !== 'string') throw typeError("The file's `cwd` must be a string")
    if (this.otherCwd?.[0] !== cwd) this.otherCwd = [cwd, native.absolutePath(cwd, '.')]
    return this.otherCwd[1]
  }

  /** Where the File is now. */
  targetOf(file: Fields): Location {
    const { path } = file
    if (typeof path !== 'string') throw typeError('The file has no `path`; assign one first')
    return { cwd: this.cwdOf(file), path, realPath: this.realPath }
  }

  /** The record, for a write of `body`. */
  describeRecord(body: unknown): NativeRecord {
    const { record, valueAsRead } = this
    const described = record.toNative()
    if (!record.head) described.encoding = this.encoding
    // Converting the value as read costs as much as the body, and most rendered pages do not need it.
    const isPlainBody =
      record.isStripped &&
      record.encoding === 'utf8' &&
      typeof body === 'string' &&
      !MAY_HAVE_MATTER.test(body)
    if (body !== valueAsRead && !isPlainBody) described.value = valueAsRead?.length === 0 ? '' : valueAsRead
    return described
  }

  /** An operation of `file` on the file at `location`. Only what differs from the usual crosses. */
  describe(file: Fields | undefined, { cwd, path, realPath }: Location, request: Request): Operation {
    const { action, body, options, sidecars, record, spared, roots } = request
    const { id, context, digest, appended, writtenHead, encoding, bom, mode } = this
    const flags =
      (mode === undefined ? 0 : mode | native.SOURCE_HAS_MODE) |
      (this.isLossy ? native.SOURCE_IS_LOSSY : 0) |
      (this.isChosen ? native.SOURCE_IS_CHOSEN : 0) |
      (this.isClone ? native.SOURCE_IS_CLONE : 0) |
      (this.lacksBody ? native.SOURCE_LACKS_BODY : 0) |
      (this.hasCopy ? native.SOURCE_HAS_COPY : 0) |
      (context.tracker ? native.SOURCE_IS_TRACKED : 0) |
      (path === file?.history[0] ? native.SOURCE_HAS_FIRST_PATH : 0) |
      (body !== undefined && body === this.valueAsRead ? native.SOURCE_IS_UNTOUCHED : 0)
    const isIllFormed = typeof body === 'string' && !body.isWellFormed()
    const foundIn = cwd === context.cwd ? undefined : context.cwd
    const isUsual =
      !(
        options?.length ||
        isIllFormed ||
        sidecars ||
        record ||
        spared ||
        roots ||
        foundIn ||
        realPath ||
        appended ||
        bom
      ) && writtenHead === undefined
    const details = isUsual
      ? undefined
      : {
          options,
          isIllFormed,
          sidecars,
          record,
          spared,
          roots,
          foundIn,
          realPath,
          appended,
          writtenHead,
          bom,
        }
    const address = this.call?.address
    return [
      action,
      cwd,
      path,
      body,
      id,
      this.path,
      digest,
      encoding,
      flags,
      details,
      address?.[0],
      address?.[1],
    ]
  }

  /** Takes in what an operation has changed. `location` is where it has read or moved the file. */
  learn({ digest, appended, head, realPath }: OnDisk, location: Location | undefined): void {
    Object.assign(this, { digest, appended, writtenHead: head })
    if (!location) return
    const { cwd, path } = location
    this.path = cwd === this.context.cwd ? path : native.absolutePath(cwd, path)
    this.realPath = realPath
    this.place = undefined
  }
}
