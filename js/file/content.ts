// Puts what was read on a File.

import { statSync } from 'node:fs'
import { BatchReader } from '../batch.js'
import { checkEncoding, typeError } from '../arguments.js'
import {
  DEFAULT_READ,
  type Location,
  type Maybe,
  native,
  type NativeBatch,
  type ReadConfig,
} from '../native.js'
import type { File } from './file.js'
import { applyNote, forgetNotes } from './matter.js'
import type { Origin } from './origin.js'
import { toStats } from './stats.js'

export function applyRecord(file: File, origin: Origin, record: BatchReader, config: ReadConfig): void {
  if (config.read) {
    file.value = record.value!
    if (config.matter) file.data.matter = (record.matter ?? {}) as object
    if (!origin.isChosen) {
      origin.bom = record.bom
      origin.encoding = config.encoding && (record.bom ?? config.encoding)
      origin.isLossy = record.isLossy
    }
  }
  // Rust's `std` does not give Windows' file numbers or change time.
  if (config.fsStats)
    file.data.stat = process.platform === 'win32' ? statSync(file.absolutePath) : toStats(record.stats)
  if (config.hash) file.data.hash = record.hash!
  if (record.note) applyNote(file, record.note)
}

export function targetOf(file: File, origin: Origin): Location {
  const { cwd, path } = file
  if (typeof path !== 'string') throw typeError('The file has no `path`')
  if (typeof cwd !== 'string') throw typeError("The file's `cwd` must be a string")
  return { cwd, path, realPath: origin.realPath }
}

/** The same for all Files at one path. Names that are not UTF-8 can look alike. */
export function keyOf(file: File, origin: Origin): string {
  return origin.realPath ? native.pathOnDisk(targetOf(file, origin)).toString('latin1') : file.absolutePath
}

/** Where the file was found, or else where it is. */
export function sourceOf(file: File, origin: Origin): Location {
  return origin.location ?? targetOf(file, origin)
}

export function read<Async extends boolean>(
  file: File,
  origin: Origin,
  encoding: unknown,
  isAsync: Async,
): Maybe<Async, string | Buffer> {
  const base = origin.search?.config ?? { ...DEFAULT_READ, encoding: origin.encoding }
  const config = {
    ...base,
    read: true,
    encoding: encoding === undefined ? base.encoding : checkEncoding(encoding),
  }
  const source = sourceOf(file, origin)
  const apply = (batch: NativeBatch): string | Buffer => {
    const record = new BatchReader(batch).advance()
    if (record.note?.error) throw record.note.error
    origin.cwd = source.cwd
    origin.path = source.path
    forgetNotes(file)
    applyRecord(file, origin, record, config)
    return record.value!
  }
  const batch = native.load<boolean>(source, config, isAsync)
  return (isAsync ? (batch as Promise<NativeBatch>).then(apply) : apply(batch as NativeBatch)) as Maybe<
    Async,
    string | Buffer
  >
}
