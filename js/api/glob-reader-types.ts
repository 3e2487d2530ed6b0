// The names that glob-reader 1.4 gives its types, so that its users' code compiles.

import type { VFile } from 'vfile' with { 'resolution-mode': 'import' }
import type { FileOptions, SourceMap } from '../file/fields.js'
import type { ReadOptions } from '../options/calls.js'

/** Another name for `ReadOptions`. */
export type Options = ReadOptions
/** The types that a File's `value` accepts. */
export type FileValue = string | Uint8Array
/** The types that `new File()` accepts. */
export type FileCompatible = FileValue | URL | FileOptions | VFile
/** A source map, as held in a File's `map`. */
export type RawSourceMap = SourceMap
