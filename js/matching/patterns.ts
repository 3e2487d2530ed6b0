// `splitPattern` and `isDynamicPattern`: checks their arguments for src/pattern/split.rs.

import { checkObject, checkString, wrongType } from '../arguments.js'
import { native } from '../native/index.js'
import { checkPatternOptions, packPatternOptions, type PatternOptions } from '../options/generated.js'
import { checkUnknown } from '../unknown-options.js'
import type { PatternParts } from './types.js'

function check(pattern: string, given: PatternOptions | null | undefined): [string, string[]] {
  if (!checkString('pattern', pattern))
    throw wrongType('pattern', 'a string that is not empty', pattern, 'ERR_INVALID_PATTERN')
  const options = checkObject('options', given)
  const checked = checkPatternOptions(options)
  checkUnknown(options, checked)
  return [pattern, packPatternOptions(checked)]
}

export function splitPattern(pattern: string, options?: PatternOptions | null): PatternParts {
  return native.splitPattern(...check(pattern, options))
}

export function isDynamicPattern(pattern: string, options?: PatternOptions | null): boolean {
  return native.isDynamicPattern(...check(pattern, options))
}
