// What the readers return: the generators of files.ts, with further members and a shortcut for `next()`.

import { Adopter } from '../adopter.js'
import type { File } from '../file/file.js'
import { late } from '../late.js'
import { Call, files, filesSync, stop } from './files.js'

type Files = AsyncGenerator<File, void, undefined>
type Answer = Promise<IteratorResult<File, void>>

export const consumers = late<typeof import('./consume.js')>('consume')

/** Ties a generator to its call. A WeakMap would keep each call alive through a garbage collection. */
class Calls extends Adopter {
  readonly #call: Call

  constructor(generator: object, call: Call) {
    super(generator)
    this.#call = call
  }

  static of(generator: unknown): Call | undefined {
    return typeof generator === 'object' && generator !== null && #call in generator
      ? generator.#call
      : undefined
  }
}

const GENERATOR: Files = Object.getPrototypeOf(files.prototype)

/** Asks the real generator, and counts the request until it is answered. */
function ask(generator: Files, method: (argument: any) => Answer, argument: unknown): Answer {
  const call = Calls.of(generator)
  if (!call) return method.call(generator, argument)
  call.unanswered++
  return method.call(generator, argument).then(
    (result) => (call.unanswered--, result),
    (error: unknown) => {
      call.unanswered--
      throw error
    },
  )
}

/** As members of a class, they are not enumerable. */
function extend(prototype: object, members: object): void {
  const descriptors: Record<PropertyKey, PropertyDescriptor> = Object.getOwnPropertyDescriptors(members)
  for (const key of Reflect.ownKeys(descriptors)) descriptors[key]!.enumerable = false
  Object.defineProperties(prototype, descriptors)
}

extend(files.prototype, {
  // A `yield` costs several turns of the microtask queue, which is more than a small file's read. So while
  // the generator rests at one with no request waiting, a File that needs no work is taken past it. All
  // else, such as overlapping calls, errors and the end, is left to the generator.
  next(this: Files, argument: unknown): Answer {
    const call = Calls.of(this)
    const value = call?.unanswered === 0 ? call.takePlain() : undefined
    return value ? Promise.resolve({ value, done: false }) : ask(this, GENERATOR.next, argument)
  },
  return(this: Files, value: unknown): Answer {
    return ask(this, GENERATOR.return, value)
  },
  throw(this: Files, error: unknown): Answer {
    return ask(this, GENERATOR.throw, error)
  },
  get total() {
    return Calls.of(this)?.started?.run.total
  },
  async toArray(this: Files) {
    const all: File[] = []
    for await (const file of this) all.push(file)
    return all
  },
  async forEach(this: Files, callback: (file: File) => unknown, options?: { concurrency?: number }) {
    return consumers().forEach(this, callback, options)
  },
  stream(this: Files) {
    return consumers().stream(this, Calls.of(this)!)
  },
  // Node has the symbol from 20.4 on.
  [Symbol.asyncDispose ?? Symbol.for('nodejs.asyncDispose')](this: Files) {
    return stop(this, Calls.of(this)!)
  },
})

extend(filesSync.prototype, {
  get total() {
    return Calls.of(this)?.started?.run.total
  },
  toArray(this: Generator<File>) {
    return [...this]
  },
})

export function iterate<Iterator>(start: Call['start'], isSync: boolean): Iterator {
  const call = new Call(start)
  return new Calls(isSync ? filesSync(call) : files(call), call) as Iterator
}
