// The public types of the helpers.

import type { BREAK } from './visit.js'

/** What a helper visits in a source: the items of a collection, or else the source itself, once. */
export type Item<Source> = Source extends string
  ? string
  : Source extends ReadonlyMap<unknown, infer Value>
    ? Value
    : Source extends Iterable<infer Value> | AsyncIterable<infer Value>
      ? Value
      : NonNullable<Source>

/** The key is an index, a Map's key, a Set's value or a property's name. Returning `BREAK` stops. */
export type Callback<Source, Value, Result> = (value: Value, key: any, source: Source) => Result

/** `T`, or a promise of it where the source is async or the callback returns a promise. */
export type Outcome<Source, Result, T> = [Source] extends [Iterable<unknown>]
  ? Settled<Result, T>
  : [Source] extends [AsyncIterable<unknown>]
    ? Promise<T>
    : Settled<Result, T>

/** `T`, or a promise of it if the callback returns a promise. */
export type Settled<Result, T> = 0 extends 1 & Result
  ? T
  : [Extract<Result, PromiseLike<unknown>>] extends [never]
    ? T
    : [Result] extends [PromiseLike<unknown>]
      ? Promise<T>
      : T | Promise<T>

/** The return type of each kind of helper. */
export interface Answers<Source, Value, Result> {
  /** The source itself. */
  source: Source
  /** Some or all of the items. */
  values: Value[]
  /** The callback's results. */
  results: Exclude<Awaited<Result>, typeof BREAK>[]
  /** The callback's results, without `null` and `undefined`. */
  presentResults: NonNullable<Exclude<Awaited<Result>, typeof BREAK>>[]
  /** The answer of `some` or `every`. */
  boolean: boolean
  /** No result. */
  nothing: undefined
}

/** The signature of a helper. `Kind` selects its return type, and `Skipped` is the items that it skips. */
export interface Helper<Kind extends keyof Answers<0, 0, 0>, Skipped = never> {
  /** Visits the items of `source` one at a time. A string or a plain object counts as one item. */
  <Source, Result = Exclude<Item<Source>, Skipped>>(
    source: Source,
    callback?: Callback<Source, Exclude<Item<Source>, Skipped>, Result> | null,
    collection?: true,
  ): Outcome<Source, Result, Answers<Source, Exclude<Item<Source>, Skipped>, Result>[Kind]>
  /** With `collection` false, a string is visited by character and a plain object by entry. */
  <Source, Result = any>(
    source: Source,
    callback: Callback<Source, any, Result> | null | undefined,
    collection: boolean,
  ): Outcome<Source, Result, Answers<Source, any, Result>[Kind]>
}

/** A helper that visits properties. */
export type PropertyHelper = <Source, Result>(
  source: Source,
  callback?: Callback<Source, any, Result> | null,
) => Outcome<Source, Result, Source>
