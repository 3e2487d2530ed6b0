// Reading files and writing them, elsewhere or back in place.

import assert from 'node:assert/strict'
import fs from 'node:fs'
import { dirname } from 'node:path'

import { readGlobSync } from '@org/glob-reader'

import { eachBuild, thisBuild } from '../contenders/builds.mjs'
import { tallySync, thirtyTwoAtOnce } from '../contenders/consume.mjs'
import { fastestListing, lister, readFile } from '../contenders/peers.mjs'
import * as trees from '../fixtures/trees.mjs'
import { flush, scratch } from '../harness/disk.mjs'
import { raceApart } from '../harness/race.mjs'
import { report } from '../harness/report.mjs'
import { timed } from '../harness/timed.mjs'

/** @param {import('../contenders/peers.mjs').Listing & { isInPlace: boolean, isSync: boolean }} input */
export function writing(input) {
  const [{ pattern, cwd, isInPlace, isSync }, list] = [input, lister(input)]
  // In place, each turn overwrites the first byte with another, which shows that every file was written.
  let [out, stamp] = [cwd, 0]
  /** @param {import('@org/glob-reader').File<Buffer>} file */
  const change = (file) => {
    if (isInPlace) file.value[0] = stamp
    else {
      file.rebase(out)
      file.rename('.mjs')
    }
    return file
  }
  /** @type {(path: string, bytes: Buffer) => string} */
  const changeTheirs = (path, bytes) => {
    if (isInPlace) bytes[0] = stamp
    return `${out}/${isInPlace ? path : path.replace(/\.js$/, '.mjs')}`
  }
  const contenders = isSync
    ? {
        ...eachBuild('sync', ({ readGlobSync }) => {
          for (const file of readGlobSync(pattern, { cwd })) change(file).writeSync()
        }),
        async [`${input.globber}, readFileSync, writeFileSync`]() {
          for (const path of await list()) {
            const bytes = fs.readFileSync(`${cwd}/${path}`)
            const target = changeTheirs(path, bytes)
            if (!isInPlace) fs.mkdirSync(dirname(target), { recursive: true })
            fs.writeFileSync(target, bytes)
          }
        },
      }
    : {
        ...eachBuild('async', ({ readGlob }) =>
          readGlob(pattern, { cwd }).forEach((file) => change(file).write(), { concurrency: 32 }),
        ),
        [`${input.globber}, readFile, writeFile`]: async () =>
          thirtyTwoAtOnce(await list(), async (path) => {
            const bytes = await readFile(`${cwd}/${path}`)
            const target = changeTheirs(path, bytes)
            if (!isInPlace) await fs.promises.mkdir(dirname(target), { recursive: true })
            await fs.promises.writeFile(target, bytes)
          }),
      }
  /** @param {() => unknown} run */
  const checked = (run) => async () => {
    if (isInPlace) stamp = readGlobSync(pattern, { cwd }).toArray()[0].value[0] === 48 ? 49 : 48
    else out = scratch()
    flush()
    const turn = await timed(run)
    const written = [...readGlobSync('**', { cwd: out })]
    assert(!isInPlace || written.every((file) => file.value[0] === stamp))
    return { ...turn, found: tallySync(written) }
  }
  return Object.fromEntries(Object.entries(contenders).map(([name, run]) => [name, checked(run)]))
}

/** @type {(job: string, cwd: string, isInPlace: boolean) => Promise<void>} */
async function raceWrites(job, cwd, isInPlace) {
  const listing = await fastestListing({ pattern: '**/*.js', cwd })
  for (const isSync of [true, false])
    report(
      job,
      await raceApart(
        import.meta.url,
        writing,
        { ...listing, isInPlace, isSync, isHeavy: true },
        { rounds: 9 },
      ),
    )
}

export const write = () => raceWrites('write 5,000', trees.sources(5000), false)

export function rewrite() {
  const cwd = scratch()
  fs.cpSync(trees.sources(5000), cwd, { recursive: true })
  return raceWrites('write 5,000 back in place', cwd, true)
}

/**
 * The loop that the manual teaches, against the same loop with `writeFileSync`.
 * @param {{ cwd: string }} input
 */
export function awaitedWrites({ cwd }) {
  /** @type {(build: import('../contenders/builds.mjs').Build, write: (file: import('@org/glob-reader').File) => unknown) => Promise<unknown>} */
  const loop = async ({ readGlob }, write) => {
    const out = scratch()
    flush()
    const turn = await timed(async () => {
      for await (const file of readGlob('**/*.md', { cwd, encoding: 'utf8' })) {
        file.rebase(out)
        await write(file)
      }
    })
    return { ...turn, found: tallySync(readGlobSync('**', { cwd: out })) }
  }
  /** @param {import('@org/glob-reader').File} file */
  const writePlainly = ({ path, value }) => {
    fs.mkdirSync(dirname(path), { recursive: true })
    fs.writeFileSync(path, value)
  }
  const [plain] = Object.values(thisBuild('async', (build) => loop(build, writePlainly)))
  return {
    ...eachBuild('async', (build) => loop(build, (file) => file.write())),
    'the same loop with writeFileSync': plain,
  }
}

export async function writePages() {
  const input = { cwd: trees.site(), isHeavy: true }
  report(
    'read pages, and await each write',
    await raceApart(import.meta.url, awaitedWrites, input, { rounds: 9 }),
  )
}
