// Results and summaries as the snapshot stores them. A fresh one goes through the same text, so that it equals a stored one.
//
// The text is a JSON array: the value, and then for each Date and BigInt in it, its kind and its keys.

import { describe, hasTag, typeError } from '../arguments.js'
import type { Values } from '../native/addon.js'

export type Key = string | number
type Special = [kind: 'date' | 'bigint', ...keys: Key[]]

export function refuse(root: string, keys: Key[], what: string): never {
  const steps = keys.map((key) =>
    /^[a-z_$][\w$]*$/i.test(`${key}`) ? `.${key}` : `[${JSON.stringify(key)}]`,
  )
  throw typeError(
    `\`${root}${steps.join('')}\` is ${what}, which cannot be stored; return only JSON's values, Dates and BigInts`,
    'ERR_INVALID_RETURN_VALUE',
  )
}

/** Also one of another realm, such as Jest's. */
export function isPlain(value: object): boolean {
  const prototype = Object.getPrototypeOf(value)
  return prototype === null || Object.getPrototypeOf(prototype) === null
}

/** Throws unless the value itself can be stored, whatever it holds. */
export function checkStorable(
  root: string,
  keys: Key[],
  value: unknown,
): 'json' | 'bigint' | 'date' | 'object' {
  if (typeof value === 'string' || typeof value === 'boolean' || value === null || Number.isFinite(value))
    return 'json'
  if (typeof value === 'bigint') return 'bigint'
  if (typeof value !== 'object') refuse(root, keys, describe(value))
  if (Array.isArray(value) || isPlain(value)) return 'object'
  if (hasTag<Date>(value, 'Date')) return 'date'
  return refuse(root, keys, `an instance of ${value.constructor?.name || 'a class'}`)
}

/** `root` is what an error calls the value. */
export function serialize(root: string, result: unknown): string | undefined {
  if (result === undefined) return undefined
  const [keys, specials, parents] = [[] as Key[], [] as Special[], new Set<object>()]
  const below = (key: Key, value: unknown) => {
    keys.push(key)
    const text = toText(value)
    keys.pop()
    return text
  }
  function toText(given: unknown): string {
    const kind = checkStorable(root, keys, given)
    if (kind === 'json') return Object.is(given, -0) ? '-0' : JSON.stringify(given)
    if (kind !== 'object')
      return (specials.push([kind, ...keys]), `"${kind === 'date' ? Number(given) : given}"`)
    const value = given as object
    if (parents.has(value)) refuse(root, keys, 'a circular reference')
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

export function forEachValue(
  { paths, chunks }: Values,
  visit: (path: string, stored: unknown[]) => void,
): void {
  const keys = paths.split('\0')
  let index = 0
  for (const chunk of chunks)
    for (const stored of JSON.parse(chunk) as unknown[][]) visit(keys[index++]!, stored)
}

export function parseValues(values: Values): Map<string, unknown> {
  const parsed = new Map<string, unknown>()
  forEachValue(values, (path, stored) => parsed.set(path, revive(stored)))
  return parsed
}
