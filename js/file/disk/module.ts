// Runs the file that a File was found at as a module, through Node's own loaders.

import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs'
import { createRequire, Module } from 'node:module'
import { dirname, extname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { types } from 'node:util'

import { checkContent } from '../../arguments.js'
import { importUrl } from '../../late.js'
import { isNode, native } from '../../native/index.js'
import type { Fields } from '../fields.js'
import type { Source } from '../source.js'

/** The version that each real path was last loaded in, for a report. */
const loaded = new Map<string, string>()

/** The real paths of all that Files have loaded. To `trackCode` they are sources, and not code. */
const sources = new Set<string>()

export function isLoadedAsSource(path: string): boolean {
  return sources.has(path.replace(/\?version=[^/\\]*$/, ''))
}

function pathOf(file: Fields, source: Source): string {
  return native.pathOnDisk(source.location ?? source.targetOf(file)).toString()
}

/**
 * Node keeps a module for ever, but a File of a report has to give the new content. So this drops a stale
 * module from `require.cache`, and gives the query that makes its URL a new one.
 */
function currentVersion(file: Fields, source: Source): { path: string; query: string } {
  const found = pathOf(file, source)
  if (existsSync(found)) sources.add(realpathSync.native(found)).add(found)
  const stats = source.context.tracker && statSync(found, { throwIfNoEntry: false })
  if (!stats) return { path: found, query: '' }
  // Node also remembers where a symlink led.
  const path = realpathSync.native(found)
  // Whatever has loaded a file that is older than this process has its current content.
  const isOld = stats.ctimeMs < performance.timeOrigin - 1000 && !loaded.has(path)
  const query = isOld ? '' : `?version=${stats.ino}-${stats.ctimeMs}-${source.digest}`
  if (query && loaded.get(path) !== query) delete createRequire(path).cache[path]
  if (query) loaded.set(path, query)
  return { path, query }
}

function isDeclaredEsModule(path: string): boolean {
  if (extname(path) !== '.js') return extname(path) === '.mjs'
  for (let below = path; dirname(below) !== below; below = dirname(below)) {
    const manifest = join(dirname(below), 'package.json')
    if (existsSync(manifest)) return createRequire(path)(manifest).type === 'module'
  }
  return false
}

/** Node's `require` takes no URL, so an ES module is compiled under a name that it has not seen. */
function requireEsModuleAgain(path: string, query: string): unknown {
  const module = new Module(path) as Module & { _compile(code: string, name: string, format: string): void }
  module._compile(readFileSync(path, 'utf8'), path + query, 'module')
  return module.exports
}

function parseReported({ reportedJson: json, path }: Source): unknown {
  const content = checkContent('value', json, path)
  try {
    return JSON.parse(typeof content === 'string' ? content : native.decode(content, 'utf8', path!))
  } catch (error) {
    ;(error as Error).message = `${path}: ${(error as Error).message}`
    throw error
  }
}

export function requireModule(file: Fields, source: Source): unknown {
  if (source.reportedJson !== undefined) return parseReported(source)
  const { path, query } = currentVersion(file, source)
  const mayBeStale = query && isNode && process.features.require_module
  if (mayBeStale && isDeclaredEsModule(path)) return requireEsModuleAgain(path, query)
  const exports: unknown = createRequire(path)(path)
  // Node also tells an ES module by its syntax.
  return mayBeStale && types.isModuleNamespaceObject(exports) ? requireEsModuleAgain(path, query) : exports
}

export async function importModule(file: Fields, source: Source): Promise<unknown> {
  // The syntax for importing JSON changed during Node 20.
  if (extname(pathOf(file, source)) === '.json') return { default: requireModule(file, source) }
  const { path, query } = currentVersion(file, source)
  return importUrl(pathToFileURL(path).href + query)
}

export async function loadModule(
  file: Fields,
  source: Source,
  otherwise: () => Promise<unknown>,
): Promise<unknown> {
  const extension = extname(pathOf(file, source))
  if (extension === '.mjs') return importModule(file, source)
  if (!['.js', '.cjs', '.json', '.node'].includes(extension)) return otherwise()
  try {
    return requireModule(file, source)
  } catch (error) {
    const code = (error as NodeJS.ErrnoException | undefined)?.code
    if (code === 'ERR_REQUIRE_ESM' || code === 'ERR_REQUIRE_ASYNC_MODULE') return importModule(file, source)
    throw error
  }
}
