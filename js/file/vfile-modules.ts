// vfile-message and vfile-reporter take longer to load than all of this package, so they are loaded at
// first use. Both are ES modules. Only trying tells whether this `require` takes those, since test
// runners and package managers bring their own; where it does not, a bundled copy stands in.

import type { VFileMessage } from 'vfile-message' with { 'resolution-mode': 'import' }
import type { Options } from 'vfile-reporter' with { 'resolution-mode': 'import' }

function lazily<Module>(installed: () => Module, copy: () => Module): () => Module {
  let loaded: Module | undefined
  return () => {
    try {
      return (loaded ??= installed())
    } catch {
      return (loaded = copy())
    }
  }
}

export const vfileMessage = lazily<{ VFileMessage: new (...args: unknown[]) => VFileMessage }>(
  () => require('vfile-message'),
  () => require('./vfile-message.js'),
)

export const vfileReporter = lazily<{ reporter(file: object, options?: Options | null): string }>(
  () => require('vfile-reporter'),
  () => require('./vfile-reporter.js'),
)
