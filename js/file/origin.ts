// What a File remembers of where it came from. None of it is visible on the object.

import type { Changed, Location, ReadConfig } from '../native.js'
import type { Bom } from './types.js'

/** What the Files of one run share. */
export class Search {
  #changed: Set<number> | undefined
  #writers: Map<string, Origin> | undefined
  /** The paths that were removed, where files are not opened and so would not be missed. */
  removed: Set<string> | undefined

  constructor(
    readonly cwd: string,
    readonly givenCwd: string,
    readonly config: ReadConfig,
    readonly dry: boolean,
  ) {}

  noteChanged(fingerprints: Changed): void {
    this.#changed ??= new Set()
    for (const fingerprint of fingerprints) this.#changed.add(fingerprint)
  }

  /** Fingerprints know a file under all its names. 0 stands for one that was not opened. */
  mayHaveChanged(fingerprint: number): boolean {
    if (!this.#changed) return false
    const { read, fsStats, hash } = this.config
    return fingerprint === 0 ? read || fsStats || hash !== undefined : this.#changed.has(fingerprint)
  }

  /** Returns the first to have claimed the path. */
  claim(path: string, origin: Origin): Origin {
    this.#writers ??= new Map()
    const first = this.#writers.get(path)
    if (!first) this.#writers.set(path, origin)
    return first ?? origin
  }

  noteRemoved(path: string): void {
    if (!this.config.read) (this.removed ??= new Set()).add(path)
  }

  release(path: string, origin: Origin): void {
    if (this.#writers?.get(path) === origin) this.#writers.delete(path)
  }
}

export class Origin {
  encoding: string | undefined = undefined
  bom: Bom | undefined = undefined
  /** Decoding lost bytes. */
  isLossy = false
  /** The user assigned `encoding` or `bom`. */
  isChosen = false

  /** `path` is undefined for a File that was neither found nor read. */
  constructor(
    readonly search: Search | undefined,
    public cwd: string,
    public path: string | undefined,
    readonly realPath: Buffer | undefined,
  ) {}

  get location(): Location | undefined {
    return this.path === undefined ? undefined : { cwd: this.cwd, path: this.path, realPath: this.realPath }
  }

  clone(): Origin {
    return Object.assign(new Origin(this.search, this.cwd, this.path, this.realPath), this)
  }
}
