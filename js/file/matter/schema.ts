// Checks `data.matter` against a Standard Schema.

import { printable, typeError } from '../../arguments.js'
import { native } from '../../native.js'
import type { Schema, SchemaResult } from '../../options/values.js'
import type { Fields } from '../fields.js'
import type { Source } from '../source.js'
import { Block } from './block.js'
import { describe } from './describe.js'
import { addMessages, INVALID_RULE, setMatter } from './invalid.js'
import { locateKeys } from './locate.js'

/** Only a valid block is stripped, and this one was before it failed. */
function putBack(file: Fields, block: Block): void {
  const { value } = file
  const { bytes, encoding } = block
  const isRaw = encoding === undefined || ['latin1', 'hex', 'base64', 'base64url'].includes(encoding)
  if (isRaw) {
    const body = typeof value === 'string' ? Buffer.from(value, encoding as BufferEncoding) : value!
    const whole = Buffer.concat([bytes, body.subarray(block.keptMark.length)])
    file.value = encoding ? whole.toString(encoding as BufferEncoding) : whole
  } else file.value = native.decode(bytes, encoding, '') + value
  block.isStripped = false
}

function conclude(file: Fields, block: Block, result: SchemaResult): void {
  if (!result.issues) {
    setMatter(file.data, result.value)
    block.validated = describe(result.value)
    return
  }
  if (block.isStripped) putBack(file, block)
  block.state = 'rejected'
  const issues = result.issues.length > 0 ? result.issues : [{ message: 'it fails the schema' }]
  const messages = issues.map(({ message, path }) => {
    const keys = Array.from(path ?? [], (part) => (typeof part === 'object' ? part.key : part))
    const about = keys.length > 0 ? `\`${keys.map(String).join('.')}\`: ` : ''
    const place = locateKeys(block, keys).at(-1) ?? { line: 1, column: 1 }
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
  if (!source.block || source.block.state === 'invalid') return undefined
  const { head, state, encoding, isStripped, isFollowed } = source.block
  const block = (source.block = new Block(head, state, encoding, isStripped, isFollowed))
  const result = schema['~standard'].validate(file.data.matter)
  if (!('then' in result)) return void conclude(file, block, result)
  if (isAsync) return Promise.resolve(result).then((it) => conclude(file, block, it))
  result.then(undefined, () => {})
  throw typeError('The `schema` is async, so it needs `readGlob` or `read()`, and not their sync forms')
}
