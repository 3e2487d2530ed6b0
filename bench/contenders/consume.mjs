// What we and the peers do with the results. It imports nothing, so that it warms nothing up for a first call.

/**
 * Looks inside, so that a string which was only promised, as a rope is, has to be made.
 * @param {string | Uint8Array} value
 */
function sample(value) {
  const { length } = value
  if (length === 0) return 0
  return typeof value === 'string'
    ? length + value.charCodeAt(length >> 1) + value.charCodeAt(length - 1)
    : length + value[length >> 1] + value[length - 1]
}

/** What a contestant found, in any order, at a cost that hides nothing. */
export class Tally {
  items = 0
  sum = 0

  /** @param {string | Uint8Array} item */
  add(item) {
    this.items++
    this.sum += sample(item)
  }

  /**
   * @param {string} path
   * @param {string | Uint8Array} value
   */
  addFile(path, value) {
    this.add(path)
    this.add(value)
  }

  /** @param {Record<string, any>} matter */
  addMatter(matter) {
    for (const key of Object.keys(matter)) this.add(key)
    // Real pages need not have these.
    if (typeof matter.title === 'string') this.add(matter.title)
    if (typeof matter.description === 'string') this.add(matter.description)
    if (Array.isArray(matter.tags)) for (const tag of matter.tags) this.add(String(tag))
  }
}

/** @param {Iterable<string>} paths */
export function tallyPaths(paths) {
  const tally = new Tally()
  for (const path of paths) tally.add(path)
  return tally
}

/** @typedef {{ path: string, value: string | Uint8Array }} Found */

/** @param {Iterable<Found>} files */
export function tallySync(files) {
  const tally = new Tally()
  for (const file of files) tally.addFile(file.path, file.value)
  return tally
}

/** @param {AsyncIterable<Found>} files */
export async function tallyAsync(files) {
  const tally = new Tally()
  for await (const file of files) tally.addFile(file.path, file.value)
  return tally
}

/**
 * Calls `work` on 32 items at once.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => Promise<unknown>} work
 */
export async function thirtyTwoAtOnce(items, work) {
  const queue = items.values()
  const worker = async () => {
    for (const item of queue) await work(item)
  }
  await Promise.all(Array.from({ length: 32 }, worker))
}
