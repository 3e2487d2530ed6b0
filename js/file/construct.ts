// Fills a new File from the constructor's argument, as vfile does.

import { isAbsolute, resolve } from 'node:path'
import { Adopter } from '../adopter.js'
import { checkObject, isBytes, isNil, isUrl } from '../arguments.js'
import { checkFlag, checkPath } from '../options/checks.js'
import { checkReadOptions } from '../options/generated.js'
import type { Fields, FileOptions } from './fields.js'
import { parseOwnMatter } from './matter/own.js'
import { Source } from './source.js'
import { hasPlaceholder, setPlaceholder } from './placeholder.js'

const PATH_KEYS = ['path', 'basename', 'stem', 'extname', 'dirname']
/** Nil counts as absent for these, since a File always has them. */
const REQUIRED_KEYS = ['cwd', 'data', 'messages', 'dry']

const DEFAULT_READ = checkReadOptions({})

/** A Proxy has no private fields of its target's, but hands on its `history`, which then leads to the source. */
class Sources extends Adopter {
  readonly #source: Source

  constructor(history: string[], source: Source) {
    super(history)
    this.#source = source
  }

  static of(history: unknown): Source | undefined {
    return Array.isArray(history) && #source in history ? history.#source : undefined
  }
}

function startHistory(paths: string[], source: Source): string[] {
  return new Sources(paths, source) as object as string[]
}

/** For what stands in for a File. Reactive proxies wrap what is read, but not descriptors. */
export function sourceBehind(file: object): Source | undefined {
  const history = Object.getOwnPropertyDescriptor(file, 'history')?.value ?? Reflect.get(file, 'history')
  return Sources.of(history)
}

function toOptions(input: unknown): FileOptions {
  if (!input) return {}
  if (isUrl(input)) return { path: input }
  if (typeof input === 'string' || isBytes(input)) return { value: input }
  return checkObject('options', input as FileOptions)
}

/** `original` is the source of the input, if that is a File. `adopt` is called before any setter runs. */
export function construct(
  file: Fields,
  input: unknown,
  original: Source | undefined,
  adopt: (source: Source) => void,
): void {
  const options = toOptions(input)
  const givenCwd = checkPath('cwd', options.cwd) ?? process.cwd()
  const history = [...((options.history ?? []) as string[])]
  const cwd = original || isAbsolute(givenCwd) ? givenCwd : resolve(givenCwd)
  const source =
    original?.copy(history.length) ??
    new Source({ cwd, givenCwd, read: DEFAULT_READ, journal: undefined }, undefined, undefined)
  adopt(source)

  file.cwd = givenCwd
  file.data = checkObject('data', options.data as object) as Fields['data']
  file.history = startHistory(history, source)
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
  source.isClone ||= !original && history.length > 0 && ('root' in options || 'stat' in file.data)
  const wasDry = source.isClone && (file.dry || sourceBehind(options)?.context.read.dry)
  if (hasPlaceholder(options) || (wasDry && file.value === '')) setPlaceholder(file)

  // A copy shares its source's data, and its text may have been stripped already.
  if (!original) source.block = parseOwnMatter(file, checkFlag('stripMatter', options.stripMatter) ?? false)
  if (!('matter' in file.data)) Object.assign(file.data, { matter: {} })
}

/** For a file that a run found. The run adds its root and contents. */
export function constructFound(file: Fields, source: Source): void {
  const { givenCwd, read } = source.context
  const { dry } = read
  source.encoding = read.encoding
  file.cwd = givenCwd
  file.data = { stat: {}, matter: {} } as Fields['data']
  file.history = startHistory([source.path!], source)
  file.messages = []
  file.dry = dry
  if (dry) setPlaceholder(file)
}
