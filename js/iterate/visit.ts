// One loop for all helpers. It stays sync until the source or the callback gives it a promise.

/**
 * Return this from a callback to stop early. The current item is left out of the result.
 *
 * @example
 * map([1, 2, 3], (number) => (number > 2 ? BREAK : number)) // => [1, 2]
 */
export const BREAK: unique symbol = Symbol('BREAK')

/** @internal */
export interface Visit<T> {
  source: unknown
  entries: Entries
  callback: unknown
  skipsNil: boolean
  /** Returns true to stop. */
  take(value: unknown, result: unknown): boolean | void
  answer(): T
}

/** @internal */
export interface Entries {
  iterator: Iterator<unknown> | AsyncIterator<unknown>
  isAsync?: boolean
  /** The iterator gives `[key, value]`; otherwise keys are counted. */
  hasKeys?: boolean
}

/** @internal */
export function entriesOf(source: any, isCollection: boolean): Entries {
  if (source === undefined || source === null) return { iterator: [].values() }
  const isObject = typeof source === 'object'
  // By their tags, since test runners make them in other realms.
  if (isObject && ['Map', 'Set'].includes(source[Symbol.toStringTag]))
    return { iterator: source.entries(), hasKeys: true }
  if ((isObject || !isCollection) && source[Symbol.iterator]) return { iterator: source[Symbol.iterator]() }
  if (isObject && source[Symbol.asyncIterator])
    return { iterator: source[Symbol.asyncIterator](), isAsync: true }
  return isObject && !isCollection
    ? { iterator: Object.entries(source).values(), hasKeys: true }
    : { iterator: [source].values() }
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function'
}

/** Yields each promise that it needs settled. */
function* loop<T>(visit: Visit<T>, callback: (...args: unknown[]) => unknown): Generator<unknown, T, any> {
  const { iterator, isAsync, hasKeys } = visit.entries
  for (let count = 0; ; count++) {
    const next: IteratorResult<any> = isAsync ? yield iterator.next() : iterator.next()
    if (next.done) return visit.answer()
    const [key, value] = hasKeys ? next.value : [count, next.value]
    if (visit.skipsNil && (value === undefined || value === null)) continue
    let goesOn = false
    try {
      const returned = callback(value, key, visit.source)
      const result = isThenable(returned) ? yield returned : returned
      goesOn = result !== BREAK && !visit.take(value, result)
    } finally {
      if (!goesOn && isAsync) yield iterator.return?.()
      else if (!goesOn) iterator.return?.()
    }
    if (!goesOn) return visit.answer()
  }
}

async function settle<T>(steps: Generator<unknown, T>, first?: IteratorResult<unknown, T>): Promise<T> {
  let step = first ?? steps.next()
  while (!step.done) {
    step = await Promise.resolve(step.value).then(
      (value) => steps.next(value),
      (error) => steps.throw(error),
    )
  }
  return step.value
}

/** @internal */
export function run<T>(visit: Visit<T>): T | Promise<T> {
  const callback = visit.callback ?? ((value: unknown) => value)
  if (typeof callback !== 'function') {
    throw Object.assign(new TypeError('`callback` must be a function'), { code: 'ERR_INVALID_ARG_TYPE' })
  }
  const steps = loop(visit, callback as () => unknown)
  // An async callback gives a promise even where there is nothing to call it with.
  if (visit.entries.isAsync || Reflect.get(callback, Symbol.toStringTag) === 'AsyncFunction')
    return settle(steps)
  const first = steps.next()
  return first.done ? first.value : settle(steps, first)
}
