// The front matter of a value that was given to the constructor.

import { isBytes } from '../../arguments.js'
import { native } from '../../native.js'
import type { Fields } from '../fields.js'
import { Records } from '../records.js'
import { type Block, NO_BLOCK } from './block.js'
import { addMessages, setMatter } from './invalid.js'

const MAY_HAVE_BLOCK = /^\uFEFF?[ \t\r\n]*(---|\+\+\+|\{)/

/** Without a block, `data.matter` stays as it came. */
export function parseOwnMatter(file: Fields, stripMatter: boolean): Block {
  const { value, history } = file
  const isText = typeof value === 'string'
  const bytes = isText ? MAY_HAVE_BLOCK.test(value) && Buffer.from(value) : isBytes(value) && value
  if (!bytes) return NO_BLOCK
  const names = [history[0], history.at(-1)].filter((path) => typeof path === 'string')
  const record = new Records(native.findMatter(bytes, names)).advance()
  const block = record.block(undefined, stripMatter)
  if (block.state === 'valid') setMatter(file.data, record.matter)
  addMessages(file, record.extras?.messages ?? [])
  if (!block.isStripped) return block
  file.value = isText
    ? value.slice(block.bytes.toString().length)
    : Buffer.concat([block.keptMark, bytes.subarray(block.head.length)])
  return block
}
