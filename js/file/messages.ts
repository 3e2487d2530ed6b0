// Messages and reports are vfile's own.

import type { VFileMessage } from 'vfile-message' with { 'resolution-mode': 'import' }
import { printable } from '../arguments.js'
import type { Fields, ReporterOptions } from './fields.js'
import { vfileMessage, vfileReporter } from './vfile-modules.js'

export function addMessage(file: Fields, args: unknown[], fatal: boolean | undefined): VFileMessage {
  const message = new (vfileMessage().VFileMessage)(...args)
  if (file.path) {
    message.name = `${printable(file.path)}:${message.name}`
    message.file = file.path
  }
  message.fatal = fatal
  file.messages.push(message)
  return message
}

const PROSE_CONTROLS = /(?!\r\n|[\n\t])\p{Cc}/gu
const PROSE_FIELDS = ['reason', 'message', 'stack', 'note']
const LABEL_FIELDS = ['ruleId', 'source', 'url', 'type', 'name', 'tagName']

/** A view of a message, cause or node without control characters in what a report prints. */
function harmless(value: unknown, depth = 0): unknown {
  if (typeof value === 'string') return printable(value, PROSE_CONTROLS)
  // A chain of causes can be a circle.
  if (depth > 32) return undefined
  if (typeof value !== 'object' || value === null) return value
  const source = value as Record<string, unknown>
  const view = Object.create(source)
  const replace = (key: string, by: unknown) => Object.defineProperty(view, key, { value: by })
  for (const key of PROSE_FIELDS) if (typeof source[key] === 'string') replace(key, harmless(source[key]))
  for (const key of LABEL_FIELDS) if (typeof source[key] === 'string') replace(key, printable(source[key]))
  if (source.cause) replace('cause', harmless(source.cause, depth + 1))
  if (Array.isArray(source.ancestors))
    replace(
      'ancestors',
      source.ancestors.map((node) => harmless(node, depth + 1)),
    )
  return view
}

export function report(file: Fields, options: ReporterOptions | null | undefined): string {
  const view = {
    history: file.history.map((path) => printable(path)),
    path: file.path && printable(file.path),
    stored: file.stored,
    messages: file.messages.map((message) => harmless(message)),
  }
  return vfileReporter().reporter(view, options)
}
