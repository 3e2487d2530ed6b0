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

/** Calls back with each item, and returns the source. */
export const each: Helper<'source'> = helper(keepSource)
/** Another name for `each`. */
export const iterate: Helper<'source'> = each
/** The callback's results. */
export const map: Helper<'results'> = helper(results)
/** Calls back with each item, and returns the items. */
export const tap: Helper<'values'> = helper(values)
/** The items with a truthy result. */
export const filter: Helper<'values'> = helper(truthy)
/** The items with a falsy result. The source is not changed. */
export const remove: Helper<'values'> = helper(falsy)
/** Whether any result is truthy. */
export const some: Helper<'boolean'> = helper(searchFor(true))
/** Whether all results are truthy. */
export const every: Helper<'boolean'> = helper(searchFor(false))

/** As `each`, without nil items. */
export const eachNotNil: Helper<'source', null | undefined> = helper(keepSource, true)
/** As `map`, without nil items and nil results. */
export const mapNotNil: Helper<'presentResults', null | undefined> = helper(ignoringNilResults(results), true)
/** As `tap`, without nil items. */
export const tapNotNil: Helper<'values', null | undefined> = helper(values, true)
/** As `filter`, without nil items. */
export const filterNotNil: Helper<'values', null | undefined> = helper(truthy, true)
/** As `remove`, without nil items and items with a nil result. */
export const removeNotNil: Helper<'values', null | undefined> = helper(ignoringNilResults(falsy), true)
/** As `some`, without nil items. */
export const someNotNil: Helper<'boolean', null | undefined> = helper(searchFor(true), true)
/** As `every`, without nil items and nil results. */
export const everyNotNil: Helper<'boolean', null | undefined> = helper(
  ignoringNilResults(searchFor(false)),
  true,
)

/** As `each`, but it returns nothing, and visits a nil source once. */
export const forEach: Helper<'nothing'> = helper(
  () => keepSource(undefined),
  false,
  (source, isCollection) => entriesOf(source ?? [source], isCollection),
)
/** Calls back with each own enumerable property, and returns the object. */
export const forOwn: PropertyHelper = helper(keepSource, false, (source) => entriesOf(source, false))
/** As `forOwn`, with inherited properties too. */
export const forIn: PropertyHelper = helper(keepSource, false, inheritedEntries)
