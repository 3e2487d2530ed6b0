import { checkObject, isNil, printable, toList, typeError, wrongType } from '../arguments.js'
import { native } from '../native/index.js'
import { checkFlag } from '../options/checks.js'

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

const NOT_RELATIVE =
  process.platform === 'win32' ? /^(\.{0,2}[/\\]|\.{1,2}$|[a-z]:[/\\])/i : /^(\.{0,2}\/|\.{1,2}$)/

function checkRelative(path: unknown): void {
  if (typeof path !== 'string') throw typeError(`path must be a string, but got \`${String(path)}\``)
  if (!path) throw typeError('path must not be empty', 'ERR_INVALID_ARG_VALUE')
  if (NOT_RELATIVE.test(path)) {
    const message = printable(`path should be a \`path.relative()\`d string, but got "${path}"`)
    throw Object.assign(new RangeError(message), { code: 'ERR_INVALID_ARG_VALUE' })
  }
}

class Rules implements IgnoreRules {
  readonly #rules: IgnoreRule[] = []
  readonly #ignoresCase: boolean
  readonly #allowsAnyPath: boolean
  /** Rust's number for the first `#compiled` rules. It may drop them, and then answers null. */
  #id: number | undefined
  #compiled = 0

  constructor(options: IgnoreOptions) {
    this.#ignoresCase = checkFlag('ignoreCase', options.ignoreCase ?? options.ignorecase) ?? false
    this.#allowsAnyPath = checkFlag('allowRelativePaths', options.allowRelativePaths) ?? false
  }

  add(rules: IgnoreInput | null | undefined): this {
    for (const item of toList(rules)) {
      if (item instanceof Rules) {
        for (const rule of item.#rules.slice()) this.#rules.push(rule)
      } else if (!isNil(item)) {
        const { pattern, mark } =
          typeof item === 'string' ? { pattern: item, mark: undefined } : (item as IgnoreRule)
        if (typeof pattern !== 'string')
          throw wrongType('rules', 'strings, `{ pattern }` objects or other rules', item)
        for (const line of pattern.split('\n')) {
          const text = line.replace(/^\uFEFF|\r$/g, '')
          this.#rules.push({ pattern: text, mark, negative: text.startsWith('!') })
        }
      }
    }
    return this
  }

  ignores(path: string): boolean {
    return this.test(path).ignored
  }

  filter(paths: string | readonly string[]): string[] {
    return toList(paths).filter(this.createFilter())
  }

  createFilter(): (path: string) => boolean {
    return (path) => !this.ignores(path)
  }

  test(path: string): IgnoreResult {
    return this.#decide(path, false)
  }

  checkIgnore(path: string): IgnoreResult {
    return this.#decide(path, true)
  }

  /** Only the rules that were added since the last time are sent. */
  #compile(wasDropped: boolean): number | null {
    const [id, from] = wasDropped ? [undefined, 0] : [this.#id, this.#compiled]
    if (id !== undefined && from === this.#rules.length) return id
    const lines = this.#rules.slice(from).map((rule) => rule.pattern)
    const extended = native.extendRules(id, lines, this.#ignoresCase, wasDropped)
    if (extended !== null) [this.#id, this.#compiled] = [extended, this.#rules.length]
    return extended
  }

  #decide(path: string, isLiteral: boolean): IgnoreResult {
    if (!this.#allowsAnyPath) checkRelative(path)
    const decide = (id: number | null) =>
      id === null ? null : typeof path === 'string' && path ? native.decidingRule(id, path, isLiteral) : -1
    const line = decide(this.#compile(false)) ?? decide(this.#compile(true))!
    const rule = line < 0 ? undefined : this.#rules[line]
    return rule?.negative === false
      ? { ignored: true, unignored: false, rule }
      : { ignored: false, unignored: Boolean(rule) }
  }
}

/** Git's ignore rules for paths as text, without the disk. */
export const ignoreRules: {
  (rules?: IgnoreInput | null, options?: IgnoreOptions | null): IgnoreRules
  /** Whether the rules' methods take this path. */
  isPathValid(path: string): boolean
} = Object.assign(
  (rules?: IgnoreInput | null, options?: IgnoreOptions | null) =>
    new Rules(checkObject('options', options)).add(rules),
  { isPathValid: (path: string) => typeof path === 'string' && path !== '' && !NOT_RELATIVE.test(path) },
)
