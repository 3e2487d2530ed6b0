// `matcher`: a compiled spec as a function, with its further methods.

import { checkObject, checkString, isNil, toList, wrongType } from '../arguments.js'
import { checkUnknown, warnOfOption } from '../unknown-options.js'
import { native } from '../native/index.js'
import { checkNumber } from '../options/checks.js'
import { checkMatcherOptions, type MatcherOptions } from '../options/generated.js'
import type { Spec } from '../options/values.js'
import { compile } from './spec.js'

import type { Matcher } from './types.js'

export function matcher(spec: Spec, options?: MatcherOptions | null): Matcher {
  if (isNil(spec)) throw wrongType('spec', 'a string, a RegExp, a function or an array of them', spec)
  const given = checkObject('options', options)
  const checked = checkMatcherOptions(given)
  checkUnknown(given, checked)
  const { ignore, gitignore } = given as { ignore?: unknown; gitignore?: unknown }
  if (toList(ignore).some(Boolean))
    warnOfOption(
      '`matcher` ignores the option `ignore`: call `globFilter`, or add the exclusions with a leading `!`',
    )
  if (gitignore)
    warnOfOption('`matcher` ignores the option `gitignore`, since it reads no file: call `globFilter`')
  const { test, index, onlyGlobs } = compile(spec, checked, 'spec')
  const match = onlyGlobs
    ? (path: string) => test(checkString('path', path))
    : (path: string, ...rest: unknown[]) => test(checkString('path', path), ...rest)
  return Object.assign(match, {
    index(path, range) {
      const { start, end } = checkObject('range', range)
      return index(
        checkString('path', path),
        checkNumber('start', start, 0) ?? 0,
        checkNumber('end', end, 0) ?? Infinity,
      )
    },
    filter(paths) {
      if (!Array.isArray(paths)) throw wrongType('paths', 'an array', paths)
      for (const path of paths) checkString('path', path)
      const mask = onlyGlobs?.ask(native.matchAll, paths.join('\0'))
      // A NUL in a path would shift the mask.
      return mask?.length === paths.length
        ? paths.filter((_, at) => mask[at])
        : paths.filter((path) => test(path))
    },
  } satisfies Pick<Matcher, 'index' | 'filter'>)
}
