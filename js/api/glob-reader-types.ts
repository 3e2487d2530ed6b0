// The names that glob-reader 1.4 gives its types, so that its users' code compiles.

import type { VFile } from 'vfile' with { 'resolution-mode': 'import' }
import type { Options as VFileReporterOptions } from 'vfile-reporter' with { 'resolution-mode': 'import' }
import type { FileOptions, SourceMap } from '../file/fields.js'
import type { ReadOptions } from '../options/calls.js'

/** Another name for `ReadOptions`. */
export type Options = ReadOptions
/** What a File's `value` can be. */
export type FileValue = string | Uint8Array
/** What a File can be made from. */
export type FileCompatible = FileValue | URL | FileOptions | VFile
/** The options of `reporter()`. */
export type ReporterOptions = VFileReporterOptions
/** A File's `map`. */
export type RawSourceMap = SourceMap
