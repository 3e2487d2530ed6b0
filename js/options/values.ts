// The types of values that several options and arguments take.

/** A glob pattern or an array of them. A pattern that starts with `!` excludes files. */
export type Patterns = string | readonly string[]

/** A Buffer encoding, a WHATWG label such as `windows-1252` or `shift_jis`, or `utf32le` or `utf32be`. */
export type Encoding = BufferEncoding | (string & {})

/**
 * What `matcher` and the `filter` option accept: a glob or an exact path, a RegExp, a function, or an array
 * of these. `'!glob'` is a negation, and a lone `'!'` negates the next item. A nested array is evaluated by
 * itself, and counts as one item.
 */
export type Spec = string | RegExp | ((path: string, ...rest: any[]) => unknown) | readonly Spec[]

/**
 * A Buffer that is not backed by shared memory, so that `Response` and `Blob` accept it. This is
 * `Buffer<ArrayBuffer>`, in a spelling that TypeScript before 5.7 reads too.
 */
export type PlainBuffer = ReturnType<typeof Buffer.alloc>

/** The type of front matter that no schema has validated. */
export type AnyMatter = Record<string, any>

/** A [Standard Schema](https://standardschema.dev), such as one from zod, valibot or arktype. */
export interface Schema<Output = unknown> {
  /** The interface that the schema library implements. */
  readonly '~standard': {
    readonly validate: (value: unknown) => SchemaResult | Promise<SchemaResult>
    readonly types?: { readonly output: Output } | undefined
  }
}

/** What a schema's `validate` returns. */
export interface SchemaResult {
  /** The validated value, if there are no issues. */
  readonly value?: unknown
  /** The problems that the schema found. */
  readonly issues?: readonly SchemaIssue[] | undefined
}

/** One problem that a schema found. */
export interface SchemaIssue {
  /** A description of the problem. */
  readonly message: string
  /** The keys that lead to the invalid value. */
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined
}
