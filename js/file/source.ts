// What a File knows about the file that it came from. None of it is visible on the object.

import type { Details, Known, Location, Operation } from '../addon.js'
import { typeError } from '../arguments.js'
import { native } from '../native.js'
import type { checkReadOptions } from '../options/generated.js'
import type { Bom, Fields } from './fields.js'
import type { Journal, Writer } from './journal.js'
import type { Block } from './matter/block.js'

/** What the Files of one run share. A File that no run found has its own, without a journal. */
export interface Context {
  /** `givenCwd`, resolved once, so that `process.chdir` moves no File. */
  readonly cwd: string
  readonly givenCwd: string
  readonly read: ReturnType<typeof checkReadOptions>
  readonly journal: Journal | undefined
  readonly tracker?: Tracker | undefined
}

/** A report of changes, which wants to know what its Files hold. Paths are as it lists them. */
export interface Tracker {
  /** The digest is 0 for a file that could not be had, and undefined for one that was not read. */
  noteRead(path: string, digest: number | undefined): void
  /** Returns what to call when the change is over, with the digest of what it wrote back, if anything. */
  noteChanging(path: string): (written: number | undefined) => void
}

export type Request = Pick<Operation, 'body'> & Pick<Details, 'options' | 'sidecars' | 'block' | 'spared'>

let lastId = 0

/** What only Files that are copied or go to the disk need. */
class Activity {
  readonly id = ++lastId
  /** The length and the hash of what it has appended to its source. */
  appended: number[] | undefined
  /** A `cwd` that was assigned, and what that was then. */
  otherCwd: [given: string, resolved: string] | undefined
  /** Where it was last written or moved to. A new object each time. */
  lastWritten: Location | undefined
  /** For a copy: the File that it came from, where that had last been written, and its own path, all as of then. */
  copyOf: { activity: Activity; lastWritten: Location | undefined; history: number } | undefined

  hasCopy = false

  constructor(readonly writer: Writer) {}
}

export class Source {
  encoding: string | undefined = undefined
  bom: Bom | undefined = undefined
  /** Decoding lost bytes. */
  isLossy = false
  /** The user assigned `encoding` or `bom`. */
  isChosen = false
  /** The File was made from a clone or spread of a found one, and so has lost track of its source. */
  isClone = false
  /** It stands for a file that is no longer found, and serves only to reach what was made from that. */
  isRemoved = false
  /** Of the bytes that it last read or wrote there; 0 if it never read any. */
  digest = 0
  mode: number | undefined = undefined
  /** The value as it was read. It is kept only where a copy needs a mode of its own. */
  valueAsRead: unknown = undefined
  /** Undefined unless its front matter was looked for. */
  block: Block | undefined = undefined
  #activity: Activity | undefined

  /** `path` starts from the context's `cwd`. It is undefined for a File that was neither found nor read. */
  constructor(
    readonly context: Context,
    public path: string | undefined,
    public realPath: Buffer | undefined,
  ) {}

  get activity(): Activity {
    return (this.#activity ??= new Activity({ foundAt: this.path }))
  }

  get location(): Location | undefined {
    const { path, realPath } = this
    return path === undefined ? undefined : { cwd: this.context.cwd, path, realPath }
  }

  cwdOf({ cwd }: Fields): string {
    if (cwd === this.context.givenCwd) return this.context.cwd
    if (typeof cwd !== 'string') throw typeError("The file's `cwd` must be a string")
    const { activity } = this
    if (activity.otherCwd?.[0] !== cwd) activity.otherCwd = [cwd, native.absolutePath(cwd, '.')]
    return activity.otherCwd[1]
  }

  /** Where the File is now. */
  targetOf(file: Fields): Location {
    const { path } = file
    if (typeof path !== 'string') throw typeError('The file has no `path`')
    return { cwd: this.cwdOf(file), path, realPath: this.realPath }
  }

  /** Takes in what an operation has found out. `location` is where it read or moved the file. */
  learn(known: Known, location: Location | undefined): void {
    this.digest = known.digest
    this.activity.appended = known.appended
    if (!location) return
    const { cwd, path } = location
    this.path = cwd === this.context.cwd ? path : native.absolutePath(cwd, path)
    this.realPath = known.realPath
  }

  /** For `new File(file)`, whose history has this length. */
  copy(history: number): Source {
    const { activity } = this
    activity.hasCopy = true
    const copy = Object.assign(new Source(this.context, this.path, this.realPath), this)
    copy.#activity = Object.assign(new Activity(activity.writer), {
      appended: activity.appended,
      otherCwd: activity.otherCwd,
      copyOf: { activity, lastWritten: activity.lastWritten, history },
    })
    return copy
  }

  /** An operation of its File, on the file at `location`. */
  operation(action: Operation['action'], { cwd, path, realPath }: Location, request: Request): Operation {
    const { body, options, sidecars, block, spared } = request
    const { context, digest, encoding, bom, mode } = this
    const { id, appended } = this.activity
    const flags =
      (mode === undefined ? 0 : mode | native.SOURCE_HAS_MODE) |
      (this.isLossy ? native.SOURCE_IS_LOSSY : 0) |
      (this.isChosen ? native.SOURCE_IS_CHOSEN : 0) |
      (this.isClone ? native.SOURCE_IS_CLONE : 0) |
      (context.tracker ? native.SOURCE_IS_TRACKED : 0) |
      (body !== undefined && body === this.valueAsRead ? native.SOURCE_IS_UNTOUCHED : 0)
    const isIllFormed = typeof body === 'string' && !body.isWellFormed()
    const foundIn = cwd === context.cwd ? undefined : context.cwd
    const details =
      options?.length || isIllFormed || sidecars || block || spared || foundIn || realPath || appended || bom
        ? { options, isIllFormed, sidecars, block, spared, foundIn, realPath, appended, bom }
        : undefined
    return { action, cwd, path, body, id, foundAt: this.path, digest, encoding, flags, details }
  }
}
