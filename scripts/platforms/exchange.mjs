// One turn at a site whose snapshots pass between two platforms: `DIRECTORY TURN`, from turn 0.
// Each later turn edits the site, and has to find exactly those edits in the other platform's snapshots.

import assert from 'node:assert/strict'
import fs from 'node:fs'
import { join, resolve } from 'node:path'
import { buildGlob, readChanges } from '@org/glob-reader'

const cwd = resolve(process.argv[2])
const turn = Number(process.argv[3])

/** @type {(path: string, text: string) => void} */
const put = (path, text) => fs.writeFileSync(join(cwd, path), text)

// The hash takes another way through each of these lengths.
const kept = [0, 3, 8, 16, 128, 240, 5000].map((length) => ({ path: `src/é😀/${length}.md`, length }))
fs.mkdirSync(join(cwd, 'src/é😀'), { recursive: true })
// They are written each time, so that their stored hashes are compared, and not their times.
for (const { path, length } of kept) put(path, 'abcdefg'.repeat(length).slice(0, length))
const before = turn > 0 ? fs.readFileSync(join(cwd, 'platform'), 'utf8') : undefined
put('platform', process.platform)
put('src/dependent.md', 'dependent')
put('shared.txt', 'shared')
put('layout.txt', `layout ${turn}`)
put('src/edited.md', `edit ${turn}`)
put(`src/new-${turn}.md`, 'new')
fs.rmSync(join(cwd, `src/new-${turn - 1}.md`), { force: true })

const changes = await readChanges('src/**', { cwd, snapshot: 'changes.snapshot', key: 'kéy' })
await changes.commit()

/** @param {string} path */
const resultFor = (path) => ({ path, fraction: 0.1, large: 2 ** 40 })
const { built, removed, results } = await buildGlob('src/**', {
  cwd,
  outDir: 'dist',
  snapshot: 'build.snapshot',
  async build(file, { addDependency, write }) {
    addDependency(file.stem === 'dependent' ? 'layout.txt' : 'shared.txt')
    await write(`dist/${file.stem}.html`, file.value)
    return resultFor(file.path)
  },
})
assert.equal(results.size, kept.length + 3)
for (const [path, result] of results) assert.deepEqual(result, resultFor(path))

if (turn > 0) {
  const [added, changed] = [`src/new-${turn}.md`, 'src/edited.md']
  assert.deepEqual(
    { ...changes },
    { added: [added], changed: [changed], removed: [`src/new-${turn - 1}.md`], reset: undefined },
  )
  // Permissions are an input of a build, and Windows has others than Linux.
  const sawWindows = process.platform === 'win32' || before === 'win32'
  assert.deepEqual(built, sawWindows ? [...results.keys()] : ['src/dependent.md', changed, added])
  assert.deepEqual(removed, [`dist/new-${turn - 1}.html`])
}
