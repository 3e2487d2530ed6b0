// The calls that match paths without reading files. Their work is loaded late, from js/matching.

import { checkString } from '../arguments.js'
import { late } from '../late.js'
import type { Explanation, IgnoreInput, IgnoreOptions, IgnoreRules, Matcher } from '../matching/types.js'
import { native } from '../native/index.js'
import type { GlobOptions } from '../options/calls.js'
import type { MatcherOptions } from '../options/generated.js'
import type { Patterns, Spec } from '../options/values.js'

const matching = late<typeof import('../matching/index.js')>(() => require('./late-matching.js'))

/** Answers "why is my file missing?". `path` is relative to `cwd`, or absolute. */
export function explain(path: string | URL, patterns: Patterns, options?: GlobOptions | null): Explanation {
  return matching().explain(path, patterns, options)
}

/** Compiles a spec for matching paths as text, without the disk. */
export function matcher(spec: Spec, options?: MatcherOptions | null): Matcher {
  return matching().matcher(spec, options)
}

/** The pattern that matches this path and no other. On Windows, `\` becomes `/`. */
export function escapePath(path: string): string {
  return native.escapePath(checkString('path', path))
}

/** Git's ignore rules for paths as text, without the disk. */
export const ignoreRules: {
  (rules?: IgnoreInput | null, options?: IgnoreOptions | null): IgnoreRules
  /** Whether the rules' methods take this path. */
  isPathValid(path: string): boolean
} = Object.assign(
  (rules?: IgnoreInput | null, options?: IgnoreOptions | null) => matching().ignoreRules(rules, options),
  {
    isPathValid: (path: string) => matching().isPathValid(path),
  },
)
