// Puts what was read on a File.

import type { Location } from '../addon.js'
import { checkEncoding } from '../options/checks.js'
import { packReadOptions } from '../options/generated.js'
import type { Fields } from './fields.js'
import { addMessages, forgetMessages, INVALID_RULE } from './matter/invalid.js'
import { validate } from './matter/schema.js'
import type { Task } from './queue.js'
import { Records } from './records.js'
import type { Context, Source } from './source.js'

type Value = string | Uint8Array
type Options = Context['read']

/** Anybody may read it and nobody run it, so a copy needs no mode of its own to be as safe. */
const isUsual = (mode: number): boolean => (mode & 0o555) === 0o444

export function applyRecord(file: Fields, source: Source, record: Records, options: Options): void {
  if (options.read) {
    file.value = record.value!
    if (options.matter) {
      file.data.matter = (record.matter ?? {}) as object
      source.block = record.block(options.encoding, options.stripMatter)
    }
    source.digest = record.digest
    source.mode = record.mode
    source.valueAsRead = isUsual(record.mode) ? undefined : record.value
    if (!source.isChosen) {
      source.bom = record.bom
      source.encoding = options.encoding && (record.bom ?? options.encoding)
      source.isLossy = record.isLossy
    }
  }
  if (options.fsStats) file.data.stat = record.stats!
  if (options.hash) file.data.hash = record.hash!
  if (!record.extras) return
  const { messages } = record.extras
  // A schema says that the block is meant as data, whatever its form.
  if (options.schema && source.block?.state === 'unparsed') {
    source.block.state = 'invalid'
    messages.at(-1)!.rule = INVALID_RULE
  }
  addMessages(file, messages)
}

/** Reads the file at `location`, after the changes to it that are under way. */
export function loading(source: Source, location: Location, options: Options): Task<Records> {
  return {
    operation: source.operation('read', location, { options: packReadOptions(options) }),
    finish({ batch, error }) {
      if (error) throw error
      return new Records(batch!).advance()
    },
  }
}

export function reading(
  file: Fields,
  source: Source,
  given: unknown,
  isAsync: boolean,
): Task<Value | Promise<Value>> {
  const { read, journal } = source.context
  const usual = journal ? read.encoding : source.encoding
  const options = {
    ...read,
    read: true,
    encoding: given === undefined ? usual : checkEncoding('encoding', given),
  }
  const location = source.location ?? source.targetOf(file)
  const load = loading(source, location, options)
  return {
    operation: load.operation,
    finish(outcome) {
      const record = load.finish(outcome)
      if (outcome.known) source.learn(outcome.known, source.path === undefined ? location : undefined)
      const error = record.errorAt(source.location ?? location, options)
      if (error) throw error
      source.context.tracker?.noteRead(source.path!, record.digest)
      forgetMessages(file)
      applyRecord(file, source, record, options)
      const validating = options.schema && validate(file, source, options.schema, isAsync)
      return validating ? validating.then(() => file.value!) : file.value!
    },
  }
}
