// What `collect` has returned: a copy that no call can change, and the hashes that Rust compares.

import { types } from 'node:util'
import { describe, hasTag, isNil, typeError, wrongType } from '../arguments.js'
import type { CollectionHashes } from '../native/addon.js'
import { native } from '../native/index.js'
import { checkStorable, isPlain, type Key, refuse } from './values.js'

/** A value that takes more room is replaced by its hash, so that it is hashed once however many others hold it. */
const MAX_UNITS = 256
/** Looking for a circle costs more than the rest, so it is done only this deep. */
const SUSPECT_DEPTH = 64

/** Copies values, and spells each out in a buffer, so that two have the same units only if they are equal. */
class Copier {
  readonly keys: Key[] = []
  #units = new Uint16Array(4096)
  #end = 0
  readonly #parents: object[] = []
  readonly #large = new Map<object, { copy: object; hash: number }>()

  /** Adds a kind and a text. */
  #add(kind: string, text = ''): void {
    if (text.length > MAX_UNITS) return this.#add(`${kind}#`, `${native.hashText(text)}`)
    if (this.#end + text.length + 3 > this.#units.length) {
      const old = this.#units
      ;(this.#units = new Uint16Array(2 * old.length)).set(old)
    }
    const units = this.#units
    let end = this.#end
    units[end++] = kind.charCodeAt(0) + 256 * kind.length
    units[end++] = text.length
    for (let at = 0; at < text.length; at++) units[end++] = text.charCodeAt(at)
    this.#end = end
  }

  /** The hash of what has been added since `start`, which is taken out. */
  takeHash(start = 0): number {
    const hash = native.hashUnits(this.#units, start, this.#end)
    this.#end = start
    return hash
  }

  copyAt(key: Key, value: unknown): unknown {
    if (typeof value === 'string') return (this.#add('"', value), value)
    this.keys.push(key)
    const kind = checkStorable('collections', this.keys, value)
    let copy = value
    if (kind === 'object') copy = this.#copyOnce(value as object)
    else if (kind === 'date') this.#add('@', `${(copy = new Date(Number(value))).getTime()}`)
    else this.#add(kind === 'json' ? '=' : 'n', Object.is(value, -0) ? '-0' : `${value as number}`)
    this.keys.pop()
    return copy
  }

  #copyOnce(value: object): object {
    const known = this.#large.size > 0 ? this.#large.get(value) : undefined
    if (known) return (this.#add('#', `${known.hash}`), known.copy)
    if (this.#parents.push(value) % SUSPECT_DEPTH === 0) this.#refuseCircle()
    const start = this.#end
    const copy = Array.isArray(value) ? this.#copyArray(value) : this.#copyObject(value)
    this.#add(')')
    this.#parents.pop()
    if (this.#end - start <= MAX_UNITS) return copy
    const hash = this.takeHash(start)
    this.#large.set(value, { copy, hash })
    this.#add('#', `${hash}`)
    return copy
  }

  #refuseCircle(): void {
    const [parents, { keys }] = [this.#parents, this]
    const again = parents.findIndex((it, at) => parents.indexOf(it) < at)
    if (again >= 0)
      refuse('collections', keys.slice(0, keys.length - parents.length + again + 1), 'a circular reference')
  }

  #copyArray(array: unknown[]): unknown[] {
    const copy: unknown[] = []
    this.#add('[')
    for (let index = 0; index < array.length; index++) copy[index] = this.copyAt(index, array[index])
    return copy
  }

  #copyObject(object: object): object {
    const copy: Record<string, unknown> = {}
    this.#add('{')
    for (const key of Object.keys(object)) {
      const item = (object as typeof copy)[key]
      if (item === undefined) continue
      this.#add(':', key)
      if (key === '__proto__')
        Object.defineProperty(copy, key, { value: null, enumerable: true, writable: true })
      copy[key] = this.copyAt(key, item)
    }
    return copy
  }
}

function refuseChange(): never {
  throw typeError(
    'A value that `lookup` gives is shared by all calls, and cannot be changed; change a copy of it',
  )
}

const refusals = (names: string[]) => Object.fromEntries(names.map((name) => [name, { value: refuseChange }]))
const MAP_CHANGES = refusals(
  ['set', 'delete', 'clear', 'getOrInsert', 'getOrInsertComputed'].filter((it) => it in Map.prototype),
)
const DATE_CHANGES = refusals(Object.getOwnPropertyNames(Date.prototype).filter((it) => it.startsWith('set')))

/** It is done at a value's first lookup, since most builds look up only a few. */
function frozen(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Object.isFrozen(value)) return value
  if (value instanceof Map) Object.defineProperties(value, MAP_CHANGES).forEach((item) => frozen(item))
  else if (hasTag(value, 'Date')) Object.defineProperties(value, DATE_CHANGES)
  else for (const item of Object.values(value)) frozen(item)
  return Object.freeze(value)
}

export class Collections {
  readonly hashes: CollectionHashes[] = []
  readonly #values = new Map<string, unknown>()

  /** It throws if a value cannot be stored, or if one of `generated` is not a Map. */
  constructor(returned: unknown, generated: Iterable<string>) {
    if (typeof returned !== 'object' || returned === null || !isPlain(returned)) {
      const message = `\`collect\` must return a plain object whose properties are the collections, and has returned ${describe(returned)}`
      throw typeError(message, 'ERR_INVALID_RETURN_VALUE')
    }
    const copier = new Copier()
    for (const [name, value] of Object.entries(returned)) {
      if (value === undefined) continue
      if (name.includes('\0')) refuse('collections', [name], 'named with a NUL')
      if (types.isMap(value)) this.#addMap(name, value, copier)
      else {
        this.#values.set(name, copier.copyAt(name, value))
        this.hashes.push({ name, hashes: Float64Array.of(copier.takeHash()) })
      }
    }
    for (const name of generated) this.#map(name, '`generate` has a callback for')
  }

  #addMap(name: string, map: Map<unknown, unknown>, copier: Copier): void {
    const [copy, keys, hashes] = [new Map<string, unknown>(), [] as string[], new Float64Array(map.size)]
    copier.keys.push(name)
    map.forEach((value, key) => {
      if (typeof key !== 'string' || !key.isWellFormed())
        refuse(
          'collections',
          [name],
          `a Map with ${describe(key)} as a key, where a well-formed string belongs`,
        )
      if (value === undefined) return
      copy.set(key, copier.copyAt(key, value))
      hashes[keys.push(key) - 1] = copier.takeHash()
    })
    copier.keys.pop()
    this.#values.set(name, copy)
    this.hashes.push({ name, keys, hashes })
  }

  #refuse(use: string, name: unknown, what: string, names: string[]): never {
    const choices =
      names.length > 0 ? `use one of ${names.map(describe).join(', ')}` : '`collect` has returned none'
    throw typeError(`${use} ${describe(name)}, which is not ${what}; ${choices}`, 'ERR_INVALID_ARG_VALUE')
  }

  isMap(name: string): boolean {
    return this.#values.get(name) instanceof Map
  }

  #map(name: string, use: string): Map<string, unknown> {
    if (this.isMap(name)) return this.#values.get(name) as Map<string, unknown>
    const names = [...this.#values.keys()]
    return this.#refuse(
      use,
      name,
      `a Map among the collections ${names.map(describe).join(', ')}`.trim(),
      names.filter((it) => this.isMap(it)),
    )
  }

  get(name: string): unknown {
    if (!this.#values.has(name))
      this.#refuse('`lookup` was given', name, 'a collection', [...this.#values.keys()])
    return frozen(this.#values.get(name))
  }

  getEntry(name: string, key: unknown): unknown {
    const map = this.#map(name, '`lookup` was given a key for')
    // A missing field must not quietly give the whole Map.
    if (isNil(key)) return undefined
    if (typeof key !== 'string') throw wrongType('key', 'a string', key)
    return frozen(map.get(key))
  }
}
