// `explain`: Rust gives the walk's verdict, and this adds the parts that only JS can test.

import { printable, wrongType } from '../arguments.js'
import { native } from '../native/index.js'
import { checkPath } from '../options/checks.js'
import type { GlobOptions } from '../options/calls.js'
import type { Patterns } from '../options/values.js'
import { checkSettings } from '../run/settings.js'

import type { Explanation } from './types.js'

export function explain(path: string | URL, patterns: Patterns, options?: GlobOptions | null): Explanation {
  const target = checkPath('path', path)
  if (target === undefined) throw wrongType('path', 'a string or a `file:` URL', path)
  const {
    cwd,
    patterns: list,
    packedFind,
    signal,
    onError,
    excludedBy,
    filter,
  } = checkSettings(patterns, options, false)
  if (signal?.aborted) throw signal.reason
  const { errors, path: fromCwd, ...verdict } = native.explain(target, cwd, list, packedFind)
  for (const error of errors) onError(error)

  if (verdict.reason === 'no-match' || verdict.reason === 'missing') {
    const matchesAs = (form: string, path: string) =>
      native.explain(
        path,
        cwd,
        list.map((pattern) => pattern.normalize(form)),
        packedFind,
      ).reason === 'matched'
    const isAscii = !/\P{ASCII}/u.test(target + list.join())
    const form = isAscii
      ? undefined
      : ['NFC', 'NFD'].find((it) => matchesAs(it, target) || matchesAs(it, target.normalize(it)))
    if (form) {
      const letters = form === 'NFC' ? 'composed, each one character' : 'decomposed, each a letter and a mark'
      verdict.message = printable(
        `'${fromCwd}' has its accented letters ${letters} on disk, and they match no other form; use \`normalize('${form}')\`.`,
      )
    }
  }
  if (verdict.reason === 'matched') {
    const expression = excludedBy?.(fromCwd)
    if (expression) {
      const message = printable(`'${fromCwd}' is excluded by ${expression}; remove or narrow that exclusion.`)
      return { included: false, reason: 'excluded', message, pattern: String(expression) }
    }
    if (filter && !filter(fromCwd)) {
      const message = printable(`'${fromCwd}' does not pass \`filter\`; widen or remove that option.`)
      return { included: false, reason: 'filtered', message }
    }
  }
  return { included: verdict.reason === 'matched', ...verdict } as Explanation
}
