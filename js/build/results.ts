// Results as the snapshot stores them. A fresh one goes through the same text, so that it equals a stored one.
//
// The text is a JSON array: the value, and then for each Date and BigInt in it, its kind and its keys.

import { describe, hasTag, typeError } from '../arguments.js'
import type { Results } from '../native/addon.js'

type Key = string | number
type Special = [kind: 'date' | 'bigint', ...keys: Key[]]

function refuse(keys: Key[], what: string): never {
  const steps = keys.map((key) =>
    /^[a-z_$][\w$]*$/i.test(`${key}`) ? `.${key}` : `[${JSON.stringify(key)}]`,
  )
  throw typeError(
    `\`result${steps.join('')}\` is ${what}, which cannot be stored; return only JSON's values, Dates and BigInts`,
    'ERR_INVALID_RETURN_VALUE',
  )
}

/** Also one of another realm, such as Jest's. */
function isPlain(value: object): boolean {
  const prototype = Object.getPrototypeOf(value)
  return prototype === null || Object.getPrototypeOf(prototype) === null
}

export function serializeResult(result: unknown): string | undefined {
  if (result === undefined) return undefined
  const [keys, specials, parents] = [[] as Key[], [] as Special[], new Set<object>()]
  const below = (key: Key, value: unknown) => {
    keys.push(key)
    const text = toText(value)
    keys.pop()
    return text
  }
  function toText(value: unknown): string {
    if (typeof value === 'string' || typeof value === 'boolean' || value === null)
      return JSON.stringify(value)
    if (Number.isFinite(value)) return Object.is(value, -0) ? '-0' : `${value as number}`
    if (typeof value === 'bigint') return (specials.push(['bigint', ...keys]), `"${value}"`)
    if (typeof value !== 'object') refuse(keys, describe(value))
    if (hasTag<Date>(value, 'Date')) return (specials.push(['date', ...keys]), `"${value.getTime()}"`)
    if (parents.has(value)) refuse(keys, 'a circular reference')
    if (!Array.isArray(value) && !isPlain(value))
      refuse(keys, `an instance of ${value.constructor?.name || 'a class'}`)
    parents.add(value)
    const text = Array.isArray(value)
      ? `[${Array.from(value, (item, index) => below(index, item)).join()}]`
      : `{${Object.entries(value)
          .filter(([, item]) => item !== undefined)
          .map(([key, item]) => `${JSON.stringify(key)}:${below(key, item)}`)
          .join()}}`
    parents.delete(value)
    return text
  }
  const text = toText(result)
  return `[${[text, ...specials.map((special) => JSON.stringify(special))].join()}]`
}

/** Only own properties are followed and set, whatever a snapshot says. */
function revive(stored: unknown[]): unknown {
  for (let at = 1; at < stored.length; at++) {
    const [kind, ...keys] = stored[at] as Special
    let [holder, key]: [Record<Key, any>, Key] = [stored, 0]
    for (const next of keys) [holder, key] = [Object.hasOwn(holder, key) ? holder[key] : {}, next]
    if (Object.hasOwn(holder, key))
      holder[key] = kind === 'date' ? new Date(Number(holder[key])) : BigInt(holder[key])
  }
  return stored[0]
}

export function parseResults({ paths, chunks }: Results): Map<string, unknown> {
  const [results, keys] = [new Map<string, unknown>(), paths.split('\0')]
  let index = 0
  for (const chunk of chunks)
    for (const stored of JSON.parse(chunk) as unknown[][]) results.set(keys[index++]!, revive(stored))
  return results
}
