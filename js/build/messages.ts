// A source's messages as the snapshot stores them, so that a warning is not lost when its page is not built again.

import type { VFileMessage } from 'vfile-message' with { 'resolution-mode': 'import' }
import { printable } from '../arguments.js'
import { methods } from '../file/load-methods.js'
import type { Values } from '../native/addon.js'
import { forEachValue } from './values.js'

type Stored = Pick<VFileMessage, 'reason' | 'fatal' | 'place' | 'line' | 'column' | 'ruleId' | 'source'>

const only = (type: string, value: unknown) => (typeof value === type ? value : undefined)

/** A point, or a position with two. A plugin may have put anything there. */
function placeOf(place: any, mayHavePoints: boolean): object | undefined {
  if (typeof place !== 'object' || place === null) return undefined
  if (mayHavePoints && 'start' in place)
    return { start: placeOf(place.start, false), end: placeOf(place.end, false) }
  return Object.fromEntries(['line', 'column', 'offset'].map((key) => [key, only('number', place[key])]))
}

export function serializeMessages(messages: unknown): string | undefined {
  if (!Array.isArray(messages) || messages.length === 0) return undefined
  return JSON.stringify(
    messages.map(Object).map((it) => ({
      reason: only('string', it.reason) ?? only('string', it.message) ?? '',
      fatal: it.fatal === null ? null : only('boolean', it.fatal),
      place: placeOf(it.place, true),
      line: only('number', it.line),
      column: only('number', it.column),
      ruleId: only('string', it.ruleId),
      source: only('string', it.source),
    })),
  )
}

export function parseMessages(values: Values): VFileMessage[] {
  const messages: VFileMessage[] = []
  forEachValue(values, (path, stored) => {
    const [ofSummarize, ofBuild] = stored as [Stored[], Stored[]]
    // Both Files have the messages from reading the source.
    const again = new Set(ofBuild.map((it) => JSON.stringify(it)))
    for (const it of [...ofSummarize.filter((own) => !again.has(JSON.stringify(own))), ...ofBuild]) {
      const { reason, fatal, place, line, column, ruleId, source } = it
      const message = new (methods().vfileMessage().VFileMessage)(reason, { place, ruleId, source })
      const name = `${printable(path)}:${message.name}`
      messages.push(Object.assign(message, { fatal, line, column, file: path, name }))
    }
  })
  return messages
}
