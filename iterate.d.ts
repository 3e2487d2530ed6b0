// Generated from js/ by `npm run generate`.
/** Calls the callback with each item of a sync or async iterable, and returns the source. */
declare const each: Helper<'source'>;
/** Another name for `each`. */
declare const iterate: Helper<'source'>;
/**
 * Returns the callback's results as an array. Like every helper, it returns a promise if the source is async
 * or the callback returns a promise.
 *
 * @example
 * map(new Set([1, 2]), (number) => number * 2) // => [2, 4]
 * await map([1, 2], async (number) => number * 2) // => [2, 4]
 */
declare const map: Helper<'results'>;
/** Calls the callback with each item, and returns the items as an array. */
declare const tap: Helper<'values'>;
/** Returns the items for which the callback returns a truthy value. */
declare const filter: Helper<'values'>;
/** Returns the items for which the callback returns a falsy value. The source is not changed. */
declare const remove: Helper<'values'>;
/** Whether the callback returns a truthy value for any item. It stops at the first. */
declare const some: Helper<'boolean'>;
/** Whether the callback returns a truthy value for every item. It stops at the first falsy one. */
declare const every: Helper<'boolean'>;
/** Works like `each`, but skips `null` and `undefined` items. */
declare const eachNotNil: Helper<'source', null | undefined>;
/** Works like `map`, but skips `null` and `undefined` items and results. */
declare const mapNotNil: Helper<'presentResults', null | undefined>;
/** Works like `tap`, but skips `null` and `undefined` items. */
declare const tapNotNil: Helper<'values', null | undefined>;
/** Works like `filter`, but skips `null` and `undefined` items. */
declare const filterNotNil: Helper<'values', null | undefined>;
/** Works like `remove`, but skips an item if it or its result is `null` or `undefined`. */
declare const removeNotNil: Helper<'values', null | undefined>;
/** Works like `some`, but skips `null` and `undefined` items. */
declare const someNotNil: Helper<'boolean', null | undefined>;
/** Works like `every`, but skips `null` and `undefined` items and results. */
declare const everyNotNil: Helper<'boolean', null | undefined>;
/** Works like `each`, but returns nothing, and visits a `null` or `undefined` source as one item. */
declare const forEach: Helper<'nothing'>;
/** Calls the callback with each own enumerable property, and returns the object. */
declare const forOwn: PropertyHelper;
/** Works like `forOwn`, but also visits inherited properties. */
declare const forIn: PropertyHelper;
/**
 * Return this from a callback to stop early. The current item is left out of the result.
 *
 * @example
 * map([1, 2, 3], (number) => (number > 2 ? BREAK : number)) // => [1, 2]
 */
declare const BREAK: unique symbol;
/** What a helper visits in a source: the items of a collection, or else the source itself, once. */
type Item<Source> = Source extends string ? string : Source extends ReadonlyMap<unknown, infer Value> ? Value : Source extends Iterable<infer Value> | AsyncIterable<infer Value> ? Value : NonNullable<Source>;
/** The key is an index, a Map's key, a Set's value or a property's name. Returning `BREAK` stops. */
type Callback<Source, Value, Result> = (value: Value, key: any, source: Source) => Result;
/** `T`, or a promise of it where the source is async or the callback returns a promise. */
type Outcome<Source, Result, T> = [Source] extends [Iterable<unknown>] ? Settled<Result, T> : [Source] extends [AsyncIterable<unknown>] ? Promise<T> : Settled<Result, T>;
/** `T`, or a promise of it if the callback returns a promise. */
type Settled<Result, T> = 0 extends 1 & Result ? T : [Extract<Result, PromiseLike<unknown>>] extends [never] ? T : [Result] extends [PromiseLike<unknown>] ? Promise<T> : T | Promise<T>;
/** The return type of each kind of helper. */
interface Answers<Source, Value, Result> {
    /** The source itself. */
    source: Source;
    /** Some or all of the items. */
    values: Value[];
    /** The callback's results. */
    results: Exclude<Awaited<Result>, typeof BREAK>[];
    /** The callback's results, without `null` and `undefined`. */
    presentResults: NonNullable<Exclude<Awaited<Result>, typeof BREAK>>[];
    /** The answer of `some` or `every`. */
    boolean: boolean;
    /** No result. */
    nothing: undefined;
}
/** The signature of a helper. `Kind` selects its return type, and `Skipped` is the items that it skips. */
interface Helper<Kind extends keyof Answers<0, 0, 0>, Skipped = never> {
    /** Visits the items of `source` one at a time. A string or a plain object counts as one item. */
    <Source, Result = Exclude<Item<Source>, Skipped>>(source: Source, callback?: Callback<Source, Exclude<Item<Source>, Skipped>, Result> | null, collection?: true): Outcome<Source, Result, Answers<Source, Exclude<Item<Source>, Skipped>, Result>[Kind]>;
    /** With `collection` false, a string is visited by character and a plain object by entry. */
    <Source, Result = any>(source: Source, callback: Callback<Source, any, Result> | null | undefined, collection: boolean): Outcome<Source, Result, Answers<Source, any, Result>[Kind]>;
}
/** A helper that visits properties. */
type PropertyHelper = <Source, Result>(source: Source, callback?: Callback<Source, any, Result> | null) => Outcome<Source, Result, Source>;
export { each, eachNotNil, every, everyNotNil, filter, filterNotNil, forEach, forIn, forOwn, iterate, map, mapNotNil, remove, removeNotNil, some, someNotNil, tap, tapNotNil, };
export { BREAK };
