// Snapshots and watches in a new process: node changes.mjs IMPORTER KIND DIRECTORY [ARGUMENTS]. Imports are not timed.

import assert from 'node:assert/strict'
import fs from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { tallyPaths } from '../contenders/consume.mjs'
import { GLOBBERS } from '../contenders/globbers.mjs'
import { peakMemory } from './peak.mjs'

const [importer, kind, cwd, ...args] = process.argv.slice(2)
/** @type {() => Promise<typeof import('@org/glob-reader')>} */
const load = (await import(importer)).default
const PATTERN = '**/*'

/** @param {() => Promise<unknown>} work */
async function measure(work) {
  const [before, start] = [peakMemory(), performance.now()]
  const found = await work()
  return { ms: performance.now() - start, found, peak: peakMemory(), added: peakMemory() - before }
}

async function unchanged() {
  const { readChanges } = await load()
  return measure(async () => {
    const { added, changed, removed } = await readChanges(PATTERN, { cwd, snapshot: args[0] })
    assert.deepEqual([...added, ...changed, ...removed], [])
  })
}

async function watch() {
  const { watchGlob } = await load()
  const reports = watchGlob(PATTERN, { cwd })
  const result = await measure(async () => tallyPaths((await reports.next()).value?.added ?? []))
  await reports.return(undefined)
  return result
}

async function parcel() {
  const [directory, name, way] = /** @type {[string, string, import('../harness/report.mjs').Way]} */ (args)
  const [watcher, globber] = [createRequire(import.meta.url)(directory), await GLOBBERS[name]()]
  let unsubscribe = async () => {}
  const result = await measure(async () => {
    // In this order, or a change between the two would be lost.
    unsubscribe = (await watcher.subscribe(cwd, () => {})).unsubscribe
    return tallyPaths(await globber[way](PATTERN, cwd))
  })
  await unsubscribe()
  return result
}

/** The time and CPU time from each of several edits to its report. An edit keeps the file's size. */
async function edits() {
  const { watchGlob } = await load()
  const reports = watchGlob(PATTERN, { cwd })
  const paths = (await reports.next()).value?.added ?? []
  const [count, delays, work] = [Number(args[0]), /** @type {number[]} */ ([]), /** @type {number[]} */ ([])]
  for (let at = 0; at < count; at++) {
    const path = paths[Math.floor(((at + 0.5) * paths.length) / count)]
    const bytes = fs.readFileSync(join(cwd, path))
    bytes[0] ^= 1
    const report = reports.next()
    // Asking commits the last report, which is no part of this edit's delay.
    await setTimeout(200)
    const [cpu, start] = [process.cpuUsage(), performance.now()]
    fs.writeFileSync(join(cwd, path), bytes, { flag: 'r+' })
    const { value } = await report
    delays.push(performance.now() - start)
    const { user, system } = process.cpuUsage(cpu)
    work.push((user + system) / 1000)
    assert.deepEqual(value?.changed, [path])
  }
  await reports.return(undefined)
  return { delays, work }
}

/** The longest stall of the event loop while a watch starts and answers a touch of `args[0]`, and then its idle CPU time. */
async function stall() {
  const { watchGlob } = await load()
  let [last, longest] = [performance.now(), 0]
  const tick = () => ([last, longest] = [performance.now(), Math.max(longest, performance.now() - last)])
  const timer = setInterval(tick, 1)
  const reports = watchGlob(args[1], { cwd })
  for await (const file of (await reports.next()).value?.files() ?? []) void file
  const [report, added] = [reports.next(), join(cwd, args[0], 'added.md')]
  await setTimeout(500)
  fs.utimesSync(join(cwd, args[0]), new Date(), new Date())
  fs.writeFileSync(added, '')
  await report
  fs.rmSync(added)
  await reports.next()
  void reports.next()
  await setTimeout(500)
  clearInterval(timer)
  // V8 collects garbage for some seconds after a busy time.
  await setTimeout(12_000)
  const cpu = process.cpuUsage()
  await setTimeout(2000)
  const { user, system } = process.cpuUsage(cpu)
  await reports.return(undefined)
  return { longest, idle: (user + system) / 1000 }
}

/** @type {Record<string, () => Promise<object>>} */
const PROBES = { unchanged, watch, parcel, edits, stall }

console.log(JSON.stringify(await PROBES[kind]()))
