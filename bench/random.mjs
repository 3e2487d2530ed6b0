// Seeded, so that a generated tree is the same everywhere.

let seed = 1

/** Called before each tree, which then does not depend on those made before it. */
export function reseed() {
  seed = 1
}

/** @param {number} limit */
export const below = (limit) => (seed = (seed * 48271) % 2147483647) % limit

/**
 * @template T
 * @param {T[]} items
 */
export const pick = (items) => items[below(items.length)]
