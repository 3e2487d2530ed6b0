// The calls that match paths without reading files. Their work is loaded late, from js/matching.

import { checkString } from '../arguments.js'
import { late } from '../late.js'
import type {
  Explanation,
  GlobFilter,
  GlobFilterOptions,
  IgnoreInput,
  IgnoreOptions,
  IgnoreRules,
  Matcher,
  PatternParts,
} from '../matching/types.js'
import { native } from '../native/index.js'
import type { GlobOptions } from '../options/calls.js'
import type { MatcherOptions, PatternOptions } from '../options/generated.js'
import type { Patterns, Spec } from '../options/values.js'

const matching = late<typeof import('../matching/index.js')>('matching')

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
 * Returns a function that tells whether `glob`, given the same arguments, would list a regular file at a path. The
 * file need not exist, so it can filter a watcher's events. Each ignore file is read once, when it is first needed.
 *
 * @example
 * const isSource = globFilter('**', { gitignore: true, ignore: 'dist' })
 * isSource('src/new.md') // => true
 * isSource('dist/new.md') // => false
 */
export function globFilter(patterns: Patterns, options?: GlobFilterOptions | null): GlobFilter {
  return matching().globFilter(patterns, options)
}

/**
 * Splits a pattern into its base directory, as a path, and the glob that is searched for there.
 *
 * @example
 * splitPattern('src/blog/*.md') // => { base: 'src/blog', glob: '*.md', negated: false }
 */
export function splitPattern(pattern: string, options?: PatternOptions | null): PatternParts {
  return matching().splitPattern(pattern, options)
}

/**
 * Tells whether a pattern is anything but one literal path.
 *
 * @example
 * isDynamicPattern('src/*.md') // => true
 * isDynamicPattern('src/index.md') // => false
 */
export function isDynamicPattern(pattern: string, options?: PatternOptions | null): boolean {
  return matching().isDynamicPattern(pattern, options)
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
