// One call of a callback: its context, and what it may do.

import { existsSync, type WriteStream } from 'node:fs'
import { resolve } from 'node:path'
import { checkContent, checkString, isNil, printable, wrongType, wrongValue } from '../arguments.js'
import type { CallOfBuild } from '../file/context.js'
import { File, sourceOf } from '../file/file.js'
import { methods } from '../file/load-methods.js'
import type { DueCalls, External } from '../native/addon.js'
import { native } from '../native/index.js'
import { checkFlag, checkPath } from '../options/checks.js'
import { warnOfOption } from '../unknown-options.js'
import type { Collections } from './collections.js'
import { serializeMessages } from './messages.js'
import type { BuildContext, CollectContext } from './types.js'
import { Writes } from './writes.js'

/** What all calls of one build have in common. */
export interface Environment {
  readonly handle: External<'Building'>
  readonly cwd: string
  shared: unknown
  collections: Collections
}

/** What a callback has returned, as it is stored, or what it has thrown. */
export type Outcome = { value: string | undefined } | { error: unknown }

function toPath(given: unknown): string {
  const path = checkPath(
    'path',
    typeof given === 'string' && given.startsWith('file://') ? new URL(given) : given,
  )
  if (path === undefined) throw wrongType('path', 'a string or a `file:` URL', given)
  if (path === '') throw wrongValue('path', 'a path', given)
  return path
}

export class Call implements CallOfBuild {
  readonly address: CallOfBuild['address']
  /** Its source, for `summarize` and `build`. */
  file: File | undefined = undefined
  #state: 'running' | 'stopped' | 'returned' | 'over' = 'running'
  #hasDeclaredOutputs = false
  #writes: Writes | undefined = undefined
  #lookups: Set<string> | undefined = undefined
  readonly #kind: DueCalls['kind']
  readonly #environment: Environment

  constructor(kind: DueCalls['kind'], number: number, environment: Environment) {
    this.address = [environment.handle, number]
    this.#kind = kind
    this.#environment = environment
  }

  get readingContext(): CollectContext {
    return {
      shared: this.#environment.shared,
      addDependency: (path, options) => this.#addDependency(path, options),
    }
  }

  get context(): BuildContext {
    return {
      shared: this.#environment.shared,
      addDependency: (path, options) => this.#addDependency(path, options),
      write: (path, content) => {
        try {
          const file = this.#fileAt(path)
          return Object.assign(file, { value: checkContent('content', content, file.path) }).write()
        } catch (error) {
          return this.track(Promise.reject(error))
        }
      },
      addOutput: (path) => {
        const file = this.#fileAt(path)
        methods().prepareStream(file, sourceOf(file))
      },
      lookup: (name: string, ...key: unknown[]): any => this.#lookup(checkString('name', name), key),
    }
  }

  #fileAt(path: unknown): File {
    const file = new File({ cwd: this.#environment.cwd, history: [toPath(path)] })
    sourceOf(file).call = this
    return file
  }

  #addDependency(given: unknown, options: unknown): void {
    const path = toPath(given)
    const recursive = typeof options === 'object' && checkFlag('recursive', Object(options).recursive)
    this.allow('depend on', path)
    if (path.includes('*') && !existsSync(resolve(this.#environment.cwd, path))) {
      const message = `\`addDependency\` takes a path, not a pattern, and '${path}' does not exist; declare each file, or its directory with \`{ recursive: true }\``
      warnOfOption(printable(message))
    }
    native.addDependency(...this.address, path, recursive === true)
  }

  #lookup(name: string, rest: unknown[]): unknown {
    const { collections } = this.#environment
    const [key] = rest
    this.allow('look up', name)
    // A missing key depends on no entry, which a key that none is likely to have stands for.
    const entry = typeof key === 'string' ? key : isNil(key) && rest.length > 0 ? '\0' : undefined
    // It is noted first, since a callback that catches the error depends on what has caused it.
    ;(this.#lookups ??= new Set()).add(
      entry !== undefined && collections.isMap(name) ? `${name}\0${entry}` : name,
    )
    return rest.length === 0 ? collections.get(name) : collections.getEntry(name, key)
  }

  #whyRefused(action: string): string | undefined {
    const isWrite = action === 'write' || action === 'stream'
    if (!isWrite && action !== 'depend on' && action !== 'look up')
      return 'a build tracks only files that are written whole; use `write()`, and to remove an output, stop writing it'
    if (isWrite && this.#kind === 'summarize') return '`summarize` only reads; write the file in `build`'
    if (this.#state !== 'over') return undefined
    return `its call of \`${this.#kind}\` has ended; await the work before the callback returns`
  }

  allow(action: string, path: string): void {
    const why = this.#whyRefused(action)
    this.#hasDeclaredOutputs ||= action === 'stream'
    if (!why) return
    const verb = action === 'stream' ? 'write' : action === 'append' ? 'append to' : action
    throw Object.assign(new Error(printable(`Refusing to ${verb} '${path}': ${why}`)), {
      code: 'ERR_LOSSY_WRITE',
      path,
    })
  }

  noteError(error: unknown): void {
    if (Object(error).syscall) native.noteSystemError(this.address[0])
  }

  track<T>(write: Promise<T>): Promise<T> {
    return this.#state === 'over' ? write : (this.#writes ??= new Writes()).track(write)
  }

  trackStream(stream: WriteStream): void {
    ;(this.#writes ??= new Writes()).trackStream(stream, (error) => this.noteError(error))
  }

  /** The build is stopping. It cannot wait for a stream that the callback has left open. */
  stop(): void {
    if (this.#state === 'returned') this.#writes?.destroyStreams()
    else if (this.#state === 'running') this.#state = 'stopped'
  }

  /**
   * Makes the call, and tells Rust how it has ended. It gives a promise only if there is something to wait for.
   * `store` gives the text of the returned value.
   */
  run(
    callback: (call: Call) => unknown,
    store: (value: unknown) => string | undefined,
  ): Outcome | Promise<Outcome> {
    let value: unknown
    try {
      value = callback(this)
      if (typeof (value as PromiseLike<unknown> | undefined)?.then !== 'function' && !this.#writes)
        return this.#end({ value: store(value) })
    } catch (error) {
      value = Promise.reject(error)
    }
    return this.#wait(value, store)
  }

  async #wait(returned: unknown, store: (value: unknown) => string | undefined): Promise<Outcome> {
    let [value, failure]: [unknown?, { error: unknown }?] = []
    try {
      value = await returned
    } catch (error) {
      failure = { error }
    }
    if (failure || this.#state === 'stopped') this.#writes?.destroyStreams()
    this.#state = 'returned'
    const ofWrites = this.#writes && (await this.#writes.end())
    let outcome: Outcome
    try {
      outcome = failure ?? ofWrites ?? { value: store(value) }
    } catch (error) {
      outcome = { error }
    }
    return this.#end(outcome)
  }

  #end(outcome: Outcome): Outcome | Promise<Outcome> {
    this.#state = 'over'
    const ending = native.endCall(
      this.address[0],
      this.address[1],
      this.#hasDeclaredOutputs,
      'error' in outcome ? (this.#writes?.finishedStreams() ?? []) : outcome.value,
      this.file && serializeMessages(this.file.messages),
      this.#lookups && [...this.#lookups],
    )
    return ending ? ending.then(() => outcome) : outcome
  }
}
