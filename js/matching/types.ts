// The public types of the calls that match paths without reading files.

import type { GlobOptions } from '../options/calls.js'

/** The function that `matcher` returns. */
export interface Matcher {
  /** Whether the path matches. Any further arguments are passed to the functions in the spec. */
  (path: string, ...rest: any[]): boolean
  /**
   * Returns the index of the first item of the spec that matches, or -1. `start` and `end` limit the search,
   * but negations outside that range still apply.
   */
  index(path: string, range?: { start?: number | undefined; end?: number | undefined } | null): number
  /** Returns the paths that match. It tests them against the globs in one native call. */
  filter(paths: readonly string[]): string[]
}

/** The result of `explain`: why a path is or is not listed. */
export interface Explanation {
  /** Whether `globSync` lists the path. */
  included: boolean
  /** The cause, as a code for programs. `message` describes it for people. */
  reason:
    | 'matched'
    | 'no-match'
    | 'missing'
    | 'dotfile'
    | 'case'
    | 'excluded'
    | 'gitignored'
    | 'filtered'
    | 'too-deep'
    | 'unchanged'
    | 'not-a-file'
  /** One sentence that says what to change. */
  message: string
  /** The pattern or exclusion that decided, as you wrote it. */
  pattern?: string
  /** The ignore rule that decided: its file relative to `cwd`, its line counted from 1, and its text. */
  rule?: { file: string; line: number; text: string }
}

/** One rule of an `IgnoreRules`. */
export interface IgnoreRule {
  /** The rule as it was added. */
  pattern: string
  /** The label that you added the rule with. */
  mark?: string | undefined
  /** Whether the rule starts with `!`. */
  negative: boolean
}

/** The result of `test` and `checkIgnore`. */
export interface IgnoreResult {
  /** Whether a rule ignores the path or one of its parent directories. */
  ignored: boolean
  /** Whether the last rule that matches is a `!` rule. */
  unignored: boolean
  /** The rule that ignores the path, if there is one. */
  rule?: IgnoreRule
}

/** The rules that `ignoreRules` and `add` accept: one item or an array of items. */
export type IgnoreInput = IgnoreItem | readonly IgnoreItem[]
/** Text with one rule on each line, another `IgnoreRules`, or a rule with a label of your own. */
export type IgnoreItem = string | IgnoreRules | { pattern: string; mark?: string | undefined }

/** The options of `ignoreRules`. */
export interface IgnoreOptions {
  /**
   * Makes matching case-insensitive for ASCII letters, as git's `core.ignoreCase` does.
   * @default false
   */
  ignoreCase?: boolean | null | undefined
  /** Another name for `ignoreCase`. */
  ignorecase?: boolean | null | undefined
  /**
   * Accepts paths that are empty or start with `/`, `./` or `../`, instead of throwing.
   * @default false
   */
  allowRelativePaths?: boolean | null | undefined
}

/** A list of rules in `.gitignore` syntax. Paths must be relative, and a directory's path ends in `/`. */
export interface IgnoreRules {
  /** Appends rules, and returns this object. */
  add(rules: IgnoreInput): this
  /** Whether the path is ignored. */
  ignores(path: string): boolean
  /** Returns the paths that are not ignored. */
  filter(paths: string | readonly string[]): string[]
  /** Returns a callback for `Array#filter` that keeps the paths that are not ignored. */
  createFilter(): (path: string) => boolean
  /** Tells whether the path is ignored, and by which rule. */
  test(path: string): IgnoreResult
  /** Works like `test`, except that `a/*` also matches `a/`, as in `git check-ignore`. */
  checkIgnore(path: string): IgnoreResult
}

/** What `splitPattern` returns. */
export interface PatternParts {
  /** The directory that a search starts in, as a path: unescaped, and `'.'` if the pattern names none. */
  base: string
  /** The rest of the pattern, which finds the same files when `base` is its `cwd`. */
  glob: string
  /** Whether the pattern starts with a `!` that negates it. */
  negated: boolean
}

/** The options of `globFilter`: those of `glob` that do not depend on the files that exist. */
export type GlobFilterOptions = Omit<GlobOptions, 'since' | 'resolve' | 'onlyDirectories'>

/** Tells whether `glob` would list a regular file at the path, which is relative to `cwd` or absolute. */
export type GlobFilter = (path: string | URL) => boolean
