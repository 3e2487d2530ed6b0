// Imports a library and reads the pages once: node first-call.mjs DIRECTORY LIBRARY WAY [IMPORTER]

import { Tally, tallyAsync, tallySync, thirtyTwoAtOnce } from '../contenders/consume.mjs'
import { GLOBBERS } from '../contenders/globbers.mjs'
import { timed } from '../harness/timed.mjs'

const [cwd, library, way, importer] = process.argv.slice(2)
const PATTERN = '**/*.md'
/** @type {() => Promise<typeof import('@org/glob-reader')>} */
const importBuild = importer && (await import(importer)).default

async function ours() {
  const { readGlob, readGlobSync } = await importBuild()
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

const importOnly = async () => void (await (importer ? importBuild() : GLOBBERS[library]()))

console.log(JSON.stringify(await timed(way === 'import' ? importOnly : importer ? ours : peer)))
