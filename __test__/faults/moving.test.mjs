// At any kill or error, a file that is being moved is whole under at least one of its names.

import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import { after, test } from 'node:test'
import { readGlobSync } from '@org/glob-reader'
import { where } from '../support/abilities.mjs'
import { alone, commandFor } from '../support/alone.mjs'
import { ROOT, tree } from '../support/tree.mjs'

const CONTENT = 'whole'.repeat(1000)
const hasOtherDevice = `test "$(stat -c %d /dev/shm)" != "$(stat -c %d ${tree()})" -a -w /dev/shm`
const withStrace = where(`strace -o /dev/null -e inject=chdir:error=EIO true; ${hasOtherDevice}`)

function elsewhere() {
  const folder = fs.mkdtempSync('/dev/shm/glob-reader-')
  after(() => fs.rmSync(folder, { recursive: true }))
  return folder
}

function move({ readGlobSync, cwd, path, overwrite }) {
  Object.assign([...readGlobSync('a', { cwd, read: false })][0], { path }).moveSync({ overwrite })
}

/** Gives the contents under both names, the further files, and whether the fault was met. */
function moveUnder(injections, folder, overwrite = false) {
  const [cwd, path] = [tree({ a: CONTENT }), `${folder}/b`]
  const options = ['-o', `${cwd}.log`, ...injections.flatMap((it) => ['-e', `inject=${it}`])]
  const { status } = spawnSync('strace', [...options, ...commandFor(move, { cwd, path, overwrite })], {
    cwd: ROOT,
  })
  const texts = [`${cwd}/a`, path].map((it) => (fs.existsSync(it) ? fs.readFileSync(it, 'utf8') : undefined))
  return { status, texts, others: fs.readdirSync(folder).filter((name) => name !== 'b') }
}

test(
  'across devices a file keeps its bytes, mode and times, and a link its text',
  where(hasOtherDevice),
  () => {
    const [cwd, out] = [tree({ a: CONTENT, b: 'b', 'link -> b': '' }), elsewhere()]
    fs.chmodSync(`${cwd}/a`, 0o750)
    fs.utimesSync(`${cwd}/a`, 1000, 2000)
    for (const file of readGlobSync(['a', 'link'], { cwd, read: false })) {
      file.rebase(`${out}/new`)
      file.moveSync()
    }
    const { mode, mtimeMs } = fs.statSync(`${out}/new/a`)
    assert.deepEqual(
      [
        fs.readdirSync(cwd),
        mode & 0o777,
        mtimeMs,
        fs.readFileSync(`${out}/new/a`, 'utf8'),
        fs.readlinkSync(`${out}/new/link`),
      ],
      [['b'], 0o750, 2e6, CONTENT, 'b'],
    )
  },
)

test('a fault at any step of a move across devices leaves it whole', withStrace, () => {
  const unlink = '?unlink,?unlinkat'
  for (const call of [
    'copy_file_range,sendfile,splice',
    'utimensat',
    'fsync',
    'fsync:when=2',
    'renameat2:when=2',
    `${unlink}:when=1`,
  ]) {
    const failed = moveUnder([`${call}:error=EIO`], elsewhere())
    assert.deepEqual(failed, { status: 1, texts: [CONTENT, undefined], others: [] }, call)
    const killed = moveUnder([`${call}:signal=KILL`], elsewhere())
    assert.equal(killed.status, null, call)
    assert.ok(
      killed.texts.includes(CONTENT) && killed.texts.every((text) => [CONTENT, undefined].includes(text)),
      call,
    )
  }
})

test('a file system without a no-replace rename, or hard links too, still moves', withStrace, () => {
  for (const injections of [
    ['renameat2:error=EINVAL:when=1'],
    ['renameat2:error=EINVAL:when=1', 'linkat:error=EPERM'],
  ])
    assert.deepEqual(moveUnder(injections, tree()), { status: 0, texts: [undefined, CONTENT], others: [] })
})

test('a file that appears at the last moment is not replaced', withStrace, () => {
  const cwd = tree(['a', 'b'])
  // The look before the rename is told that nothing is there.
  const hide = ['strace', '-o', '/dev/null', '-P', `${cwd}/b`, '-e', 'inject=statx:error=ENOENT']
  alone(
    ({ assert, readGlobSync, cwd }) => {
      const [file] = readGlobSync('a', { cwd })
      assert.throws(() => Object.assign(file, { path: 'b' }).moveSync(), { code: 'EEXIST' })
    },
    { under: hide, input: { cwd } },
  )
  assert.deepEqual(Array.from(readGlobSync('*', { cwd }), String), ['a', 'b'])
})
