// A dry run's `value`. It reads as `''`, but is told from an assigned `''`, so that a file whose
// `dry` is switched off later is copied and not emptied.

import { checkContent, isNil } from '../arguments.js'
import type { Fields } from './fields.js'

const PLACEHOLDER: PropertyDescriptor = {
  configurable: true,
  enumerable: true,
  get: () => '',
  set(value: unknown) {
    Object.defineProperty(this, 'value', { value, writable: true })
  },
}

export function setPlaceholder(file: object): void {
  Object.defineProperty(file, 'value', PLACEHOLDER)
}

export function hasPlaceholder(file: object): boolean {
  return Object.getOwnPropertyDescriptor(file, 'value')?.get === PLACEHOLDER.get
}

/** What a write takes from the File. It is undefined if the File has no contents of its own. */
export function bodyOf(file: Fields): string | Uint8Array | undefined {
  const { value } = file
  return isNil(value) || (value === '' && hasPlaceholder(file))
    ? undefined
    : checkContent('value', value, file.path)
}
