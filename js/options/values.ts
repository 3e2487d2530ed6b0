// The types of values that several options and arguments take.

/** One pattern or several. A leading `!` makes an exclusion. */
export type Patterns = string | readonly string[]

/** A Buffer encoding, a WHATWG label such as `windows-1252` or `shift_jis`, or `utf32le` or `utf32be`. */
export type Encoding = BufferEncoding | (string & {})

/**
 * A glob or equal string, a RegExp, a function, or a list of them. `'!glob'` negates itself, and a
 * lone `'!'` negates the next item. A nested list counts as one item, with its own verdict.
 */
export type Spec = string | RegExp | ((path: string, ...rest: any[]) => unknown) | readonly Spec[]

/** The front matter of a file that no schema has checked. */
export type AnyMatter = Record<string, any>

/** A [Standard Schema](https://standardschema.dev), as zod, valibot and arktype make. */
export interface Schema<Output = unknown> {
  readonly '~standard': {
    readonly validate: (value: unknown) => SchemaResult | Promise<SchemaResult>
    readonly types?: { readonly output: Output } | undefined
  }
}

export interface SchemaResult {
  readonly value?: unknown
  readonly issues?: readonly SchemaIssue[] | undefined
}

export interface SchemaIssue {
  readonly message: string
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined
}
