// The addon, loaded.

import { constants } from 'node:buffer'
import type { Addon } from './addon.js'
import { loadAddon } from './load.js'

export const native = loadAddon() as Addon

native.setMaxStringLength(constants.MAX_STRING_LENGTH)
