// Fills a new File from the constructor's argument, as vfile does.

import { isAbsolute, resolve } from 'node:path'
import { checkObject, isBytes, isNil, isUrl, typeError } from '../arguments.js'
import { checkUnknown, warnOfGrayMatter } from '../unknown-options.js'
import { checkFlag, checkPath } from '../options/checks.js'
import { checkReadOptions } from '../options/generated.js'
import { refuseUnusedSchema } from '../run/settings.js'
import type { Context } from './context.js'
import type { Fields, FileOptions, MatterOptions } from './fields.js'
import { History } from './history.js'
import { parseValue } from './matter/parse.js'
import { validate } from './matter/schema.js'
import { hasPlaceholder, setPlaceholder } from './placeholder.js'
import { Source } from './source.js'

const PATH_KEYS = ['path', 'basename', 'stem', 'extname', 'dirname']
/** Nil counts as absent for these, since a File always has them. */
const REQUIRED_KEYS = ['cwd', 'data', 'messages', 'dry']

const DEFAULT_READ = checkReadOptions({})

function toOptions(input: unknown): FileOptions {
  if (!input) return {}
  if (isUrl(input)) return { path: input }
  if (typeof input === 'string' || isBytes(input)) return { value: input }
  return checkObject('options', input as FileOptions)
}

function checkMatterOptions(given: unknown, isCopy: boolean): Context['read'] {
  if (isNil(given)) return DEFAULT_READ
  const options = checkObject('options', given as MatterOptions)
  const { matter, stripMatter, schema, dates, mergeKeys } = options
  const known = { matter, stripMatter, schema, dates, mergeKeys }
  checkUnknown(options, known)
  warnOfGrayMatter(options)
  const read = checkReadOptions(known)
  refuseUnusedSchema(read)
  if (isCopy && !Object.values(known).every(isNil))
    throw typeError(
      'A copy shares the data of its File, so it takes no options. To parse it anew, pass `{ path: file.path, value: file.stringify() }`',
      'ERR_INVALID_ARG_VALUE',
    )
  return read
}

function validateValue(file: Fields, source: Source): void {
  const { record, context } = source
  if (!context.read.schema || isNil(file.value)) return
  const isFromFields = record.state === 'none' && Object.keys(file.data.matter ?? {}).length > 0
  void validate(file, source, context.read.schema, false)
  // Data that the text does not have yet is all to be written.
  if (isFromFields) record.validated = undefined
}

/**
 * `original` is the source of the File that the input is, or is a spread of. `adopt` is called before any
 * setter runs.
 */
export function construct(
  file: Fields,
  input: unknown,
  matterOptions: MatterOptions | null | undefined,
  { original, isCopy }: { original: Source | undefined; isCopy: boolean },
  adopt: (source: Source) => void,
): void {
  const options = toOptions(input)
  const read = checkMatterOptions(matterOptions, isCopy)
  const givenCwd = checkPath('cwd', options.cwd) ?? process.cwd()
  const history = [...((options.history ?? []) as string[])]
  const cwd = isCopy || isAbsolute(givenCwd) ? givenCwd : resolve(givenCwd)
  const source = isCopy
    ? original!.copy(history.length)
    : new Source({ cwd, givenCwd, read, journal: undefined, tracker: undefined }, undefined)
  adopt(source)

  file.cwd = givenCwd
  file.data = checkObject('data', options.data as object) as Fields['data']
  file.history = new History(history, file) as object as string[]
  file.messages = (options.messages ?? []) as Fields['messages']
  file.dry = checkFlag('dry', options.dry) ?? false
  // Another file's parts only repeat its path, and setting them again would normalise it.
  const isFile = 'message' in options && 'messages' in options
  for (const key of isFile ? ['path'] : PATH_KEYS) {
    if (!isNil(options[key])) Object.assign(file, { [key]: options[key] })
  }
  for (const key in options) {
    const isDone =
      key === 'history' || key === 'stripMatter' || PATH_KEYS.includes(key) || REQUIRED_KEYS.includes(key)
    if (!isDone && key !== '__proto__') Object.assign(file, { [key]: options[key] })
  }
  // Only Files that were found have these.
  source.isClone ||= !isCopy && history.length > 0 && ('root' in options || 'stat' in file.data)
  const wasDry = source.isClone && (file.dry || original?.context.read.dry)
  if (hasPlaceholder(options) || (wasDry && file.value === '')) setPlaceholder(file)

  // A copy shares its source's data, and its text may have been stripped already.
  if (!isCopy && read.matter) {
    const stripMatter = checkFlag('stripMatter', matterOptions?.stripMatter ?? options.stripMatter) ?? false
    source.record = parseValue(file, source.context, stripMatter)
    if (typeof file.value === 'string' || isBytes(file.value)) source.valueAsRead = file.value
    else if (isNil(file.value)) source.valueAsRead = ''
    const hasData = Object.keys(Object.getOwnPropertyDescriptor(file.data, 'matter')?.value ?? {}).length > 0
    if (source.isClone && source.record.state === 'none' && hasData) source.record.state = 'forgotten'
  }
  // Data without a value shows `read: 'matter'` in a clone that has lost track of its original.
  if (source.isClone && !isCopy)
    source.lacksBody = original?.lacksBody ?? (source.record.state === 'forgotten' && isNil(file.value))
  if (!('matter' in file.data)) Object.assign(file.data, { matter: {} })
  if (!isCopy) validateValue(file, source)
}
