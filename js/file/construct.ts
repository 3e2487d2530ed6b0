// Fills a new File from the constructor's argument, as vfile does.

import { checkObject, isBytes, isNil, isUrl } from '../arguments.js'
import { checkFlag, checkPath } from '../options/checks.js'
import type { Fields, FileOptions } from './fields.js'
import { parseOwnMatter } from './matter.js'
import type { Source } from './source.js'
import { hasPlaceholder, setPlaceholder } from './placeholder.js'

const PATH_KEYS = ['path', 'basename', 'stem', 'extname', 'dirname']
/** Nil counts as absent for these, since a File always has them. */
const REQUIRED_KEYS = ['cwd', 'data', 'messages', 'dry']

export function construct(file: Fields, input: unknown, isCopy: boolean): void {
  let options: FileOptions
  if (!input) options = {}
  else if (isUrl(input)) options = { path: input }
  else if (typeof input === 'string' || isBytes(input)) options = { value: input }
  else options = checkObject('options', input as FileOptions)

  file.cwd = checkPath('cwd', options.cwd) ?? process.cwd()
  file.data = checkObject('data', options.data as object) as Fields['data']
  file.history = [...((options.history ?? []) as string[])]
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
  if (hasPlaceholder(options)) setPlaceholder(file)

  // A copy shares its source's data, and its text may have been stripped already.
  if (!isCopy) parseOwnMatter(file, checkFlag('stripMatter', options.stripMatter) ?? false)
  if (!('matter' in file.data)) Object.assign(file.data, { matter: {} })
}

/** For a file that a run found. The run adds its root and contents. */
export function constructFound(file: Fields, source: Source): void {
  const { givenCwd, read } = source.context!
  const { dry } = read
  source.encoding = read.encoding
  file.cwd = givenCwd
  file.data = { stat: {}, matter: {} } as Fields['data']
  file.history = [source.path!]
  file.messages = []
  file.dry = dry
  if (dry) setPlaceholder(file)
}
