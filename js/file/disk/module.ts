// Loads a file as a module. The path is absolute.

import { createRequire } from 'node:module'
import { extname } from 'node:path'
import { pathToFileURL } from 'node:url'

import { native } from '../../native/index.js'
import type { Fields } from '../fields.js'
import type { Source } from '../source.js'

export function modulePath(file: Fields, source: Source): string {
  return native.pathOnDisk(source.location ?? source.targetOf(file)).toString()
}

export function requireModule(path: string): unknown {
  return createRequire(path)(path)
}

export async function importModule(path: string): Promise<unknown> {
  // The syntax for importing JSON changed during Node 20.
  return extname(path) === '.json' ? { default: requireModule(path) } : import(pathToFileURL(path).href)
}

export async function loadModule(path: string, otherwise: () => Promise<unknown>): Promise<unknown> {
  if (extname(path) === '.mjs') return importModule(path)
  if (!['.js', '.cjs', '.json', '.node'].includes(extname(path))) return otherwise()
  try {
    return requireModule(path)
  } catch (error) {
    const code = (error as NodeJS.ErrnoException | undefined)?.code
    if (code === 'ERR_REQUIRE_ESM' || code === 'ERR_REQUIRE_ASYNC_MODULE') return importModule(path)
    throw error
  }
}
