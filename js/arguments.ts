// Checks of users' values. A nil value counts as absent.

/** Spells out control characters, which a terminal would obey. */
export function printable(text: string, controls = /\p{Cc}/gu): string {
  return text.replace(controls, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`)
}

export function typeError(message: string, code = 'ERR_INVALID_ARG_TYPE'): TypeError {
  return Object.assign(new TypeError(printable(message)), { code })
}

export function describe(value: unknown): string {
  if (typeof value === 'string') return `'${value.slice(0, 60)}'`
  if (typeof value === 'function') return 'a function'
  if (typeof value === 'object' && value) return Array.isArray(value) ? 'an array' : 'an object'
  return String(value)
}

export function wrongType(name: string, expected: string, value: unknown, code?: string): TypeError {
  return typeError(`\`${name}\` must be ${expected}, not ${describe(value)}`, code)
}

export function wrongValue(name: string, expected: string, value: unknown): TypeError {
  return wrongType(name, expected, value, 'ERR_INVALID_ARG_VALUE')
}

export function isNil(value: unknown): value is null | undefined {
  return value === undefined || value === null
}

/** Unlike `instanceof`, this also knows objects of other realms, such as Jest's. */
export function hasTag<T>(
  value: unknown,
  tag: 'RegExp' | 'Date' | 'ArrayBuffer' | 'SharedArrayBuffer',
): value is T {
  return Object.prototype.toString.call(value) === `[object ${tag}]`
}

export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === 'Uint8Array'
}

export function isUrl(value: unknown): value is URL {
  return (
    typeof value === 'object' && value !== null && Boolean((value as URL).href && (value as URL).protocol)
  )
}

export function toList<T>(value: T | readonly T[] | null | undefined): readonly T[] {
  return isNil(value) ? [] : Array.isArray(value) ? value : [value as T]
}

export function checkObject<T extends object>(name: string, value: T | null | undefined): Partial<T> {
  if (isNil(value)) return {}
  if (typeof value !== 'object' || Array.isArray(value)) throw wrongType(name, 'an object', value)
  return value
}

export function checkString(name: string, value: unknown): string {
  if (typeof value !== 'string') throw wrongType(name, 'a string', value)
  return value
}

/** Detached bytes look like none, and would empty a file. `at` throws for them. */
function isDetached(bytes: Uint8Array): boolean {
  try {
    return bytes.length === 0 && Boolean(bytes.at(0))
  } catch {
    return true
  }
}

/** Returns content that Rust may read. `path` is that of the File that it is for. */
export function checkContent(name: string, content: unknown, path: string | undefined): string | Uint8Array {
  if (typeof content === 'string') return content
  if (!isBytes(content)) throw wrongType(name, 'a string or a Uint8Array', content)
  if (isDetached(content)) {
    const message = `\`${name}\`${path ? ` of '${path}'` : ''} has lost its bytes, because its ArrayBuffer was transferred, given to a byte stream or shrunk; hand over a copy, as \`new Uint8Array(${name})\` makes`
    throw Object.assign(typeError(message, 'ERR_INVALID_ARG_VALUE'), { path })
  }
  // Another thread could change shared memory while Rust decodes it.
  return hasTag(content.buffer, 'SharedArrayBuffer') ? Buffer.from(content) : content
}

export function checkFunction<T>(name: string, value: T): T {
  if (typeof value !== 'function') throw wrongType(name, 'a function', value)
  return value
}
