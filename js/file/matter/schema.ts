// Checks `data.matter` against a Standard Schema.

import { printable, typeError } from '../../arguments.js'
import { native } from '../../native/index.js'
import type { Schema, SchemaResult } from '../../options/values.js'
import type { Fields } from '../fields.js'
import type { Source } from '../source.js'
import { describe } from './describe.js'
import { addMessages, INVALID_RULE, setMatter } from './invalid.js'
import { locateKeys } from './locate.js'
import type { MatterRecord } from './record.js'

/** Only valid front matter is stripped, and this one was before it failed. */
function putBack(file: Fields, record: MatterRecord): void {
  const { value } = file
  const { bytes, encoding } = record
  const isRaw = encoding === undefined || ['latin1', 'hex', 'base64', 'base64url'].includes(encoding)
  if (encoding === undefined && typeof value === 'string') file.value = bytes.toString() + value
  else if (isRaw) {
    const body = typeof value === 'string' ? Buffer.from(value, encoding as BufferEncoding) : value!
    const whole = Buffer.concat([bytes, body.subarray(record.keptBom.length)])
    file.value = encoding ? whole.toString(encoding as BufferEncoding) : whole
  } else file.value = native.decode(bytes, encoding, '') + value
  record.isStripped = false
}

function conclude(file: Fields, record: MatterRecord, result: SchemaResult): void {
  if (!result.issues) {
    setMatter(file.data, result.value)
    record.validated = describe(result.value)
    return
  }
  if (record.isStripped) putBack(file, record)
  record.state = 'rejected'
  const issues = result.issues.length > 0 ? result.issues : [{ message: 'it fails the schema' }]
  const messages = issues.map(({ message, path }) => {
    const keys = Array.from(path ?? [], (part) => (typeof part === 'object' ? part.key : part))
    const about = keys.length > 0 ? `\`${keys.map(String).join('.')}\`: ` : ''
    const place = locateKeys(record, keys).at(-1) ?? { line: 1, column: 1 }
    return { rule: INVALID_RULE, reason: printable(`Invalid front matter: ${about}${message}`), ...place }
  })
  addMessages(file, messages)
}

/** Returns a promise if the schema does. */
export function validate(
  file: Fields,
  source: Source,
  schema: Schema,
  isAsync: boolean,
): Promise<void> | undefined {
  const { record } = source
  if (record.state === 'unread' || record.state === 'invalid') return undefined
  const result = schema['~standard'].validate(file.data.matter)
  if (!('then' in result)) return void conclude(file, record, result)
  if (isAsync) return Promise.resolve(result).then((it) => conclude(file, record, it))
  result.then(undefined, () => {})
  throw typeError(
    'The `schema` is async, so it needs `readGlob` or `read()`, and not their sync forms or `new File`',
  )
}
