// Once the disk is quiet and any fault has passed, the reports of a watch add up to what readGlob finds.

import assert from 'node:assert/strict'
import fs from 'node:fs'
import { test } from 'node:test'
import { isDeepStrictEqual } from 'node:util'
import { setTimeout as sleep } from 'node:timers/promises'
import { needs } from '../support/abilities.mjs'
import { churn, fresh, put, QUERIES } from '../support/churn.mjs'
import { startFollower } from '../support/follower.mjs'
import { inject, withInjection } from '../support/inject.mjs'
import { below, pick, SCALE, some } from '../support/random.mjs'
import { makeRepository, tree } from '../support/tree.mjs'

const DIRECTORIES = ['', 'src', 'src/a', 'src/b', 'src/a/b', 'else']

/** Each starts a fault, and gives the function that ends it. */
const FAULTS = {
  async descriptors({ ask }) {
    await ask('exhaust')
    return () => ask('release')
  },
  // By a file descriptor, since the churn may move it meanwhile.
  permissions(_, cwd) {
    const path = `${cwd}/${pick([...DIRECTORIES, 'src/x.md', 'src/a/y.md', '.gitignore'])}`
    if (!fs.existsSync(path)) return () => {}
    const descriptor = fs.openSync(path)
    const { mode } = fs.fstatSync(descriptor)
    fs.fchmodSync(descriptor, pick([0, 0o311, 0o644]) & mode)
    return () => (fs.fchmodSync(descriptor, mode), fs.closeSync(descriptor))
  },
  overflow({ pid }, cwd) {
    process.kill(pid, 'SIGSTOP')
    return () => {
      try {
        const files = ['1', '2'].map((name) => fs.openSync(`${cwd}/src/${name}.log`, 'w'))
        const queue = Number(fs.readFileSync('/proc/sys/fs/inotify/max_queued_events', 'utf8'))
        for (let count = 0; count <= queue; count++) fs.writeSync(files[count % 2], 'x')
        files.forEach((it) => fs.closeSync(it))
      } catch (error) {
        if (!error.syscall) throw error
      }
      churn(cwd, 5)
      process.kill(pid, 'SIGCONT')
    }
  },
  replacement(_, cwd) {
    return () => {
      const path = `${cwd}/${pick(DIRECTORIES.slice(1))}`
      try {
        fs.renameSync(path, fs.mkdtempSync(`${cwd}/.old`))
        put(`${path}/x.md`, 'replaced')
      } catch (error) {
        if (!error.syscall) throw error
      }
    }
  },
}
if (!withInjection.skip) {
  const often = () => `when=${1 + below(2)}+${1 + below(3)}`
  FAULTS.calls = ({ pid }) =>
    inject(
      pid,
      pick([
        `openat:error=${pick(['EIO', 'EBUSY', 'EACCES', 'ENOMEM'])}:${often()}`,
        `getdents64:error=EIO:${often()}`,
        `inotify_add_watch:error=${pick(['ENOMEM', 'EACCES'])}:${often()}`,
        `newfstatat,statx:error=EIO:${often()}`,
      ]),
    )
}

test('a watch ends up right after faults', needs('proc', 'ulimit', 'modes'), async (context) => {
  const codes = new Set()
  for (let round = 0; round < 4 * SCALE; round++) {
    const [patterns, given] = QUERIES[round % QUERIES.length]
    const options = { ...given, cwd: tree(['src/', 'else/']), settle: pick([0, 5]) }
    makeRepository(options.cwd)
    churn(options.cwd, 60)
    const follower = await startFollower(context, patterns, options)
    for (const name of Object.keys(FAULTS)) {
      const names = new Set([name, ...some(0, 1, () => pick(['descriptors', 'permissions']))])
      const ends = []
      for (const each of [...names].reverse()) ends.unshift(await FAULTS[each](follower, options.cwd))
      for (let gust = 0; gust < 6; gust++) {
        churn(options.cwd, 1 + below(8))
        await sleep(below(40))
      }
      for (const end of ends) await end()
      // The second time shows that no directory has been left without a watch.
      for (const isAfterFurtherChurn of [false, true]) {
        if (isAfterFurtherChurn) churn(options.cwd, 20)
        const expected = fresh(patterns, options)
        const { built, errors } = await follower.until((state) => isDeepStrictEqual(state.built, expected))
        assert.deepEqual(built, expected, `after ${[...names]}`)
        errors.forEach((error) => codes.add(error.split(' ')[0]))
      }
    }
    follower.stop()
  }
  assert.ok(codes.has('EMFILE'))
})
