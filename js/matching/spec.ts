// Compiles a Spec. Its globs are matched together in Rust; RegExps and functions have to stay here.
// Unlike the rest of this directory it is in the main bundle, since the `filter` option needs it.

import { hasTag, isNil, toList, wrongType } from '../arguments.js'
import { native } from '../native/index.js'
import { type checkMatcherOptions, packMatcherOptions } from '../options/generated.js'
import { warnOfOption } from '../unknown-options.js'

type Options = ReturnType<typeof checkMatcherOptions>
type Test = (path: string, ...rest: unknown[]) => boolean

interface Item {
  /** In the list as it was given. */
  place: number
  isNegated: boolean
  /** A test, or the place among the globs. */
  test: Test | number
}

/** Rust may drop what was not used for long, and then answers null. */
class Globs {
  readonly #compile: (wasDropped: boolean) => number
  #id: number

  constructor(texts: string[], negated: boolean[], options: string[]) {
    this.#compile = (wasDropped) => native.compileMatcher(texts, negated, options, wasDropped)
    this.#id = this.#compile(false)
  }

  ask<T>(call: (id: number, paths: string) => T | null, paths: string): T {
    return call(this.#id, paths) ?? call((this.#id = this.#compile(true)), paths)!
  }
}

export interface CompiledSpec {
  test: Test
  /** The first place from `start` up to `end` that matches, unless the whole spec says no. */
  index(path: string, start: number, end: number): number
  /** Set where the spec is nothing else. */
  onlyGlobs: Globs | undefined
}

function toTest(spec: unknown, options: Options, name: string): Test {
  if (typeof spec === 'function') return (path, ...rest) => Boolean(spec(path, ...rest))
  // `search` starts at 0 and leaves `lastIndex` alone, whatever the flags.
  if (hasTag<RegExp>(spec, 'RegExp')) return (path) => path.search(spec) >= 0
  if (Array.isArray(spec)) return compile(spec, options, name, true).test
  throw wrongType(name, 'a string, a RegExp, a function or an array of them', spec)
}

export function compile(spec: unknown, options: Options, name: string, isNested = false): CompiledSpec {
  const items: Item[] = []
  const texts: string[] = []
  let isAfterBang = false
  for (const [place, given] of toList(spec).entries()) {
    if (typeof given === 'string' && given !== '!') {
      const hasBang = given.startsWith('!') && !given.startsWith('!(')
      items.push({
        place,
        isNegated: isAfterBang !== hasBang,
        test: texts.push(given.slice(Number(hasBang))) - 1,
      })
    } else if (given !== '!' && !isNil(given)) {
      items.push({ place, isNegated: isAfterBang, test: toTest(given, options, name) })
    }
    isAfterBang = given === '!'
  }
  const negated = items.filter((item) => typeof item.test === 'number').map((item) => item.isNegated)
  const globs = texts.length > 0 ? new Globs(texts, negated, packMatcherOptions(options)) : undefined
  const vetoes = items.filter((item) => item.isNegated)
  const positives = items.filter((item) => !item.isNegated)

  if (!isNested && vetoes.length > 0 && positives.length === 0) {
    const subject = name === 'filter' ? '`filter`' : '`matcher`'
    warnOfOption(`A ${subject} that has only negations matches nothing: put '**' before them`)
  }

  const matcherFor = (path: string, rest: unknown[]): ((item: Item) => boolean) => {
    const hits = globs ? globs.ask(native.matchingGlobs, path) : []
    return ({ test }) => (typeof test === 'number' ? hits.includes(test) : test(path, ...rest))
  }
  const isRefused = (matches: (item: Item) => boolean): boolean =>
    options.ordered ? items.findLast(matches)?.isNegated !== false : vetoes.some(matches)
  const testMixed: Test = (path, ...rest) => {
    const matches = matcherFor(path, rest)
    return !isRefused(matches) && (options.ordered || positives.some(matches))
  }
  const onlyGlobs = texts.length === items.length ? globs : undefined
  return {
    onlyGlobs,
    test: onlyGlobs ? (path) => onlyGlobs.ask(native.isMatch, path) : testMixed,
    index(path, start, end) {
      const matches = matcherFor(path, [])
      if (isRefused(matches)) return -1
      return positives.find((item) => item.place >= start && item.place < end && matches(item))?.place ?? -1
    },
  }
}
