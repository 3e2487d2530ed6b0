// Reads one file on demand, and puts the rare parts of what was read on a File.

import type { Batch, Location } from '../../native/addon.js'
import { checkEncoding } from '../../options/checks.js'
import { packReadOptions } from '../../options/generated.js'
import type { Context } from '../context.js'
import { Entries, valuesOf } from '../entries.js'
import type { Fields } from '../fields.js'
import { addMessages, forgetMessages, insistOnData } from '../matter/invalid.js'
import { keepMatter } from '../matter/keep.js'
import { onlyMatterOf } from '../matter/parse.js'
import { parseTagged } from '../matter/revive.js'
import { validate } from '../matter/schema.js'
import { Source } from '../source.js'
import { statsOf } from '../stats.js'
import { perform } from './queue.js'

type Value = string | Uint8Array

/** Adds the stats, the hash, the messages and the data that JSON cannot hold. It throws if the stats cannot be had. */
export function addDetails(
  file: Fields,
  batch: Batch,
  entries: Entries,
  index: number,
  getSource: () => Source,
): void {
  const { fsStats, hash, schema } = entries.context.read
  if (fsStats) file.data.stat = statsOf(batch, index, () => getSource().location!)
  if (hash) file.data.hash = batch.hashes![index]!
  const extras = entries.extras?.get(index)
  if (!extras) return
  if (extras.taggedMatter) file.data.matter = parseTagged(extras.taggedMatter)
  if (schema) insistOnData(getSource().record, extras.messages)
  addMessages(file, extras.messages)
}

/** Reads a file of a run once more, after the changes to it that are under way. */
export function readAgain(context: Context, location: Location, isSync: boolean): Batch | Promise<Batch> {
  const request = { action: 'read', options: packReadOptions(context.read) } as const
  return perform(
    new Source(context, undefined).describe(undefined, location, request),
    isSync,
    ({ batch, error }) => {
      if (error) throw error
      return batch!
    },
  )
}

export function read(
  file: Fields,
  source: Source,
  given: unknown,
  isSync: boolean,
): Value | Promise<Value | Promise<Value>> {
  const { context } = source
  const usual = context.journal ? context.read.encoding : source.encoding
  const options = {
    ...context.read,
    read: true,
    maxSize: undefined,
    skipBinary: false,
    encoding: given === undefined ? usual : checkEncoding('encoding', given),
  }
  const location = source.location ?? source.targetOf(file)
  const operation = source.describe(file, location, { action: 'read', options: packReadOptions(options) })

  return perform(operation, isSync, ({ batch, onDisk, error = batch?.extras?.[0]?.error }) => {
    if (error) throw (source.call?.noteError(error), error)
    const entries = new Entries(batch!, [], context)
    const putMatterBack = keepMatter(file, source, entries)
    if (onDisk) source.learn(onDisk, source.path === undefined ? location : undefined)
    const value = (file.value = valuesOf(batch!, entries)[0]!)
    if (options.matter) file.data.matter = onlyMatterOf(batch!)
    source.noteRead(entries, 0, value, options)
    if (source.place !== undefined) context.tracker?.noteRead(source.place, source.digest)
    forgetMessages(file)
    addDetails(file, batch!, entries, 0, () => source)
    const validating = options.schema && validate(file, source, options.schema, !isSync)
    const conclude = () => (putMatterBack?.(), file.value!)
    return validating ? validating.then(conclude) : conclude()
  })
}
