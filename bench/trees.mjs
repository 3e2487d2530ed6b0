// The benchmark's trees. After changing one, remove its directory from target/bench.

import fs from 'node:fs'
import { join } from 'node:path'
import { cached, unpack } from './cache.mjs'
import { LANGUAGES, page } from './pages.mjs'
import { below, reseed } from './random.mjs'

const PACKAGES = [
  '@mui/icons-material@5.16.7',
  '@mui/material@5.16.7',
  'core-js@3.52.0',
  'date-fns@4.4.0',
  'es-abstract@1.24.2',
  'lodash@4.17.21',
  'react-bootstrap@2.10.4',
  'rxjs@7.8.2',
]

/** Many small files, as published. */
export function packages() {
  return cached('packages', (root) => {
    for (const spec of PACKAGES) unpack(spec, join(root, spec))
  })
}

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

/**
 * Builds a tree once. Files are spread unevenly over directories up to eight deep.
 * @param {string} id
 * @param {{ files: number, directories: number, file: (index: number) => [string, string | Buffer] }} shape
 * @param {(root: string, directories: string[]) => void} [finish]
 */
function build(id, shape, finish) {
  return cached(id, (root) => {
    reseed()
    const directories = ['']
    while (directories.length < shape.directories) {
      const parent = directories[below(directories.length)]
      if (parent.split('/').length <= 8) directories.push(`${parent}/${name()}${directories.length}`)
    }
    for (const directory of directories.slice(1)) fs.mkdirSync(root + directory)
    const homes = Array.from({ length: shape.files }, () => below(below(directories.length) + 1)).sort(
      (a, b) => a - b,
    )
    homes.forEach((home, index) => {
      const [path, content] = shape.file(index)
      fs.writeFileSync(`${root}${directories[home]}/${path}`, content)
    })
    finish?.(root, directories)
  })
}

/**
 * @param {number} files
 * @param {number} [directories]
 */
export function sources(files, directories = Math.ceil(files / 25)) {
  return build(`sources-${files}-${directories}`, {
    files,
    directories,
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
  return build(`posts-${files}`, { files, directories: Math.ceil(files / 50), file })
}

export function repository() {
  const extensions = ['js', 'js', 'js', 'ts', 'md', 'json', 'log', 'js.map']
  return build(
    'repository',
    { files: 20_000, directories: 800, file: (index) => [`${name()}-${index}.${extensions[below(8)]}`, ''] },
    (root, directories) => {
      // Makes it a repository of its own, to which this project's rules do not apply.
      fs.mkdirSync(join(root, '.git'))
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
        fs.writeFileSync(`${root}${directories[index * 7]}/.gitignore`, rules.join('\n'))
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
    directories: 100,
    file: (index) => [`${index}.js`, FILLER.subarray(0, size(index))],
  })
}

/**
 * 2,520 pages of Markdown, 180 in each language.
 * @param {import('./blocks.mjs').Format} format
 */
export function pages(format) {
  return cached(`pages-${format}`, (root) => {
    reseed()
    for (const language of LANGUAGES) {
      for (let index = 0; index < 180; index++) {
        const directory = join(root, language, `chapter-${below(15)}`)
        fs.mkdirSync(directory, { recursive: true })
        fs.writeFileSync(join(directory, `${name()}-${index}.md`), page(language, format))
      }
    }
  })
}
