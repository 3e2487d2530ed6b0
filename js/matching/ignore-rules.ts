// `ignoreRules`: keeps the rules as they were added, and has Rust match them.

import { checkObject, isNil, printable, toList, typeError, wrongType } from '../arguments.js'
import { native } from '../native/index.js'
import { checkFlag } from '../options/checks.js'

import type { IgnoreInput, IgnoreOptions, IgnoreResult, IgnoreRule, IgnoreRules } from './types.js'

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

export function ignoreRules(rules?: IgnoreInput | null, options?: IgnoreOptions | null): IgnoreRules {
  return new Rules(checkObject('options', options)).add(rules)
}

export function isPathValid(path: string): boolean {
  return typeof path === 'string' && path !== '' && !NOT_RELATIVE.test(path)
}
