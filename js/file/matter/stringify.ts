// Hands `data.matter` to Rust, as it was read and as it is. src/file/content decides what becomes of it.

import { checkObject, isNil } from '../../arguments.js'
import type { MatterRecord as NativeRecord } from '../../native/addon.js'
import { native } from '../../native/index.js'
import { checkFlag } from '../../options/checks.js'
import type { Fields, MatterParts, StringifyOptions } from '../fields.js'
import { bodyOf } from '../placeholder.js'
import type { Source } from '../source.js'
import { describe } from './describe.js'
import { isInvalid } from './invalid.js'
import { parseAgain } from './parse.js'

export function recordWithData(file: Fields, source: Source, body: unknown, reorder: boolean): NativeRecord {
  const { record } = source
  const described = source.describeRecord(body)
  // An assigned value may be meant as the body or as the whole file, and nothing that was read tells which.
  if (source.lacksBody && body !== undefined) described.state = 'unread'
  // Data that cannot be read has not been edited either.
  const data = isInvalid(file.data) ? {} : file.data.matter
  if (isNil(data)) return described
  described.before = record.validated ?? describe(parseAgain(record))
  described.after = describe(data)
  described.reorder = reorder
  return described
}

export function stringify(
  file: Fields,
  source: Source,
  options: StringifyOptions | null | undefined,
): string {
  const reorder = checkFlag('reorder', checkObject('options', options).reorder) ?? false
  const body = bodyOf(file)
  const record = recordWithData(file, source, body, reorder)
  const { text, digests } = native.stringify(
    record,
    body,
    body === source.valueAsRead,
    file.absolutePath ?? '',
  )
  source.record.noteStringified(digests)
  return text
}

export function splitMatter(file: Fields, source: Source): MatterParts {
  const value = bodyOf(file)
  const isUntouched = value === source.valueAsRead
  const { language, raw, body } = native.splitMatter(
    source.describeRecord(value),
    value,
    isUntouched,
    file.absolutePath ?? '',
  )
  // Half a surrogate pair does not survive the way through Rust.
  const isIllFormed = typeof value === 'string' && !value.isWellFormed()
  return { language, raw, body: isIllFormed ? value.slice(value.length - body.length) : body }
}
