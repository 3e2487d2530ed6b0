// Leads from a File's `history` back to the File. A Proxy or a spread of a File has none of its private
// fields, but hands on that array.

import { Adopter } from '../adopter.js'

/** `new History(paths, file)` gives the array `paths` itself, with a private field. */
export class History extends Adopter {
  readonly #file: object

  constructor(paths: string[], file: object) {
    super(paths)
    this.#file = file
  }

  /** Reactive proxies wrap what is read from them, but not descriptors. */
  static fileBehind(standIn: object): object | undefined {
    const history: unknown =
      Object.getOwnPropertyDescriptor(standIn, 'history')?.value ?? Reflect.get(standIn, 'history')
    return Array.isArray(history) && #file in history ? history.#file : undefined
  }
}
