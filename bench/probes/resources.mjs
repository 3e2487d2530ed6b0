// One measurement that needs a fresh process: node resources.mjs KIND ARGUMENT. It prints one number.

import { setTimeout } from 'node:timers/promises'
import { peakMemory } from './peak.mjs'

const [kind, argument] = process.argv.slice(2)

/** @param {(files: typeof import('@org/glob-reader')) => Promise<unknown>} work */
async function peakMegabytes(work) {
  await work(await import('@org/glob-reader'))
  return peakMemory()
}

/** @param {Iterable<unknown> | AsyncIterable<unknown>} files */
async function drain(files) {
  if (Symbol.iterator in files) for (const file of files) void file
  else for await (const file of files) void file
}

async function longestStall() {
  const { readGlob } = await import('@org/glob-reader')
  let [last, longest] = [performance.now(), 0]
  const tick = () => ([last, longest] = [performance.now(), Math.max(longest, performance.now() - last)])
  const timer = setInterval(tick, 1)
  await drain(readGlob('**', { cwd: argument }))
  clearInterval(timer)
  return tick()[1]
}

/** @type {Record<string, () => Promise<number>>} */
const PROBES = {
  stall: longestStall,
  sync: () => peakMegabytes(({ readGlobSync }) => drain(readGlobSync('**', { cwd: argument }))),
  async: () => peakMegabytes(({ readGlob }) => drain(readGlob('**', { cwd: argument }))),
  unsorted: () => peakMegabytes(({ readGlob }) => drain(readGlob('**', { cwd: argument, sort: 'none' }))),
  pause: () =>
    peakMegabytes(({ readGlob }) =>
      readGlob('**', { cwd: argument })
        .next()
        .then(() => setTimeout(1500)),
    ),
}

console.log(JSON.stringify(await PROBES[kind]()))
