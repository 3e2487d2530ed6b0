// Checks and prepares what writing, appending and removing a File would change.

import type { Sidecars, Source as NativeSource } from '../addon.js'
import { checkObject, isBytes, isNil, printable, typeError, wrongType } from '../arguments.js'
import { native } from '../native.js'
import { checkWriteOptions, packWriteOptions, type WriteOptions } from '../options/generated.js'
import { type Change, isBeingChanged, journalOf } from './change.js'
import type { Fields } from './fields.js'
import { hasPlaceholder } from './placeholder.js'
import type { Source } from './source.js'

/** Undefined for a file that was never read. */
type Contents = string | Uint8Array | undefined

function packOptions(given: WriteOptions | null | undefined): string[] {
  if (typeof given === 'string' || ArrayBuffer.isView(given) || given instanceof ArrayBuffer) {
    throw typeError('`write` takes options, not content: assign `file.value` first')
  }
  return packWriteOptions(checkWriteOptions(checkObject('options', given)))
}

function checkContent(name: string, content: unknown): string | Uint8Array {
  if (typeof content === 'string') return content
  if (!isBytes(content)) throw wrongType(name, 'a string or a Uint8Array', content)
  // Bytes that were transferred away look like none, and would empty the file. `at` throws for them.
  if (content.length === 0) content.at(0)
  return content
}

/** Bytes are written as they are, wherever they came from. */
function toNative(source: Source, contents: Contents): NativeSource | undefined {
  if (typeof contents === 'object') return undefined
  const { location, encoding, bom, isLossy, isChosen } = source
  return { location, encoding, bom, isLossy, isChosen, isWellFormed: contents?.isWellFormed() ?? true }
}

function sidecarsOf({ map, min }: Fields): Sidecars | undefined {
  if (!map && !min) return undefined
  // Compilers give a map as an object or as JSON already.
  const json = (value: unknown) =>
    value ? Buffer.from(typeof value === 'string' ? value : JSON.stringify(value)) : undefined
  const code = min?.code ? checkContent('min.code', min.code) : ''
  return { map: json(map), min: code.length > 0 ? Buffer.from(code) : undefined, minMap: json(min?.map) }
}

/** Those of the file and its sidecars. */
function keysOf(file: Fields, source: Source, sidecars: Sidecars | undefined): [string, ...string[]] {
  const key = source.keyOf(file)
  return sidecars ? [key, ...native.sidecarPaths(key, sidecars)] : [key]
}

/** Rust copies bytes when a change is made, which is too late for one that has to wait. */
function kept(contents: Contents, key: string): Contents {
  return typeof contents === 'object' && isBeingChanged(key) ? Buffer.from(contents) : contents
}

function release(key: string, source: Source): void {
  const writers = journalOf(source)?.writers
  if (writers?.get(key) === source) writers.delete(key)
}

export function writing(
  file: Fields,
  source: Source,
  options: WriteOptions | null | undefined,
): Change | undefined {
  const packed = packOptions(options)
  if (file.dry) return undefined
  const journal = journalOf(source)
  const target = source.targetOf(file)
  const sidecars = sidecarsOf(file)
  const keys = keysOf(file, source, sidecars)
  const isUnread = source.path !== undefined && (isNil(file.value) || hasPlaceholder(file))
  const contents = isUnread ? undefined : kept(checkContent('value', file.value ?? ''), keys[0])
  const from = toNative(source, contents)
  // Claimed before the write, so that of two writes at once the later call is the second.
  const firsts = keys.map((key) => {
    if (journal?.writers.has(key) === false) journal.writers.set(key, source)
    return journal?.writers.get(key) ?? source
  })
  const at = firsts.findIndex((first) => first.path !== source.path || first.realPath !== source.realPath)
  return {
    key: keys[0],
    make: (isAsync) => native.save(target, contents, from, sidecars, packed, isAsync),
    succeed() {
      Reflect.set(file, 'stored', true)
      for (const key of keys) journal?.removed.delete(key)
      if (at < 0) return
      const path = at === 0 ? target.path : keys[at]
      const reason = `Overwrote \`${path}\`, which was also written for the file found at \`${firsts[at]!.path}\``
      file.message(printable(reason), { source: 'glob-reader', ruleId: 'same-path' })
    },
    fail() {
      if (!file.stored) for (const key of keys) release(key, source)
    },
  }
}

export function appending(file: Fields, source: Source, data: unknown): Change | undefined {
  const content = checkContent('data', data)
  if (file.dry) return undefined
  const [target, key] = [source.targetOf(file), source.keyOf(file)]
  const [contents, from] = [kept(content, key), toNative(source, content)]
  return {
    key,
    make: (isAsync) => native.append(target, contents, from, isAsync),
    succeed: () => journalOf(source)?.removed.delete(key),
  }
}

export function removing(file: Fields, source: Source): Change | undefined {
  if (file.dry) return undefined
  const target = source.targetOf(file)
  const sidecars = sidecarsOf(file)
  const keys = keysOf(file, source, sidecars)
  return {
    key: keys[0],
    make: (isAsync) => native.remove(target, sidecars, isAsync),
    succeed() {
      Reflect.set(file, 'stored', false)
      for (const key of keys) {
        release(key, source)
        if (!source.context?.read.read) journalOf(source)?.removed.add(key)
      }
    },
  }
}
