// Which options each call takes.

import type { FindFields, GlobFields, ReadFields } from './generated.js'
import type { AnyMatter, Encoding, Schema } from './values.js'

/** The options of `glob`, `globSync` and `explain`. */
export interface GlobOptions extends FindFields, GlobFields {}

/** The options of `readGlob`, `readGlobSync` and `observeGlob`, which yield files only. */
export interface ReadOptions<Matter = AnyMatter> extends GlobOptions, ReadFields {
  /** A Standard Schema for the front matter. `data.matter` becomes its output, and has its type. */
  schema?: Schema<Matter> | null | undefined
}

/** Options under which `value` is a string. */
export type TextOptions<Matter> = Encoding | (ReadOptions<Matter> & { encoding: Encoding })

/** Options under which `value` is a Buffer. */
export type BufferOptions<Matter> = (ReadOptions<Matter> & { encoding?: null | undefined }) | null | undefined
