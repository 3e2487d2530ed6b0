// The addon, loaded.

import type { Addon } from './addon.js'
import { loadAddon } from './load.js'

export const native = loadAddon() as Addon

/** The runtime is Node itself, and not one that imitates it. */
export const isNode = !(process.versions.bun || process.versions.deno || process.versions.electron)

// The addon knows V8's limit, so Node is spared loading `node:buffer`.
if (!isNode)
  native.setMaxStringLength(
    (require('node:buffer') as typeof import('node:buffer')).constants.MAX_STRING_LENGTH,
  )
