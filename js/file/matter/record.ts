// What the reader found at the start of a file. Every later write trusts this record, and nothing else.

import type { Dialect, MatterRecord as NativeRecord } from '../../native/addon.js'
import { native } from '../../native/index.js'
import type { Context } from '../context.js'
import { type Entries, HEAD_END, HEAD_START } from '../entries.js'

export type MatterState = NativeRecord['state']

const STATES = native.matterStates()

/** More previews than this between a `stringify()` and the write of its text are not remembered. */
const MAX_STRINGIFIED = 256

export class MatterRecord {
  /** What a schema made of the front matter, as `describe` gives that. */
  validated: string | undefined = undefined
  /** The digests by which Rust knows the texts that `stringify()` gave. */
  stringified: number[] | undefined = undefined

  constructor(
    public state: MatterState,
    /** The file's bytes up to the end of the front matter, as Latin-1. */
    readonly head = '',
    /** The one that the reader was asked for. */
    readonly encoding: string | undefined = undefined,
    readonly dialect: Dialect = { isMarkdown: false, dates: false, mergeKeys: false },
    public isStripped = false,
  ) {}

  static of(
    entries: Entries,
    index: number,
    { encoding, stripMatter, dates, mergeKeys }: Context['read'],
  ): MatterRecord {
    const flags = entries.get(index, 0)
    const state = STATES[(flags >> native.MATTER_SHIFT) & 7]!
    const head = entries.heads.slice(entries.get(index, HEAD_START), entries.get(index, HEAD_END))
    const isMarkdown = (flags & native.IS_MARKDOWN) !== 0
    return new MatterRecord(
      state,
      head,
      encoding,
      { isMarkdown, dates, mergeKeys },
      stripMatter && state === 'valid',
    )
  }

  get bytes(): Buffer {
    return Buffer.from(this.head, 'latin1')
  }

  /** Stripping leaves a Buffer any BOM but UTF-8's. */
  get keptBom(): Buffer {
    // oxlint-disable-next-line no-control-regex -- UTF-32's BOMs hold NUL
    return Buffer.from(/^(\xff\xfe(\0\0)?|(\0\0)?\xfe\xff)?/.exec(this.head)![0], 'latin1')
  }

  noteStringified(digests: number[]): void {
    const others = (this.stringified ?? []).filter((digest) => !digests.includes(digest))
    this.stringified = [...others, ...digests].slice(-MAX_STRINGIFIED)
  }

  toNative(): NativeRecord {
    const { state, bytes, encoding, dialect, isStripped, stringified } = this
    return { state, head: bytes, encoding, dialect, isStripped, stringified }
  }
}

/** A quick test that is false for most text without front matter, and never for text with it or a near miss of it. */
export const MAY_HAVE_MATTER = /^\uFEFF?[ \t\r\n]*[-+{\u2010-\u2015\u2212]/
