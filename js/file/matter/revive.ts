// Makes the values that JSON lacks.

/** In tagged JSON, each array starts with the name of what it stands for. */
function revive(_: string, value: unknown): unknown {
  if (!Array.isArray(value)) return value
  const [tag, ...items] = value
  if (tag === 'nan') return NaN
  if (tag === 'bigint') return BigInt(items[0])
  if (tag === 'binary') return Buffer.from(items[0], 'base64')
  if (tag === 'date') return new Date(items[0])
  if (tag === 'set') return new Set(items)
  if (tag === 'map')
    return new Map(items.flatMap((key, at) => (at % 2 === 0 ? [[key, items[at + 1]] as const] : [])))
  return items
}

export function parseTagged(json: string): unknown {
  return JSON.parse(json, revive)
}
