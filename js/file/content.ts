// Puts what was read on a File.

import { statSync } from 'node:fs'
import type { Batch } from '../addon.js'
import { native } from '../native.js'
import { checkEncoding } from '../options/checks.js'
import { packReadOptions } from '../options/generated.js'
import type { Fields } from './fields.js'
import { applyExtras, forgetMessages } from './matter.js'
import { Records } from './records.js'
import { type Context, DEFAULT_READ, type Source } from './source.js'
import { toStats } from './stats.js'

export function applyRecord(file: Fields, source: Source, record: Records, options: Context['read']): void {
  if (options.read) {
    file.value = record.value!
    if (options.matter) file.data.matter = (record.matter ?? {}) as object
    if (!source.isChosen) {
      source.bom = record.bom
      source.encoding = options.encoding && (record.bom ?? options.encoding)
      source.isLossy = record.isLossy
    }
  }
  // Rust's `std` does not give Windows' file numbers or change time.
  if (options.fsStats)
    file.data.stat = process.platform === 'win32' ? statSync(file.absolutePath) : toStats(record.stats)
  if (options.hash) file.data.hash = record.hash!
  if (record.extras) applyExtras(file, record.extras)
}

export function read(file: Fields, source: Source, encoding: unknown, isAsync: boolean) {
  const base = source.context?.read ?? { ...DEFAULT_READ, encoding: source.encoding }
  const options = {
    ...base,
    read: true,
    encoding: encoding === undefined ? base.encoding : checkEncoding('encoding', encoding),
  }
  const location = source.location ?? source.targetOf(file)
  const apply = (batch: Batch): string | Buffer => {
    const record = new Records(batch).advance()
    if (record.extras?.error) throw record.extras.error
    source.cwd = location.cwd
    source.path = location.path
    forgetMessages(file)
    applyRecord(file, source, record, options)
    return record.value!
  }
  const batch = native.load(location, packReadOptions(options), isAsync)
  return isAsync ? (batch as Promise<Batch>).then(apply) : apply(batch as Batch)
}
