// Hands a File's block to Rust to be written, with what `data.matter` was and is.

import { extname } from 'node:path'
import type { Block as NativeBlock } from '../../addon.js'
import { isNil, printable } from '../../arguments.js'
import { native } from '../../native.js'
import type { Fields } from '../fields.js'
import { Records } from '../records.js'
import type { Source } from '../source.js'
import { Block, type BlockState } from './block.js'
import { describe } from './describe.js'

const OBSTACLES: Partial<Record<BlockState, string>> = {
  invalid: 'its block is invalid; mend that in `value`',
  unparsed: 'its block does not parse; mend that in `value`',
  stray: 'it starts with what looks like a block, but was left as text; mend that in `value`',
  rejected: 'its block failed the schema; read it without the schema to edit it',
}

function hasData({ data }: Fields): boolean {
  return Object.keys(Object.getOwnPropertyDescriptor(data, 'matter')?.value ?? {}).length > 0
}

function obstacle(file: Fields, { block, isClone, context }: Source): string | undefined {
  if (!context.read.matter) return 'it was read with `matter: false`'
  if (!block || isNil(file.value)) return 'it was never read, or has no `value`; call `read()` first'
  if (isClone && block.state === 'none' && hasData(file))
    return 'it was made from a clone, which has forgotten its stripped block; write the File that was found'
  return (
    OBSTACLES[block.state] ??
    (isNil(file.data.matter) ? 'it has no `data.matter`; assign `{}` to remove all keys' : undefined)
  )
}

export function blockWithEdits(file: Fields, source: Source): NativeBlock {
  const why = obstacle(file, source)
  if (why) {
    const path = file.absolutePath ?? ''
    const message = `Refusing to write '${path}': \`data.matter\` does not stand for its block, since ${why}`
    throw Object.assign(new Error(printable(message)), { code: 'ERR_LOSSY_WRITE', path })
  }
  const block = source.block!
  const parsedAgain = () =>
    new Records(native.findMatter(block.bytes, ['.md'], block.encoding)).advance().matter ?? {}
  const edited = block.toNative(block.validated ?? describe(parsedAgain()), describe(file.data.matter))
  return block.head ? edited : { ...edited, encoding: source.encoding }
}

/** For a write that was not asked about the block, and may have to put it back. */
export function strippedBlock(
  file: Fields,
  { block, isClone, activity, path }: Source,
): NativeBlock | undefined {
  if (block?.isStripped) {
    // Programs move a file by writing it and removing a copy of it.
    const goesAlong = activity.hasCopy && extname(path ?? '') === file.extname
    return { ...block.toNative(), goesAlong }
  }
  const hasForgotten = isClone && block?.state === 'none' && file.path === file.history[0] && hasData(file)
  return hasForgotten ? new Block('', 'none', undefined, true, false).toNative() : undefined
}
