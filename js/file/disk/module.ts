// Runs the file that a File was found at as a module, through Node's own loaders.

import { createRequire } from 'node:module'
import { extname } from 'node:path'
import { pathToFileURL } from 'node:url'

import { native } from '../../native/index.js'
import type { Fields } from '../fields.js'
import type { Source } from '../source.js'

function pathOf(file: Fields, source: Source): string {
  return native.pathOnDisk(source.location ?? source.targetOf(file)).toString()
}

export function requireModule(file: Fields, source: Source): unknown {
  const path = pathOf(file, source)
  return createRequire(path)(path)
}

export async function importModule(file: Fields, source: Source): Promise<unknown> {
  const path = pathOf(file, source)
  // The syntax for importing JSON changed during Node 20.
  return extname(path) === '.json'
    ? { default: requireModule(file, source) }
    : import(pathToFileURL(path).href)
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
