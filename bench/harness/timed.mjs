// Measures one turn: the time that passes, and the time that the JS thread works.

/**
 * `found` is left out by a contender whose job differs from the others'.
 * @typedef {{ ms: number, threadMs: number, found?: unknown }} Timed
 */

/** Node has this from 23.9 on. */
function threadTime() {
  const usage = Reflect.get(process, 'threadCpuUsage')?.call(process)
  return usage ? (usage.user + usage.system) / 1000 : NaN
}

/**
 * @param {() => any} work may time itself, and return that
 * @returns {Promise<Timed>}
 */
export async function timed(work) {
  const [threadStart, start] = [threadTime(), performance.now()]
  const found = await work()
  const ms = performance.now() - start
  return typeof found?.ms === 'number'
    ? { ...found, threadMs: found.threadMs ?? NaN }
    : { ms, threadMs: threadTime() - threadStart, found }
}
