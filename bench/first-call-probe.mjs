// Imports a library and reads the pages once: node first-call-probe.mjs DIRECTORY LIBRARY WAY

import { Tally, tallyAsync, tallySync, thirtyTwoAtOnce } from './consume.mjs'
import { GLOBBERS } from './globbers.mjs'

const [cwd, library, way] = process.argv.slice(2)
const PATTERN = '**/*.md'

async function ours() {
  const { readGlob, readGlobSync } = await import('@org/glob-reader')
  return way === 'sync' ? tallySync(readGlobSync(PATTERN, { cwd })) : tallyAsync(readGlob(PATTERN, { cwd }))
}

async function peer() {
  const [globber, fs] = await Promise.all([GLOBBERS[library](), import('node:fs')])
  const tally = new Tally()
  if (way === 'sync') {
    for (const path of globber.sync(PATTERN, cwd)) tally.addFile(path, fs.readFileSync(`${cwd}/${path}`))
    return tally
  }
  /** @type {(path: string) => Promise<Buffer>} */
  const read = way === 'promises' ? fs.promises.readFile : (await import('node:util')).promisify(fs.readFile)
  await thirtyTwoAtOnce(await globber.async(PATTERN, cwd), async (path) =>
    tally.addFile(path, await read(`${cwd}/${path}`)),
  )
  return tally
}

const start = performance.now()
const found = await (library === 'ours' ? ours() : peer())
const ms = performance.now() - start
console.log(JSON.stringify({ ms, found }))
