// Parses front matter that is in memory: a value given to the constructor, or a record's head once more.

import { checkContent, isBytes } from '../../arguments.js'
import type { Batch } from '../../native/addon.js'
import { native } from '../../native/index.js'
import type { Context } from '../context.js'
import { Entries, mattersOf } from '../entries.js'
import type { Fields } from '../fields.js'
import { addMessages, insistOnData, setMatter } from './invalid.js'
import { MatterRecord, MAY_HAVE_MATTER } from './record.js'
import { parseTagged } from './revive.js'

/** The `data.matter` of a batch with one entry. */
export function onlyMatterOf(batch: Batch): unknown {
  const tagged = batch.extras?.[0]?.taggedMatter
  return tagged ? parseTagged(tagged) : (mattersOf(batch)[0] ?? {})
}

/** What `data.matter` was when it was read. */
export function parseAgain(record: MatterRecord): unknown {
  if (record.state !== 'valid') return {}
  return onlyMatterOf(native.findMatter(record.bytes, record.dialect, record.encoding))
}

/** Without front matter in `value`, `data.matter` stays as it came. */
export function parseValue(file: Fields, context: Context, stripMatter: boolean): MatterRecord {
  const { value, history } = file
  const isText = typeof value === 'string'
  const isMarkdown = [history[0], history.at(-1)].some(
    (path) => typeof path === 'string' && native.isMarkdown(path),
  )
  const dialect = { isMarkdown, dates: context.read.dates, mergeKeys: context.read.mergeKeys }
  const bytes = isText
    ? MAY_HAVE_MATTER.test(value) && Buffer.from(value)
    : isBytes(value) && (checkContent('value', value, file.path) as Uint8Array)
  if (!bytes) return new MatterRecord('none', '', undefined, dialect)
  const batch = native.findMatter(bytes, dialect)
  const record = MatterRecord.of(new Entries(batch, [], context), 0, { ...context.read, stripMatter })
  if (record.state === 'valid') setMatter(file.data, onlyMatterOf(batch))
  const messages = batch.extras?.[0]?.messages ?? []
  if (context.read.schema) insistOnData(record, messages)
  addMessages(file, messages)
  if (record.isStripped)
    file.value = isText
      ? value.slice(record.bytes.toString().length)
      : Buffer.concat([record.keptBom, bytes.subarray(record.head.length)])
  return record
}
