// Puts front matter on a File, or the error that stands in for it.

import type { Extras, Message } from '../addon.js'
import { printable } from '../arguments.js'
import { native } from '../native.js'
import type { Fields } from './fields.js'

const SOURCE = 'glob-reader'
const MATTER_RULE = 'invalid-matter'
const ENCODING_RULE = 'encoding'

function toDate([year, month, day, hour, minute, second, millisecond, zone]: number[]): Date {
  return new Date(Date.UTC(year!, month! - 1, day, hour, minute! - zone!, second, millisecond))
}

/** In tagged JSON, each array starts with the name of what it stands for. */
function revive(_: string, value: unknown): unknown {
  if (!Array.isArray(value)) return value
  const [tag, ...items] = value
  if (tag === 'nan') return NaN
  if (tag === 'binary') return Buffer.from(items[0], 'base64')
  if (tag === 'date') return toDate(items)
  if (tag === 'set') return new Set(items)
  if (tag === 'map')
    return new Map(items.flatMap((key, at) => (at % 2 === 0 ? [[key, items[at + 1]] as const] : [])))
  return items
}

function setMatter(data: object, value: unknown): void {
  Object.defineProperty(data, 'matter', { value, configurable: true, enumerable: true, writable: true })
}

function setInvalid(file: Fields, { reason, line, column }: Message): void {
  const { path } = file
  Object.defineProperty(file.data, 'matter', {
    configurable: true,
    enumerable: false,
    get() {
      const error = new Error(printable(`${path ? `${path}:` : ''}${line}:${column}: ${reason}`))
      throw Object.assign(error, { code: 'ERR_INVALID_MATTER', path, line, column })
    },
    set(value) {
      setMatter(this, value)
    },
  })
}

export function applyExtras(file: Fields, { messages, taggedMatter }: Extras): void {
  for (const message of messages) {
    const { reason, line, column, rule } = message
    const added = file.message(reason, { place: { line, column }, source: SOURCE, ruleId: rule })
    if (rule !== MATTER_RULE) continue
    added.fatal = true
    setInvalid(file, message)
  }
  if (taggedMatter) setMatter(file.data, JSON.parse(taggedMatter, revive))
}

/** Drops what an earlier read said of the contents. */
export function forgetMessages(file: Fields): void {
  const kept = file.messages.filter(
    ({ source, ruleId }) => source !== SOURCE || (ruleId !== MATTER_RULE && ruleId !== ENCODING_RULE),
  )
  if (kept.length < file.messages.length) file.messages = kept
}

/** For a value that was given to the constructor. Without a block, `data.matter` stays as it came. */
export function parseOwnMatter(file: Fields, stripMatter: boolean): void {
  const { value } = file
  const isText = typeof value === 'string'
  const bytes = isText
    ? /^\uFEFF?---/.test(value) && Buffer.from(value)
    : ArrayBuffer.isView(value) && (value as Uint8Array)
  const found = bytes && native.findMatter(bytes, stripMatter)
  if (!bytes || !found) return
  if (found.json) setMatter(file.data, JSON.parse(found.json))
  applyExtras(file, found.extras)
  if (found.start === 0) return
  if (isText) file.value = value.slice(bytes.subarray(0, found.start).toString().length)
  else file.value = Buffer.concat([bytes.subarray(0, found.keptBom), bytes.subarray(found.start)])
}
