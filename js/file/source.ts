// What a File knows about the file that it came from. None of it is visible on the object.

import type { Location } from '../addon.js'
import { typeError } from '../arguments.js'
import { native } from '../native.js'
import { checkReadOptions } from '../options/generated.js'
import type { Bom, Fields } from './fields.js'
import type { Journal } from './journal.js'

/** What the Files of one run share. */
export interface Context {
  readonly cwd: string
  readonly givenCwd: string
  readonly read: ReturnType<typeof checkReadOptions>
  /** Begun with the first change. */
  journal: Journal | undefined
}

export const DEFAULT_READ = checkReadOptions({})

export class Source {
  encoding: string | undefined = undefined
  bom: Bom | undefined = undefined
  /** Decoding lost bytes. */
  isLossy = false
  /** The user assigned `encoding` or `bom`. */
  isChosen = false

  /** `path` is undefined for a File that was neither found nor read. */
  constructor(
    readonly context: Context | undefined,
    public cwd: string,
    public path: string | undefined,
    readonly realPath: Buffer | undefined,
  ) {}

  get location(): Location | undefined {
    return this.path === undefined ? undefined : { cwd: this.cwd, path: this.path, realPath: this.realPath }
  }

  /** Where the File is now. */
  targetOf({ cwd, path }: Fields): Location {
    if (typeof path !== 'string') throw typeError('The file has no `path`')
    if (typeof cwd !== 'string') throw typeError("The file's `cwd` must be a string")
    return { cwd, path, realPath: this.realPath }
  }

  /** The same for all Files at one path. Names that are not UTF-8 can look alike. */
  keyOf(file: Fields): string {
    return this.realPath ? native.pathOnDisk(this.targetOf(file)).toString('latin1') : file.absolutePath
  }

  clone(): Source {
    return Object.assign(new Source(this.context, this.cwd, this.path, this.realPath), this)
  }
}
