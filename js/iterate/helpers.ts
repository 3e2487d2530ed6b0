// The helpers differ only in what they collect. visit.ts has the loop that they share.

import type { Helper, PropertyHelper } from './types.js'
import { type Entries, entriesOf, run, type Visit } from './visit.js'

/** Makes the state of one call. */
type Collector = (source: unknown) => Pick<Visit<unknown>, 'take' | 'answer'>

const keepSource: Collector = (source) => ({ take() {}, answer: () => source })

function keepList(pick: (value: unknown, result: unknown, list: unknown[]) => unknown): Collector {
  return () => {
    const list: unknown[] = []
    return { take: (value, result) => void pick(value, result, list), answer: () => list }
  }
}

/** Stops at the first result whose truth is `decisive`. */
function searchFor(decisive: boolean): Collector {
  return () => {
    let isFound = false
    return {
      take: (_, result) => (isFound = Boolean(result) === decisive),
      answer: () => isFound === decisive,
    }
  }
}

function ignoringNilResults(collector: Collector): Collector {
  return (source) => {
    const { take, answer } = collector(source)
    return { take: (value, result) => result !== undefined && result !== null && take(value, result), answer }
  }
}

function helper<T>(
  collector: Collector,
  skipsNil = false,
  entries: (source: unknown, isCollection: boolean) => Entries = entriesOf,
): T {
  return ((source: unknown, callback: unknown, collection = true) =>
    run({ source, entries: entries(source, collection), callback, skipsNil, ...collector(source) })) as T
}

function inheritedEntries(source: any): Entries {
  const entries: [string, unknown][] = []
  for (const key in source) entries.push([key, source[key]])
  return { iterator: entries.values(), hasKeys: true }
}

const results = keepList((_, result, list) => list.push(result))
const values = keepList((value, _, list) => list.push(value))
const truthy = keepList((value, result, list) => result && list.push(value))
const falsy = keepList((value, result, list) => result || list.push(value))

/** Calls the callback with each item of a sync or async iterable, and returns the source. */
export const each: Helper<'source'> = helper(keepSource)
/** Another name for `each`. */
export const iterate: Helper<'source'> = each
/**
 * Returns the callback's results as an array. Like every helper, it returns a promise if the source is async
 * or the callback returns a promise.
 *
 * @example
 * map(new Set([1, 2]), (number) => number * 2) // => [2, 4]
 * await map([1, 2], async (number) => number * 2) // => [2, 4]
 */
export const map: Helper<'results'> = helper(results)
/** Calls the callback with each item, and returns the items as an array. */
export const tap: Helper<'values'> = helper(values)
/** Returns the items for which the callback returns a truthy value. */
export const filter: Helper<'values'> = helper(truthy)
/** Returns the items for which the callback returns a falsy value. The source is not changed. */
export const remove: Helper<'values'> = helper(falsy)
/** Whether the callback returns a truthy value for any item. It stops at the first. */
export const some: Helper<'boolean'> = helper(searchFor(true))
/** Whether the callback returns a truthy value for every item. It stops at the first falsy one. */
export const every: Helper<'boolean'> = helper(searchFor(false))

/** Works like `each`, but skips `null` and `undefined` items. */
export const eachNotNil: Helper<'source', null | undefined> = helper(keepSource, true)
/** Works like `map`, but skips `null` and `undefined` items and results. */
export const mapNotNil: Helper<'presentResults', null | undefined> = helper(ignoringNilResults(results), true)
/** Works like `tap`, but skips `null` and `undefined` items. */
export const tapNotNil: Helper<'values', null | undefined> = helper(values, true)
/** Works like `filter`, but skips `null` and `undefined` items. */
export const filterNotNil: Helper<'values', null | undefined> = helper(truthy, true)
/** Works like `remove`, but skips an item if it or its result is `null` or `undefined`. */
export const removeNotNil: Helper<'values', null | undefined> = helper(ignoringNilResults(falsy), true)
/** Works like `some`, but skips `null` and `undefined` items. */
export const someNotNil: Helper<'boolean', null | undefined> = helper(searchFor(true), true)
/** Works like `every`, but skips `null` and `undefined` items and results. */
export const everyNotNil: Helper<'boolean', null | undefined> = helper(
  ignoringNilResults(searchFor(false)),
  true,
)

/** Works like `each`, but returns nothing, and visits a `null` or `undefined` source as one item. */
export const forEach: Helper<'nothing'> = helper(
  () => keepSource(undefined),
  false,
  (source, isCollection) => entriesOf(source ?? [source], isCollection),
)
/** Calls the callback with each own enumerable property, and returns the object. */
export const forOwn: PropertyHelper = helper(keepSource, false, (source) => entriesOf(source, false))
/** Works like `forOwn`, but also visits inherited properties. */
export const forIn: PropertyHelper = helper(keepSource, false, inheritedEntries)
