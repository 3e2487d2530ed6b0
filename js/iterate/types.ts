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

export type Settled<Result, T> = 0 extends 1 & Result
  ? T
  : [Extract<Result, PromiseLike<unknown>>] extends [never]
    ? T
    : [Result] extends [PromiseLike<unknown>]
      ? Promise<T>
      : T | Promise<T>

export interface Answers<Source, Value, Result> {
  source: Source
  values: Value[]
  results: Exclude<Awaited<Result>, typeof BREAK>[]
  presentResults: NonNullable<Exclude<Awaited<Result>, typeof BREAK>>[]
  boolean: boolean
  nothing: undefined
}

/** A helper, by the kind of its answer. `Skipped` is the items that it does not visit. */
export interface Helper<Kind extends keyof Answers<0, 0, 0>, Skipped = never> {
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
