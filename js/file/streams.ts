// Node's own file streams, at the right place.

import { createReadStream, createWriteStream, type ReadStream, type WriteStream } from 'node:fs'
import { type Location, native } from '../native.js'
import { sourceOf, targetOf } from './content.js'
import type { File } from './file.js'
import type { Origin } from './origin.js'

/** A string wherever one can name the file. */
function nodePath(location: Location): string | Buffer {
  const bytes = native.pathOnDisk(location)
  return bytes.toString().includes('\uFFFD') ? bytes : bytes.toString()
}

export function readStream(
  file: File,
  origin: Origin,
  options: Parameters<typeof createReadStream>[1],
): ReadStream {
  return createReadStream(nodePath(sourceOf(file, origin)), options)
}

export function writeStream(
  file: File,
  origin: Origin,
  options: Parameters<typeof createWriteStream>[1],
): WriteStream {
  if (file.dry) return createWriteStream((require('node:os') as typeof import('node:os')).devNull)
  const target = targetOf(file, origin)
  const changed = native.prepareStream(target)
  origin.search?.noteChanged(changed)
  return createWriteStream(nodePath(target), options)
}
