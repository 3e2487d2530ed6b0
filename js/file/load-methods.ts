// A File's methods are loaded at the first call of any, since a program that only reads needs none.

import { late } from '../late.js'

export const methods = late<typeof import('./methods.js')>('file')
