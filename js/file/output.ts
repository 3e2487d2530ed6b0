// Hands a File's changes to the disk, and keeps its run informed of them.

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
import {
  type Changed,
  type Contents,
  native,
  type Provenance,
  type Sidecars,
  type WriteConfig,
} from '../native.js'
import { targetOf } from './content.js'
import type { File } from './file.js'
import type { Origin } from './origin.js'
import { hasPlaceholder } from './placeholder.js'
import type { WriteOptions } from './types.js'

/** A change that is checked and ready, to be made at once or on another thread. */
export interface Change {
  make(isAsync: boolean): Changed | Promise<Changed>
  succeed(): void
  fail?(): void
}

function finish(origin: Origin, change: Change, changed: Changed): undefined {
  origin.search?.noteChanged(changed)
  change.succeed()
}

export function makeSync(origin: Origin, change: Change | undefined): undefined {
  try {
    return change && finish(origin, change, change.make(false) as Changed)
  } catch (error) {
    change?.fail?.()
    throw error
  }
}

export async function make(origin: Origin, change: Change | undefined): Promise<undefined> {
  try {
    return change && finish(origin, change, await change.make(true))
  } catch (error) {
    change?.fail?.()
    throw error
  }
}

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

/** Names that are not UTF-8 can look alike. */
function keyOf(file: File, origin: Origin): string {
  return origin.realPath ? native.pathOnDisk(targetOf(file, origin)).toString('latin1') : file.absolutePath
}

export function writing(
  file: File,
  origin: Origin,
  options: WriteOptions | null | undefined,
): Change | undefined {
  const config = checkWriteOptions(options)
  if (file.dry) return undefined
  const isUnread = origin.path !== undefined && (isNil(file.value) || hasPlaceholder(file))
  const contents = isUnread ? undefined : checkContent('value', file.value ?? '')
  const target = targetOf(file, origin)
  const sidecars = sidecarsOf(file)
  // Claimed before the write, so that of two writes at once the later call is the second.
  const key = origin.search && keyOf(file, origin)
  const first = origin.search?.claim(key!, origin) ?? origin
  return {
    make: (isAsync) =>
      native.save(target, contents, provenanceOf(origin, contents), sidecars, config, isAsync),
    succeed() {
      Reflect.set(file, 'stored', true)
      if (first.path === origin.path && first.realPath === origin.realPath) return
      const reason = `Overwrote \`${target.path}\`, which was also written for the file found at \`${first.path}\``
      file.message(printable(reason), { source: 'glob-reader', ruleId: 'same-path' })
    },
    fail() {
      if (!file.stored) origin.search?.release(key!, origin)
    },
  }
}

export function appending(file: File, origin: Origin, data: unknown): Change | undefined {
  const content = checkContent('data', data)
  if (file.dry) return undefined
  const target = targetOf(file, origin)
  return {
    make: (isAsync) => native.append(target, content, provenanceOf(origin, content), isAsync),
    succeed() {},
  }
}

export function removing(file: File, origin: Origin): Change | undefined {
  if (file.dry) return undefined
  const target = targetOf(file, origin)
  const sidecars = sidecarsOf(file)
  const key = keyOf(file, origin)
  return {
    make: (isAsync) => native.remove(target, sidecars, isAsync),
    succeed() {
      Reflect.set(file, 'stored', false)
      origin.search?.release(key, origin)
    },
  }
}
