// The benchmark's trees: the same on every run, and removed at exit.

import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

const base = fs.mkdtempSync(join(tmpdir(), 'glob-reader-bench-'))
process.on('exit', () => fs.rmSync(base, { recursive: true, force: true }))
process.on('SIGINT', () => process.exit(130))

let seed = 1
/** @param {number} limit */
const below = (limit) => (seed = (seed * 48271) % 2147483647) % limit

const WORDS =
  'index util core parser render server config test model view helper stream café loader router'.split(' ')
const word = () => WORDS[below(WORDS.length)]
const name = () => word().replace('é', 'e')
/** @param {number} count */
const words = (count) => Array.from({ length: count }, word).join(' ')
const FILLER = Buffer.alloc(8 << 20, 'export const answer = compute(6, 7)\n')

/** Mostly small, with a long tail, as sources are. The mean is about 2.7 kB. */
function mixedSize() {
  const roll = below(1000)
  if (roll < 700) return 50 + below(1000)
  return roll < 960 ? 1000 + below(6000) : roll < 999 ? 7000 + below(25_000) : 100_000 + below(300_000)
}

/** @type {Map<string, string>} */
const built = new Map()

/**
 * Builds a tree once. Files are spread unevenly over folders up to eight deep.
 * @param {string} id
 * @param {{ files: number, folders: number, file: (index: number) => [string, string | Buffer] }} shape
 * @param {(root: string, folders: string[]) => void} [finish]
 */
function build(id, shape, finish) {
  const root = join(base, id)
  if (built.has(id)) return root
  const folders = ['']
  while (folders.length < shape.folders) {
    const parent = folders[below(folders.length)]
    if (parent.split('/').length <= 8) folders.push(`${parent}/${name()}${folders.length}`)
  }
  for (const folder of folders) fs.mkdirSync(root + folder)
  const homes = Array.from({ length: shape.files }, () => below(below(folders.length) + 1)).sort(
    (a, b) => a - b,
  )
  homes.forEach((home, index) => {
    const [path, content] = shape.file(index)
    fs.writeFileSync(`${root}${folders[home]}/${path}`, content)
  })
  finish?.(root, folders)
  // Otherwise the kernel would write the tree out during the measurement.
  if (process.platform !== 'win32') execFileSync('sync')
  built.set(id, root)
  return root
}

/**
 * @param {number} files
 * @param {number} [folders]
 */
export function sources(files, folders = Math.ceil(files / 25)) {
  return build(`sources-${files}-${folders}`, {
    files,
    folders,
    file: (index) => [`${name()}-${index}.js`, FILLER.subarray(0, mixedSize())],
  })
}

/** @param {number} files */
export function posts(files) {
  /** @param {number} index @returns {[string, string]} */
  const file = (index) => {
    const lines = [
      `title: ${words(5)} ${index}`,
      `date: 2024-0${1 + below(9)}-1${below(9)}`,
      `draft: ${below(5) === 0}`,
    ]
    lines.push(below(2) ? `tags: [${word()}, ${word()}]` : `tags:\n  - ${word()}\n  - ${word()}`)
    if (below(2)) lines.push(`author:\n  name: ${words(2)}\n  url: "https://example.com/${name()}"`)
    lines.push(below(5) ? `description: ${words(14)}` : `description: >-\n  ${words(8)}\n  ${words(8)}`)
    return [
      `${name()}-${index}.md`,
      `---\n${lines.join('\n')}\n---\n# ${words(4)}\n\n${words(50 + below(600))}\n`,
    ]
  }
  return build(`posts-${files}`, { files, folders: Math.ceil(files / 50), file })
}

export function repository() {
  const extensions = ['js', 'js', 'js', 'ts', 'md', 'json', 'log', 'js.map']
  return build(
    'repository',
    { files: 20_000, folders: 800, file: (index) => [`${name()}-${index}.${extensions[below(8)]}`, ''] },
    (root, folders) => {
      for (let index = 0; index < 50; index++) {
        const rules = [
          '*.log',
          '*.map',
          'node_modules/',
          '.env*',
          `/${name()}-*.json`,
          `${name()}${400 + below(400)}/`,
          `**/cache/*.tmp`,
          `!${name()}-${below(20_000)}.log`,
        ]
        fs.writeFileSync(`${root}${folders[index * 7]}/.gitignore`, rules.join('\n'))
      }
    },
  )
}

/** 2 GB, in files from a few kB to 4 MB. */
export function media() {
  /** @param {number} index */
  const size = (index) => (index % 20 === 0 ? 200_000 + below(3_800_000) : 2000 + below(200_000))
  return build('media', {
    files: 10_000,
    folders: 100,
    file: (index) => [`${index}.js`, FILLER.subarray(0, size(index))],
  })
}

/** An empty folder to write into. */
export function scratch() {
  return fs.mkdtempSync(join(base, 'out-'))
}
