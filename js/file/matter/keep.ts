// Keeps `data.matter` through the `read()` of a File of which only the front matter had been read.

import { printable } from '../../arguments.js'
import { native } from '../../native/index.js'
import { type Entries, HEAD_END, HEAD_START } from '../entries.js'
import type { Fields } from '../fields.js'
import type { Source } from '../source.js'
import { describe } from './describe.js'
import { isInvalid, setMatter } from './invalid.js'
import { parseAgain } from './parse.js'

/**
 * Call it before the Source takes in the read that gave `entries`. It returns what puts the data back afterwards,
 * or nothing if the new data is to stay. It throws if edits were made to front matter that is no longer there.
 */
export function keepMatter(file: Fields, source: Source, entries: Entries): (() => void) | undefined {
  if (!source.lacksBody || source.isClone || isInvalid(file.data)) return undefined
  const { record, writtenHead, writtenData } = source
  const { matter } = file.data
  if (
    entries.heads.slice(entries.get(0, HEAD_START), entries.get(0, HEAD_END)) === (writtenHead ?? record.head)
  )
    return () => {
      setMatter(file.data, matter)
      // A default such as today's date differs each time that the schema runs, and must not count as an edit.
      if (writtenHead === undefined) source.record.validated = record.validated
    }
  if (describe(matter) === (writtenData ?? record.validated ?? describe(parseAgain(record)))) return undefined
  const path = native.pathOnDisk(source.location!).toString()
  const message = `Cannot keep the edits of \`data.matter\`: the front matter of '${path}' has been changed since this File read it; find the file again, and repeat the edits`
  throw Object.assign(new Error(printable(message)), { code: 'ERR_SOURCE_CHANGED', path })
}
