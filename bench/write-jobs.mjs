// Reading files and writing them, elsewhere or back in place.

import assert from 'node:assert/strict'
import fs from 'node:fs'
import { dirname } from 'node:path'
import { readGlobSync } from '@org/glob-reader'
import fastGlob from 'fast-glob'
import { eachBuild } from './builds.mjs'
import { tallySync, thirtyTwoAtOnce } from './consume.mjs'
import { flush, scratch } from './disk.mjs'
import { readFile, toVFile } from './peers.mjs'
import { race, timed, Timed } from './race.mjs'
import { report } from './report.mjs'
import * as trees from './trees.mjs'

const PEER = 'fast-glob, readFile, vfile, vfile-matter, writeFile'

/**
 * @typedef {object} Change
 * @property {string} cwd
 * @property {() => void} prepare
 * @property {(file: import('@org/glob-reader').File) => void} ours
 * @property {(file: import('vfile').VFile) => void} theirs
 * @property {boolean} needsDirectories
 * @property {() => unknown} written looks at the result, untimed
 */

/**
 * @param {string} job
 * @param {Change} change
 */
async function raceWrites(job, { cwd, prepare, ours, theirs, needsDirectories, written }) {
  const sync = {
    ...eachBuild('sync', ({ readGlobSync }) => {
      for (const file of readGlobSync('**/*.js', { cwd })) {
        ours(file)
        file.writeSync()
      }
    }),
    [PEER]() {
      for (const path of fastGlob.sync('**/*.js', { cwd })) {
        const file = toVFile(cwd, path, fs.readFileSync(`${cwd}/${path}`))
        theirs(file)
        if (needsDirectories) fs.mkdirSync(dirname(file.path), { recursive: true })
        fs.writeFileSync(file.path, file.value)
      }
    },
  }
  const async = {
    ...eachBuild('async', ({ readGlob }) =>
      readGlob('**/*.js', { cwd }).forEach((file) => (ours(file), file.write()), { concurrency: 32 }),
    ),
    [PEER]: async () =>
      thirtyTwoAtOnce(await fastGlob('**/*.js', { cwd }), async (path) => {
        const file = toVFile(cwd, path, await readFile(`${cwd}/${path}`))
        theirs(file)
        if (needsDirectories) await fs.promises.mkdir(dirname(file.path), { recursive: true })
        await fs.promises.writeFile(file.path, file.value)
      }),
  }
  for (const contestants of [sync, async]) {
    const checked = Object.entries(contestants).map(([name, run]) => [
      name,
      async () => new Timed((await timed(run)).ms, written()),
    ])
    report(job, await race(Object.fromEntries(checked), 7, () => (prepare(), flush())))
  }
}

export function write() {
  let out = ''
  return raceWrites('write 5,000', {
    cwd: trees.sources(5000),
    prepare: () => (out = scratch()),
    ours(file) {
      file.rebase(out)
      file.rename('.mjs')
    },
    theirs: (file) => Object.assign(file, { path: `${out}/${file.path}`, extname: '.mjs' }),
    needsDirectories: true,
    written: () => tallySync(readGlobSync('**', { cwd: out })),
  })
}

export function rewrite() {
  const cwd = scratch()
  fs.cpSync(trees.sources(5000), cwd, { recursive: true })
  // Each turn overwrites the first byte with its own, which shows that every file was written.
  let stamp = 0
  /** @param {{ value: unknown }} file */
  const edit = ({ value }) => {
    assert(value instanceof Buffer)
    value[0] = stamp
  }
  return raceWrites('write 5,000 back in place', {
    cwd,
    prepare: () => (stamp = 48 + ((stamp + 1) % 10)),
    ours: edit,
    theirs(file) {
      edit(file)
      file.path = `${cwd}/${file.path}`
    },
    needsDirectories: false,
    written() {
      const files = [...readGlobSync('**', { cwd })]
      assert(files.every((file) => file.value[0] === stamp))
      return tallySync(files)
    },
  })
}
