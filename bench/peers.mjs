// The JS libraries that do the same jobs, each called in its fastest fair way.

import fs from 'node:fs'
import { promisify } from 'node:util'

/** Quicker than `fs.promises.readFile`. */
export const readFile = promisify(fs.readFile)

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

/** What a reader found, at a cost that hides nothing. */
export class Tally {
  files = 0
  length = 0

  /**
   * @param {string} path
   * @param {{ length: number }} value
   */
  add(path, value) {
    this.files++
    this.length += path.length + value.length
  }
}
