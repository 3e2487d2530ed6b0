// vfile-message and vfile-reporter take longer to load than all of this package, so they are loaded at first use.

import type { VFileMessage } from 'vfile-message' with { 'resolution-mode': 'import' }
import { late } from '../late.js'
import type { ReporterOptions } from './fields.js'

let messageModule: { VFileMessage: new (...args: unknown[]) => VFileMessage } | undefined
const bundledMessage = late<NonNullable<typeof messageModule>>('vfile-message')

/**
 * The installed one is preferred, so that `instanceof` holds. It is an ES module, and only trying tells whether
 * this `require` takes those, since test runners and package managers bring their own. Otherwise, and if it can no
 * longer be read, a bundled copy stands in.
 */
export function vfileMessage(): NonNullable<typeof messageModule> {
  try {
    return (messageModule ??= require('vfile-message'))
  } catch {
    return (messageModule = bundledMessage())
  }
}

/** This is always the bundled copy, since installing it would add ten packages. */
export const vfileReporter = late<{ reporter(file: object, options?: ReporterOptions | null): string }>(
  'vfile-reporter',
)
