// Node's own file streams, at the right place.

import { createReadStream, createWriteStream, type ReadStream, type WriteStream } from 'node:fs'
import type { Location } from '../../native/addon.js'
import { native } from '../../native/index.js'
import type { Fields } from '../fields.js'
import type { Source } from '../source.js'
import { prepareStream } from './change.js'

/** A string wherever one can name the file. */
function nodePath(location: Location): string | Buffer {
  const bytes = native.pathOnDisk(location)
  return bytes.toString().includes('\uFFFD') ? bytes : bytes.toString()
}

export function readStream(
  file: Fields,
  source: Source,
  options: Parameters<typeof createReadStream>[1],
): ReadStream {
  return createReadStream(nodePath(source.location ?? source.targetOf(file)), options)
}

export function writeStream(
  file: Fields,
  source: Source,
  options: Parameters<typeof createWriteStream>[1],
): WriteStream {
  if (file.dry) return createWriteStream((require('node:os') as typeof import('node:os')).devNull)
  prepareStream(file, source)
  const stream = createWriteStream(nodePath(source.targetOf(file)), options)
  source.call?.trackStream(stream)
  return stream
}
