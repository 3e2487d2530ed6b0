// Imports a library and reads all front matter once: node first-matter.mjs DIRECTORY LIBRARY WAY [IMPORTER]

import { Tally } from '../contenders/consume.mjs'
import { GLOBBERS } from '../contenders/globbers.mjs'
import { timed } from '../harness/timed.mjs'

const [cwd, library, way, importer] = process.argv.slice(2)
const PATTERN = '**/*.md'
/** @type {() => Promise<typeof import('@org/glob-reader')>} */
const importBuild = importer && (await import(importer)).default
const tally = new Tally()

/** @type {(path: string, matter: object) => void} */
function use(path, matter) {
  tally.add(path)
  tally.addMatter(matter)
}

async function ours() {
  const { readGlob, readGlobSync } = await importBuild()
  const options = /** @type {const} */ ({ cwd, read: 'matter' })
  if (way === 'sync') for (const file of readGlobSync(PATTERN, options)) use(file.path, file.data.matter)
  else for await (const file of readGlob(PATTERN, options)) use(file.path, file.data.matter)
  return tally
}

async function peer() {
  const [globber, fs, { default: grayMatter }] = await Promise.all([
    GLOBBERS[library](),
    import('node:fs'),
    import('gray-matter'),
  ])
  // Any settings at all switch gray-matter's cache off.
  for (const path of await globber[way === 'sync' ? 'sync' : 'async'](PATTERN, cwd))
    use(path, grayMatter(fs.readFileSync(`${cwd}/${path}`, 'utf8'), {}).data)
  return tally
}

console.log(JSON.stringify(await timed(importer ? ours : peer)))
