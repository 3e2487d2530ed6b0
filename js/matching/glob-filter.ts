// `globFilter`: Rust gives the walk's verdict, and this adds the parts that only JS can test.

import { checkObject, isNil, typeError, wrongType } from '../arguments.js'
import { native } from '../native/index.js'
import { checkPath } from '../options/checks.js'
import type { Patterns } from '../options/values.js'
import { checkSettings } from '../run/settings.js'
import type { GlobFilter, GlobFilterOptions } from './types.js'

const NEEDS_FILES = {
  since: 'a path has no time; compare the times yourself',
  resolve: 'what it finds depends on the files that exist; name the file in the pattern',
  onlyDirectories: 'it answers for regular files; call `matcher` for directories',
}

const HAS_ERRORS = 2

export function globFilter(patterns: Patterns, given?: GlobFilterOptions | null): GlobFilter {
  const options = checkObject('options', given)
  for (const [name, why] of Object.entries(NEEDS_FILES)) {
    const value = Reflect.get(options, name)
    if (!isNil(value) && value !== false)
      throw typeError(`\`globFilter\` does not take \`${name}\`, since ${why}`, 'ERR_INVALID_ARG_VALUE')
  }
  const {
    cwd,
    patterns: list,
    packedFind,
    signal,
    onError,
    isScreened,
    excludedBy,
    filter,
  } = checkSettings(patterns, options, false)
  if (signal?.aborted) throw signal.reason
  const hasHandler = Boolean(options.onError ?? options.suppressErrors)
  const compile = (wasDropped: boolean) => native.compileFilter(cwd, list, packedFind, hasHandler, wasDropped)
  let id = compile(false)
  return (input) => {
    const path = checkPath('path', input)
    if (path === undefined) throw wrongType('path', 'a string or a `file:` URL', input)
    // Rust may drop what was not used for long, and then answers null.
    const verdict = native.filterPath(id, path) ?? native.filterPath((id = compile(true)), path)!
    if (verdict & HAS_ERRORS) for (const error of native.takeFilterErrors(id)) onError(error)
    if (!(verdict & 1)) return false
    if (!isScreened) return true
    const fromCwd = native.relativePath(cwd, '.', path)
    return !excludedBy?.(fromCwd) && (filter?.(fromCwd) ?? true)
  }
}
