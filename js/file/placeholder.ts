// A dry run's `value`. It reads as `''`, but is told from an assigned `''`, so that a file whose
// `dry` is switched off later is copied and not emptied.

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
