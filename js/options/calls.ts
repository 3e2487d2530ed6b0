// Which options each call takes.

import type { FindFields, GlobFields, ReadFields } from './generated.js'
import type { Encoding } from './values.js'

/** The options of `glob`, `globSync` and `explain`. */
export interface GlobOptions extends FindFields, GlobFields {}

/** The options of `readGlob`, `readGlobSync` and `observeGlob`, which yield files only. */
export interface ReadOptions extends GlobOptions, ReadFields {}

/** Options under which `value` is a string. */
export type TextOptions = Encoding | (ReadOptions & { encoding: Encoding })

/** Options under which `value` is a Buffer. */
export type BufferOptions = (ReadOptions & { encoding?: null | undefined }) | null | undefined
