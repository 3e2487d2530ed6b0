// What a File remembers of its front matter, so that it can point into it and write it back.

import type { Addon, Block as NativeBlock } from '../../addon.js'

/** `'rejected'`: by the schema. */
export type BlockState = ReturnType<Addon['blockStates']>[number] | 'rejected'

export class Block {
  /** What a schema made of it, as `describe` gives that. */
  validated: string | undefined = undefined

  constructor(
    /** The file's bytes up to the end of the block, as Latin-1. */
    readonly head: string,
    public state: BlockState,
    /** The one that was asked for. */
    readonly encoding: string | undefined,
    public isStripped: boolean,
    /** Something like a second block follows it. */
    readonly isFollowed: boolean,
  ) {}

  get bytes(): Buffer {
    return Buffer.from(this.head, 'latin1')
  }

  /** Stripping leaves a Buffer any BOM but UTF-8's. */
  get keptMark(): Buffer {
    // oxlint-disable-next-line no-control-regex -- UTF-32's marks hold NUL
    return Buffer.from(/^(\xff\xfe(\0\0)?|(\0\0)?\xfe\xff)?/.exec(this.head)![0], 'latin1')
  }

  toNative(before?: string, after?: string): NativeBlock {
    const { bytes, encoding, isStripped, isFollowed } = this
    return { head: bytes, encoding, isStripped, isFollowed, before, after }
  }
}

/** Most files have none, and share this. */
export const NO_BLOCK = Object.freeze(new Block('', 'none', undefined, false, false))
