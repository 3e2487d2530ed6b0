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

/** The error names this many problems, and `messages` has the rest. */
const MAX_NAMED = 5

function setInvalid(file: Fields, problems: Message[]): void {
  const { path } = file
  const { line, column } = problems[0]!
  const get = (): never => {
    const lines = problems
      .slice(0, MAX_NAMED)
      .map((it) => printable(`${path ? `${path}:` : ''}${it.line}:${it.column}: ${it.reason}`))
    if (problems.length > MAX_NAMED)
      lines.push(`and ${problems.length - MAX_NAMED} more in \`file.messages\``)
    const error = new Error(lines.join('\n'))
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
  const fatal = messages.filter(({ rule }) => rule === INVALID_RULE)
  if (fatal.length > 0) setInvalid(file, fatal)
}

/** A schema says that the front matter is meant as data, whatever its form, so a warning becomes an error. */
export function insistOnData(record: MatterRecord, messages: Message[]): void {
  const warning = messages.at(-1)
  if ((record.state !== 'unparsed' && record.state !== 'stray') || warning?.rule !== 'matter') return
  record.state = 'invalid'
  warning.rule = INVALID_RULE
}

/** Drops what an earlier read said of the contents. */
export function forgetMessages(file: Fields): void {
  const kept = file.messages.filter(
    ({ source, ruleId }) => source !== SOURCE || !READING_RULES.includes(ruleId!),
  )
  if (kept.length < file.messages.length) file.messages = kept
}
