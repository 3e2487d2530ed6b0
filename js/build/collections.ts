// What `collect` has returned: a copy that no call can change, and the hashes that Rust compares.

import { types } from 'node:util'
import { describe, hasTag, isNil, typeError, wrongType } from '../arguments.js'
import type { CollectionHashes } from '../native/addon.js'
import { native } from '../native/index.js'
import { checkStorable, isPlain, type Key, refuse } from './values.js'

/** A longer text is replaced by its hash, so that a value that many others hold is hashed only once. */
const MAX_TEXT = 256

interface Copy {
  value: unknown
  /** It differs if the value does. */
  text: string
}

class Copier {
  readonly keys: Key[] = []
  /** The objects that are being copied have no copy yet. */
  readonly #copies = new Map<object, Copy | undefined>()
  /** That of the value that was copied last. */
  text = ''

  copy(value: unknown): unknown {
    if (typeof value === 'string') return ((this.text = `${value.length}"${value}`), value)
    const kind = checkStorable('collections', this.keys, value)
    if (kind === 'date') return ((this.text = `@${Number(value)}`), new Date(Number(value)))
    if (kind !== 'object')
      return ((this.text = Object.is(value, -0) ? '-0' : `${kind[0]}${value as string}`), value)
    const known = this.#copies.get(value as object)
    if (known) return ((this.text = known.text), known.value)
    if (this.#copies.has(value as object)) refuse('collections', this.keys, 'a circular reference')
    this.#copies.set(value as object, undefined)
    const copy = Array.isArray(value) ? this.#copyArray(value) : this.#copyObject(value as object)
    if (this.text.length > MAX_TEXT) this.text = `#${native.hashText(this.text)}`
    this.#copies.set(value as object, { value: copy, text: this.text })
    return copy
  }

  copyAt(key: Key, value: unknown): unknown {
    this.keys.push(key)
    const copy = this.copy(value)
    this.keys.pop()
    return copy
  }

  #copyArray(array: unknown[]): unknown[] {
    const copy: unknown[] = []
    let text = '['
    for (let index = 0; index < array.length; index++) {
      copy[index] = this.copyAt(index, array[index])
      text += `${this.text},`
    }
    this.text = `${text}]`
    return copy
  }

  #copyObject(object: object): object {
    // Unlike an assignment, a spread makes `__proto__` a property like any other.
    const copy: Record<string, unknown> = { ...object }
    let text = '{'
    for (const key of Object.keys(copy)) {
      if (copy[key] === undefined) delete copy[key]
      else {
        copy[key] = this.copyAt(key, copy[key])
        text += `${key.length}"${key}${this.text},`
      }
    }
    for (const symbol of Object.getOwnPropertySymbols(copy)) Reflect.deleteProperty(copy, symbol)
    this.text = `${text}}`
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
        this.hashes.push({ name, hash: native.hashText(copier.text) })
      }
    }
    for (const name of generated) this.#map(name, '`generate` has a callback for')
  }

  #addMap(name: string, map: Map<unknown, unknown>, copier: Copier): void {
    const [copy, keys, hashes] = [new Map<string, unknown>(), [] as string[], [] as number[]]
    copier.keys.push(name)
    for (const [key, value] of map) {
      if (typeof key !== 'string' || !key.isWellFormed())
        refuse(
          'collections',
          [name],
          `a Map with ${describe(key)} as a key, where a well-formed string belongs`,
        )
      if (value === undefined) continue
      copy.set(key, copier.copyAt(key, value))
      keys.push(key)
      hashes.push(native.hashText(copier.text))
    }
    copier.keys.pop()
    this.#values.set(name, copy)
    this.hashes.push({
      name,
      hash: native.hashText(`Map${JSON.stringify(keys)}${hashes.join()}`),
      keys,
      hashes,
    })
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
