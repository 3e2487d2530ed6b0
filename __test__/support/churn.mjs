// Random changes to a real tree, and a build that follows reports.

import fs from 'node:fs'
import { dirname } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { readGlobSync } from '@org/glob-reader'
import { can } from './abilities.mjs'
import { timeLimit } from './alone.mjs'
import { below, oneIn, pick, some } from './random.mjs'

const directory = () =>
  [pick(['src', 'src', 'src', 'else']), ...some(0, 2, () => pick(['a', 'b', 'skip']))].join('/')
const file = () => `${directory()}/${pick(['x.md', 'y.md', 'z.md', 'n.txt'])}`
/** Few, and all of one size, so that edits are undone and sizes tell nothing. */
const content = () => `v${below(4)}`

export function put(path, text) {
  fs.mkdirSync(dirname(path), { recursive: true })
  fs.writeFileSync(path, text)
}

const CHANGES = [
  (at) => put(at(file()), content()),
  (at) => put(at(file()), content()),
  (at) => put(at(file()), content()),
  (at) => {
    const path = at(file())
    put(`${path}~`, content())
    fs.renameSync(`${path}~`, path)
  },
  (at) => {
    const path = at(file())
    const { atime, mtime } = fs.statSync(path)
    fs.writeFileSync(path, content())
    fs.utimesSync(path, atime, mtime)
  },
  (at) => fs.utimesSync(at(file()), new Date(), new Date()),
  (at) => fs.unlinkSync(at(file())),
  (at) => fs.renameSync(at(file()), at(file())),
  (at, movesFolders) => movesFolders && fs.renameSync(at(directory()), at(directory())),
  (at) => oneIn(3) && fs.rmSync(at(directory()), { recursive: true }),
  (at) =>
    fs.writeFileSync(at(`${pick(['.', directory()])}/.gitignore`), pick(['', 'x.md', 'a/', '*.md\n!y.md'])),
  (at) => can('links') && fs.symlinkSync(at(file()), at(file()), 'file'),
  (at) => can('links') && fs.symlinkSync(at(directory()), at(directory()), 'dir'),
]

/** Many of them fail, such as the removal of what is not there. */
export function churn(root, count, { movesFolders = true } = {}) {
  for (let done = 0; done < count; done++) {
    try {
      pick(CHANGES)((path) => `${root}/${path}`, movesFolders)
    } catch (error) {
      if (!error.syscall && !error.code?.startsWith('ERR_FS')) throw error
    }
  }
}

export const QUERIES = [
  ['src/**/*.md', {}],
  [['src/**/*.md', '!**/skip/**'], { gitignore: true }],
  [['src/*/{x,y}.md', 'else/a/z.md'], { allowEmpty: true }],
  ['**/*.md', { gitignore: true, followSymbolicLinks: false }],
]

export const fresh = (patterns, options) =>
  new Map(Array.from(readGlobSync(patterns, { ...options, encoding: 'utf8' }), (it) => [it.path, it.value]))

export const listsOf = ({ added, changed, removed }) => ({ added, changed, removed })
export const lists = (some) => ({ added: [], changed: [], removed: [], ...some })

export async function eventually(check) {
  for (const end = Date.now() + timeLimit(15); ; await sleep(10)) {
    try {
      return check()
    } catch (error) {
      if (Date.now() > end) throw error
    }
  }
}
