// Generated from js/ by `npm run generate`.
/** Calls back with each item, and returns the source. */
declare const each: Helper<'source'>;
/** Another name for `each`. */
declare const iterate: Helper<'source'>;
/** The callback's results. */
declare const map: Helper<'results'>;
/** Calls back with each item, and returns the items. */
declare const tap: Helper<'values'>;
/** The items with a truthy result. */
declare const filter: Helper<'values'>;
/** The items with a falsy result. The source is not changed. */
declare const remove: Helper<'values'>;
/** Whether any result is truthy. */
declare const some: Helper<'boolean'>;
/** Whether all results are truthy. */
declare const every: Helper<'boolean'>;
/** As `each`, without nil items. */
declare const eachNotNil: Helper<'source', null | undefined>;
/** As `map`, without nil items and nil results. */
declare const mapNotNil: Helper<'presentResults', null | undefined>;
/** As `tap`, without nil items. */
declare const tapNotNil: Helper<'values', null | undefined>;
/** As `filter`, without nil items. */
declare const filterNotNil: Helper<'values', null | undefined>;
/** As `remove`, without nil items and items with a nil result. */
declare const removeNotNil: Helper<'values', null | undefined>;
/** As `some`, without nil items. */
declare const someNotNil: Helper<'boolean', null | undefined>;
/** As `every`, without nil items and nil results. */
declare const everyNotNil: Helper<'boolean', null | undefined>;
/** As `each`, but it returns nothing, and visits a nil source once. */
declare const forEach: Helper<'nothing'>;
/** Calls back with each own enumerable property, and returns the object. */
declare const forOwn: PropertyHelper;
/** As `forOwn`, with inherited properties too. */
declare const forIn: PropertyHelper;
/** Return this from a callback to stop. The item is left out of the result. */
declare const BREAK: unique symbol;
/** What a helper visits in a source: the items of a collection, or else the source itself, once. */
type Item<Source> = Source extends string ? string : Source extends ReadonlyMap<unknown, infer Value> ? Value : Source extends Iterable<infer Value> | AsyncIterable<infer Value> ? Value : NonNullable<Source>;
/** The key is an index, a Map's key, a Set's value or a property's name. Returning `BREAK` stops. */
type Callback<Source, Value, Result> = (value: Value, key: any, source: Source) => Result;
/** `T`, or a promise of it where the source is async or the callback returns a promise. */
type Outcome<Source, Result, T> = [Source] extends [Iterable<unknown>] ? Settled<Result, T> : [Source] extends [AsyncIterable<unknown>] ? Promise<T> : Settled<Result, T>;
type Settled<Result, T> = 0 extends 1 & Result ? T : [Extract<Result, PromiseLike<unknown>>] extends [never] ? T : [Result] extends [PromiseLike<unknown>] ? Promise<T> : T | Promise<T>;
interface Answers<Source, Value, Result> {
    source: Source;
    values: Value[];
    results: Exclude<Awaited<Result>, typeof BREAK>[];
    presentResults: NonNullable<Exclude<Awaited<Result>, typeof BREAK>>[];
    boolean: boolean;
    nothing: undefined;
}
/** A helper, by the kind of its answer. `Skipped` is the items that it does not visit. */
interface Helper<Kind extends keyof Answers<0, 0, 0>, Skipped = never> {
    <Source, Result = Exclude<Item<Source>, Skipped>>(source: Source, callback?: Callback<Source, Exclude<Item<Source>, Skipped>, Result> | null, collection?: true): Outcome<Source, Result, Answers<Source, Exclude<Item<Source>, Skipped>, Result>[Kind]>;
    /** With `collection` false, a string is visited by character and a plain object by entry. */
    <Source, Result = any>(source: Source, callback: Callback<Source, any, Result> | null | undefined, collection: boolean): Outcome<Source, Result, Answers<Source, any, Result>[Kind]>;
}
/** A helper that visits properties. */
type PropertyHelper = <Source, Result>(source: Source, callback?: Callback<Source, any, Result> | null) => Outcome<Source, Result, Source>;
export { each, eachNotNil, every, everyNotNil, filter, filterNotNil, forEach, forIn, forOwn, iterate, map, mapNotNil, remove, removeNotNil, some, someNotNil, tap, tapNotNil, };
export { BREAK };
