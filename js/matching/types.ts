// The public types of the calls that match paths without reading files.

/** A compiled Spec. */
export interface Matcher {
  /** Whether the path matches. Functions in the spec get `rest` too. */
  (path: string, ...rest: any[]): boolean
  /** The place in the list of the first match from `start` up to `end`, or -1. Negations outside still count. */
  index(path: string, range?: { start?: number | undefined; end?: number | undefined } | null): number
  /** The paths that match, found in one native call. */
  filter(paths: readonly string[]): string[]
}

/** Why a path is among the results, or is not. */
export interface Explanation {
  /** Whether `globSync` lists the path. */
  included: boolean
  /** What decided. */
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
  /** The pattern or exclusion that decided, as it was given. */
  pattern?: string
  /** The ignore rule that decided: its file from `cwd`, its line from 1, and its text. */
  rule?: { file: string; line: number; text: string }
}

export interface IgnoreRule {
  /** The rule as it was added. */
  pattern: string
  /** The caller's own label for it. */
  mark?: string | undefined
  /** Whether it starts with `!`. */
  negative: boolean
}

export interface IgnoreResult {
  /** A rule ignores the path, or a directory above it. */
  ignored: boolean
  /** A `!` rule has the last word. */
  unignored: boolean
  /** The rule that ignores it. */
  rule?: IgnoreRule
}

/** Lines of text, a rule with a mark, other rules, or a list of those. Each string may hold several lines. */
export type IgnoreInput = IgnoreItem | readonly IgnoreItem[]
export type IgnoreItem = string | IgnoreRules | { pattern: string; mark?: string | undefined }

export interface IgnoreOptions {
  /**
   * Fold the case of ASCII letters, as git's `core.ignoreCase` does.
   * @default false
   */
  ignoreCase?: boolean | null | undefined
  /** Another name for `ignoreCase`. */
  ignorecase?: boolean | null | undefined
  /**
   * Take paths that are empty or start with `/`, `./` or `../`, instead of throwing.
   * @default false
   */
  allowRelativePaths?: boolean | null | undefined
}

/** Rules in git's syntax. Paths are relative, and a directory's ends in `/`. */
export interface IgnoreRules {
  /** Adds rules after those it has. */
  add(rules: IgnoreInput): this
  /** Whether the path is ignored. */
  ignores(path: string): boolean
  /** The paths that are not ignored. */
  filter(paths: string | readonly string[]): string[]
  /** A callback for `Array#filter` that keeps what is not ignored. */
  createFilter(): (path: string) => boolean
  /** The verdict, and the rule behind it. */
  test(path: string): IgnoreResult
  /** As `test`, but like `git check-ignore`, `a/*` also matches `a/`. */
  checkIgnore(path: string): IgnoreResult
}
