// The messages about what was read, and the error that stands in for invalid front matter.

import type { Message } from '../../native/addon.js'
import { printable } from '../../arguments.js'
import type { Fields } from '../fields.js'
import type { MatterRecord } from './record.js'

const SOURCE = 'glob-reader'
export const INVALID_RULE = 'invalid-matter'
const READING_RULES = [INVALID_RULE, 'matter', 'encoding']

export function setMatter(data: object, value: unknown): void {
  Object.defineProperty(data, 'matter', { value, configurable: true, enumerable: true, writable: true })
}

const invalidGetters = new WeakSet<object>()

/** Whether reading `data.matter` would throw. */
export function isInvalid(data: object): boolean {
  return invalidGetters.has(Object.getOwnPropertyDescriptor(data, 'matter')?.get as object)
}

function setInvalid(file: Fields, { reason, line, column }: Message): void {
  const { path } = file
  const get = (): never => {
    const error = new Error(printable(`${path ? `${path}:` : ''}${line}:${column}: ${reason}`))
    throw Object.assign(error, { code: 'ERR_INVALID_MATTER', path, line, column })
  }
  invalidGetters.add(get)
  Object.defineProperty(file.data, 'matter', {
    configurable: true,
    enumerable: false,
    get,
    set(value) {
      setMatter(this, value)
    },
  })
}

export function addMessages(file: Fields, messages: Message[]): void {
  for (const { reason, line, column, rule } of messages)
    file.message(reason, { place: { line, column }, source: SOURCE, ruleId: rule }).fatal =
      rule === INVALID_RULE
  const fatal = messages.find(({ rule }) => rule === INVALID_RULE)
  if (fatal) setInvalid(file, fatal)
}

/** A schema says that the front matter is meant as data, whatever its form, so a warning becomes an error. */
export function insistOnData(record: MatterRecord, messages: Message[]): void {
  if (record.state !== 'unparsed') return
  record.state = 'invalid'
  messages.at(-1)!.rule = INVALID_RULE
}

/** Drops what an earlier read said of the contents. */
export function forgetMessages(file: Fields): void {
  const kept = file.messages.filter(
    ({ source, ruleId }) => source !== SOURCE || !READING_RULES.includes(ruleId!),
  )
  if (kept.length < file.messages.length) file.messages = kept
}
