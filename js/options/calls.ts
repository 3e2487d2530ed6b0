// Combines the generated interfaces into the option types of `glob` and `readGlob`. js/changes/types.ts and
// js/build/types.ts extend these. The options themselves are declared in list.mjs.

import type { FindFields, GlobFields, ReadFields } from './generated.js'
import type { AnyMatter, Encoding, Schema } from './values.js'

/** The options of `glob`, `globSync` and `explain`. */
export interface GlobOptions extends FindFields, GlobFields {}

/** The options of `readGlob`, `readGlobSync` and `observeGlob`. These calls never yield directories. */
export interface ReadOptions<Matter = AnyMatter> extends GlobOptions, ReadFields {
  /**
   * A Standard Schema that validates the front matter. `data.matter` gets the schema's output and its type. A
   * file that fails is treated like one with invalid YAML.
   */
  schema?: Schema<Matter> | null | undefined
}

/** An encoding, or options that have one. They make `value` a string. */
export type TextOptions<Matter> = Encoding | (ReadOptions<Matter> & { encoding: Encoding })

/** Options without an encoding. They make `value` a Buffer. */
export type BufferOptions<Matter> = (ReadOptions<Matter> & { encoding?: null | undefined }) | null | undefined
