// Describes a JS value for src/matter/data/value.rs, as a flat list of tokens. That also keeps it as it is now.

import { hasTag } from '../../arguments.js'

/** Past the limits on front matter, so that Rust refuses it, and short of the stack and the memory. */
const MAX_DEPTH = 130
const MAX_TOKENS = 4_000_000

function isPlain(value: object): boolean {
  const prototype = Object.getPrototypeOf(value)
  return prototype === null || Object.getPrototypeOf(prototype) === null
}

/** Its name, and a text that changes when it does. */
function other(value: unknown): string {
  const { inspect } = require('node:util') as typeof import('node:util')
  const kind = typeof value === 'object' ? (value?.constructor?.name ?? 'object') : typeof value
  const name =
    typeof value === 'string'
      ? 'text with half a surrogate pair'
      : value === undefined
        ? kind
        : `of the type ${kind}`
  return `x${name}\n${inspect(value, { depth: MAX_DEPTH, maxArrayLength: null, maxStringLength: null })}`.toWellFormed()
}

export function describe(root: unknown): string {
  const tokens: string[] = []
  const outer = new Set<object>()
  const add = (value: unknown): unknown => {
    if (value === null) return tokens.push('0')
    if (typeof value === 'string' && value.isWellFormed()) return tokens.push(`s${value}`)
    if (typeof value === 'number') return tokens.push(`n${Object.is(value, -0) ? '-0' : value}`)
    if (typeof value === 'boolean') return tokens.push(`b${value}`)
    if (typeof value === 'bigint') return tokens.push(`i${value}`)
    if (hasTag<Date>(value, 'Date') && !Number.isNaN(value.getTime()))
      return tokens.push(`d${value.toISOString()}`)
    if (typeof value !== 'object' || !(Array.isArray(value) || isPlain(value)))
      return tokens.push(other(value))
    if (outer.has(value)) return tokens.push('xa value that holds itself')
    if (outer.size > MAX_DEPTH || tokens.length + (Array.isArray(value) ? value.length : 0) > MAX_TOKENS)
      return tokens.push('xpast the limits on nesting and size')
    outer.add(value)
    if (Array.isArray(value)) {
      tokens.push(`[${value.length}`)
      for (const item of value) add(item)
    } else {
      const entries = Object.entries(value).filter(([, child]) => child !== undefined)
      tokens.push(`{${entries.length}`)
      for (const [key, child] of entries) {
        tokens.push(key.toWellFormed())
        add(key.isWellFormed() ? child : key)
      }
    }
    return outer.delete(value)
  }
  // Front matter that is a list has no place for a key that was assigned to it.
  if (Array.isArray(root) && Object.keys(root).length > root.length) tokens.push('xa list with keys')
  else add(root)
  return JSON.stringify(tokens)
}
