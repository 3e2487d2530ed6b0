// Checks and prepares what writing, appending and removing a File would change.

import {
  checkFlag,
  checkNumber,
  checkObject,
  isBytes,
  isNil,
  printable,
  typeError,
  wrongType,
  wrongValue,
} from '../arguments.js'
import { type Contents, native, type Provenance, type Sidecars, type WriteConfig } from '../native.js'
import { type Change, isBeingChanged } from './change.js'
import { keyOf, targetOf } from './content.js'
import type { File } from './file.js'
import type { Origin } from './origin.js'
import { hasPlaceholder } from './placeholder.js'
import type { WriteOptions } from './types.js'

function checkWriteOptions(given: WriteOptions | null | undefined): WriteConfig | undefined {
  if (isNil(given)) return undefined
  if (typeof given === 'string' || ArrayBuffer.isView(given) || given instanceof ArrayBuffer) {
    throw typeError('`write` takes options, not content: assign `file.value` first')
  }
  const options = checkObject('options', given)
  const mode = checkNumber('mode', options.mode, 0)
  if (mode !== undefined && (!Number.isInteger(mode) || mode > 0o177777))
    throw wrongValue('mode', 'a file mode such as 0o644', mode)
  return {
    atomic: checkFlag('atomic', options.atomic, true),
    fsync: checkFlag('fsync', options.fsync, false),
    // Without the bits for the type, so that a `stat.mode` can be passed on.
    mode: mode && mode & 0o7777,
    ifChanged: checkFlag('ifChanged', options.ifChanged, false),
  }
}

function checkContent(name: string, content: unknown): string | Uint8Array {
  if (typeof content === 'string') return content
  if (!isBytes(content)) throw wrongType(name, 'a string or a Uint8Array', content)
  // Bytes that were transferred away look like none, and would empty the file. `at` throws for them.
  if (content.length === 0) content.at(0)
  return content
}

/** Bytes are written as they are, wherever they came from. */
function provenanceOf(origin: Origin, contents: Contents): Provenance | undefined {
  if (typeof contents === 'object') return undefined
  const { location: source, encoding, bom, isLossy, isChosen } = origin
  return { source, encoding, bom, isLossy, isChosen, isWellFormed: contents?.isWellFormed() ?? true }
}

function sidecarsOf({ map, min }: File): Sidecars | undefined {
  if (!map && !min) return undefined
  // Compilers give a map as an object or as JSON already.
  const json = (value: unknown) =>
    value ? Buffer.from(typeof value === 'string' ? value : JSON.stringify(value)) : undefined
  const code = min?.code ? checkContent('min.code', min.code) : ''
  return { map: json(map), min: code.length > 0 ? Buffer.from(code) : undefined, minMap: json(min?.map) }
}

/** Those of the file and its sidecars. */
function keysOf(file: File, origin: Origin, sidecars: Sidecars | undefined): [string, ...string[]] {
  const key = keyOf(file, origin)
  return sidecars ? [key, ...native.sidecarPaths(key, sidecars)] : [key]
}

/** Rust copies bytes when a change is made, which is too late for one that has to wait. */
function kept(contents: Contents, key: string): Contents {
  return typeof contents === 'object' && isBeingChanged(key) ? Buffer.from(contents) : contents
}

export function writing(
  file: File,
  origin: Origin,
  options: WriteOptions | null | undefined,
): Change | undefined {
  const config = checkWriteOptions(options)
  if (file.dry) return undefined
  const { search } = origin
  const target = targetOf(file, origin)
  const sidecars = sidecarsOf(file)
  const keys = keysOf(file, origin, sidecars)
  const isUnread = origin.path !== undefined && (isNil(file.value) || hasPlaceholder(file))
  const contents = isUnread ? undefined : kept(checkContent('value', file.value ?? ''), keys[0])
  const from = provenanceOf(origin, contents)
  // Claimed before the write, so that of two writes at once the later call is the second.
  const firsts = keys.map((key) => search?.claim(key, origin) ?? origin)
  const at = firsts.findIndex((first) => first.path !== origin.path || first.realPath !== origin.realPath)
  return {
    key: keys[0],
    make: (isAsync) => native.save(target, contents, from, sidecars, config, isAsync),
    succeed() {
      Reflect.set(file, 'stored', true)
      for (const key of keys) search?.removed?.delete(key)
      if (at < 0) return
      const path = at === 0 ? target.path : keys[at]
      const reason = `Overwrote \`${path}\`, which was also written for the file found at \`${firsts[at]!.path}\``
      file.message(printable(reason), { source: 'glob-reader', ruleId: 'same-path' })
    },
    fail() {
      if (!file.stored) for (const key of keys) search?.release(key, origin)
    },
  }
}

export function appending(file: File, origin: Origin, data: unknown): Change | undefined {
  const content = checkContent('data', data)
  if (file.dry) return undefined
  const [target, key] = [targetOf(file, origin), keyOf(file, origin)]
  const [contents, from] = [kept(content, key), provenanceOf(origin, content)]
  return {
    key,
    make: (isAsync) => native.append(target, contents, from, isAsync),
    succeed: () => origin.search?.removed?.delete(key),
  }
}

export function removing(file: File, origin: Origin): Change | undefined {
  if (file.dry) return undefined
  const target = targetOf(file, origin)
  const sidecars = sidecarsOf(file)
  const keys = keysOf(file, origin, sidecars)
  return {
    key: keys[0],
    make: (isAsync) => native.remove(target, sidecars, isAsync),
    succeed() {
      Reflect.set(file, 'stored', false)
      for (const key of keys) {
        origin.search?.release(key, origin)
        origin.search?.noteRemoved(key)
      }
    },
  }
}
