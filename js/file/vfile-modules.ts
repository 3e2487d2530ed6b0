// vfile-message and vfile-reporter take longer to load than all of this package, so they are loaded at first use.

import type { VFileMessage } from 'vfile-message' with { 'resolution-mode': 'import' }
import type { ReporterOptions } from './fields.js'

let messageModule: { VFileMessage: new (...args: unknown[]) => VFileMessage } | undefined

/**
 * The installed one is preferred, so that `instanceof` holds. It is an ES module, and only trying tells whether
 * this `require` takes those, since test runners and package managers bring their own. Otherwise a bundled copy
 * stands in.
 */
export function vfileMessage(): NonNullable<typeof messageModule> {
  try {
    return (messageModule ??= require('vfile-message'))
  } catch {
    return (messageModule = require('./vfile-message.js'))
  }
}

/** This is always the bundled copy, since installing it would add ten packages. */
export function vfileReporter(): { reporter(file: object, options?: ReporterOptions | null): string } {
  return require('./vfile-reporter.js')
}
