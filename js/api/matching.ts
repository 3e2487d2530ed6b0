// The calls that match paths without reading files. Their work is loaded late, from js/matching.

import { checkString } from '../arguments.js'
import { late } from '../late.js'
import type { Explanation, IgnoreInput, IgnoreOptions, IgnoreRules, Matcher } from '../matching/types.js'
import { native } from '../native/index.js'
import type { GlobOptions } from '../options/calls.js'
import type { MatcherOptions } from '../options/generated.js'
import type { Patterns, Spec } from '../options/values.js'

const matching = late<typeof import('../matching/index.js')>(() => require('./late-matching.js'))

/**
 * Tells why `glob`, given the same patterns and options, does or does not list a path. Use it when a file is
 * missing from the results. `path` is relative to `cwd`, or absolute.
 *
 * @example
 * const { included, reason, message } = explain('src/.drafts/next.md', 'src/**')
 * included // => false
 * reason // => 'dotfile'
 * console.log(message)
 */
export function explain(path: string | URL, patterns: Patterns, options?: GlobOptions | null): Explanation {
  return matching().explain(path, patterns, options)
}

/**
 * Compiles globs, RegExps and functions into a function that tests paths. It never accesses the file system.
 *
 * @example
 * const isSource = matcher(['src/**', '!src/*.test.js'])
 * isSource('src/a.js') // => true
 * isSource.filter(['src/a.js', 'src/a.test.js']) // => ['src/a.js']
 */
export function matcher(spec: Spec, options?: MatcherOptions | null): Matcher {
  return matching().matcher(spec, options)
}

/**
 * Escapes the glob syntax in a path, so that it matches only itself and can be part of a pattern. On Windows,
 * `\` becomes `/`.
 *
 * @example
 * const isPage = matcher(`${escapePath('app/[id]')}/*.js`)
 * isPage('app/[id]/page.js') // => true
 */
export function escapePath(path: string): string {
  return native.escapePath(checkString('path', path))
}

/**
 * Compiles rules in `.gitignore` syntax into an object that tests paths. It never accesses the file system.
 *
 * @example
 * const rules = ignoreRules('*.log\n!keep.log').add('dist/')
 * rules.ignores('dist/a.js') // => true
 * rules.filter(['a.log', 'keep.log']) // => ['keep.log']
 */
export const ignoreRules: {
  /** Compiles rules in `.gitignore` syntax into an object that tests paths. */
  (rules?: IgnoreInput | null, options?: IgnoreOptions | null): IgnoreRules
  /** Whether the rules accept this path. They refuse one that is empty or starts with `/`, `./` or `../`. */
  isPathValid(path: string): boolean
} = Object.assign(
  (rules?: IgnoreInput | null, options?: IgnoreOptions | null) => matching().ignoreRules(rules, options),
  {
    isPathValid: (path: string) => matching().isPathValid(path),
  },
)
