// Hands `data.matter` to Rust, as it was read and as it is. src/file/content decides what becomes of it.

import { isNil } from '../../arguments.js'
import type { MatterRecord as NativeRecord } from '../../native/addon.js'
import { native } from '../../native/index.js'
import type { Fields } from '../fields.js'
import { bodyOf } from '../placeholder.js'
import type { Source } from '../source.js'
import { describe } from './describe.js'
import { isInvalid } from './invalid.js'
import { parseAgain } from './parse.js'

export function recordWithData(file: Fields, source: Source, body: unknown): NativeRecord {
  const { record } = source
  const described = source.describeRecord(body)
  // Data that cannot be read has not been edited either.
  const data = isInvalid(file.data) ? {} : file.data.matter
  if (isNil(data)) return described
  described.before = record.validated ?? describe(parseAgain(record))
  described.after = describe(data)
  return described
}

export function stringify(file: Fields, source: Source): string {
  const body = bodyOf(file)
  const record = recordWithData(file, source, body)
  const { text, digests } = native.stringify(
    record,
    body,
    body === source.valueAsRead,
    file.absolutePath ?? '',
  )
  source.record.noteStringified(digests)
  return text
}
