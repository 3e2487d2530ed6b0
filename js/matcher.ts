import { checkNumber, checkObject, checkString, isNil, refuseNearMisses, wrongType } from './arguments.js'
import { native } from './native.js'
import { checkMatcherOptions, compile } from './spec.js'

/**
 * A glob or equal string, a RegExp, a function, or a list of them. `'!glob'` negates itself, and a
 * lone `'!'` negates the next item. A nested list counts as one item, with its own verdict.
 */
export type Spec = string | RegExp | ((path: string, ...rest: any[]) => unknown) | readonly Spec[]

/** The options of `matcher`. */
export interface MatcherOptions {
  /**
   * Wildcards also match a leading dot.
   * @default false
   */
  dot?: boolean | null | undefined
  /**
   * `false` folds case by Unicode.
   * @default true
   */
  caseSensitiveMatch?: boolean | null | undefined
  /**
   * A glob without a slash matches at any depth.
   * @default false
   */
  baseNameMatch?: boolean | null | undefined
  /**
   * The last item that matches wins. Otherwise a negation vetoes wherever it stands.
   * @default false
   */
  ordered?: boolean | null | undefined
}

/** A compiled Spec. */
export interface Matcher {
  /** Whether the path matches. Functions in the spec get `rest` too. */
  (path: string, ...rest: any[]): boolean
  /** The place in the list of the first match from `start` up to `end`, or -1. Negations outside still count. */
  index(path: string, range?: { start?: number | undefined; end?: number | undefined } | null): number
  /** The paths that match, found in one native call. */
  filter(paths: readonly string[]): string[]
}

/** Compiles a spec for matching paths as text, without the disk. */
export function matcher(spec: Spec, options?: MatcherOptions | null): Matcher {
  if (isNil(spec)) throw wrongType('spec', 'a string, a RegExp, a function or an array of them', spec)
  const given = checkObject('options', options)
  const config = checkMatcherOptions(given)
  refuseNearMisses(given, config)
  const { test, index, onlyGlobs } = compile(spec, config, 'spec')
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
      const mask = onlyGlobs && native.matchAll(onlyGlobs, paths.join('\0'))
      // A NUL in a path would shift the mask.
      return mask?.length === paths.length
        ? paths.filter((_, at) => mask[at])
        : paths.filter((path) => test(path))
    },
  } satisfies Pick<Matcher, 'index' | 'filter'>)
}

/** The pattern that matches this path and no other. On Windows, `\` becomes `/`. */
export function escapePath(path: string): string {
  return native.escapePath(checkString('path', path))
}
