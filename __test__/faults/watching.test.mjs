import { test } from 'node:test'
import { needs, where } from '../support/abilities.mjs'
import { alone, timeLimit } from '../support/alone.mjs'
import { makeRepository, tree } from '../support/tree.mjs'

const folders = (count) => Array.from({ length: count }, (_, n) => `src/${n}/a.md`)

test('a watch survives an overflow of the queue', needs('proc', 'bash'), () => {
  const body = async ({ assert, fs, require, watchGlob, cwd }) => {
    const watch = watchGlob('src/**/*.md', { cwd })
    await watch.next()
    const queue = Number(fs.readFileSync('/proc/sys/fs/inotify/max_queued_events', 'utf8'))
    // While this process is stopped, nothing empties the queue.
    const storm = `kill -STOP $PPID; for ((n = 0; n < ${queue}; n++)); do : > src/0/x; : > src/0/y; done
      mv src/1 src/moved; mkdir src/1; echo > src/1/late.md; kill -CONT $PPID`
    require('node:child_process').execFileSync('bash', ['-c', storm], { cwd })
    const { added, removed } = (await watch.next()).value
    assert.deepEqual([added, removed], [['src/1/late.md', 'src/moved/a.md'], ['src/1/a.md']])
    for (const path of added) {
      fs.writeFileSync(`${cwd}/${path}`, 'edited')
      assert.deepEqual((await watch.next()).value.changed, [path])
    }
    await watch.return()
  }
  alone(body, { input: { cwd: tree(folders(2)) } })
})

test('ignored and excluded directories cost no watch', needs('proc'), () => {
  const cwd = tree([...folders(3), 'built/x/a.md', 'skipped/x/a.md', ['.gitignore', 'built']])
  makeRepository(cwd)
  const body = async ({ assert, fs, watchGlob, cwd }) => {
    const watch = watchGlob(['**/*.md', '!skipped/**'], { cwd, gitignore: true })
    await watch.next()
    const infos = fs.readdirSync('/proc/self/fdinfo').map((fd) => `/proc/self/fdinfo/${fd}`)
    const info = infos.filter(fs.existsSync).map((path) => fs.readFileSync(path, 'utf8'))
    const isWatched = (path) =>
      info.join().includes(` ino:${fs.statSync(`${cwd}/${path}`).ino.toString(16)} `)
    assert.deepEqual(['src/2', 'built', 'built/x', 'skipped', 'skipped/x'].filter(isWatched), ['src/2'])
    await watch.return()
  }
  alone(body, { input: { cwd } })
})

// The limit is that of a namespace of the test's own.
const LIMITED = where(`unshare -Ur sh -c 'echo 30 > /proc/sys/user/max_inotify_watches'`)

test('running out of watches is an error that names the remedies, at once or later', LIMITED, () => {
  const body = async ({ assert, fs, watchGlob, cwd }) => {
    const expected = { code: 'ENOSPC', message: /fs\.inotify\.max_user_watches[^]*`poll`/ }
    const small = watchGlob('few/**', { cwd })
    await small.next()
    fs.renameSync(`${cwd}/src`, `${cwd}/few`)
    await assert.rejects(small.next(), expected)
    await assert.rejects(watchGlob('few/**', { cwd, suppressErrors: true }).next(), expected)
    const polling = watchGlob('few/**', { cwd, poll: 10 })
    assert.equal((await polling.next()).value.added.length, 40)
    await polling.return()
  }
  const shell = 'echo 30 > /proc/sys/user/max_inotify_watches'
  alone(body, { input: { cwd: tree(folders(40)) }, under: ['unshare', '-Ur'], shell })
})

test('an idle watch never wakes, and an ended one leaves nothing', needs('proc'), () => {
  const body = async ({ assert, fs, sleep, require, watchGlob, cwd, deadline }) => {
    const until = async (condition) => {
      while (!condition()) await sleep(20)
    }
    const statusOf = (id) => {
      try {
        return fs.readFileSync(`/proc/self/task/${id}/status`, 'utf8')
      } catch (error) {
        // The thread has ended meanwhile.
        assert.match(error.code, /ENOENT|ESRCH/)
        return ''
      }
    }
    const ours = () =>
      fs
        .readdirSync('/proc/self/task')
        .map(statusOf)
        .filter((status) => /^Name:\s*(glob-reader|notify)/.test(status))
    const switches = () => ours().map((status) => status.match(/^State.*|ctxt_switches.*/gm).join())
    const descriptors = () => fs.readdirSync('/proc/self/fd').length
    const inWorker = async (code, delay) => {
      const script = `${code}; require('node:worker_threads').parentPort.postMessage(0)`
      const worker = new (require('node:worker_threads').Worker)(script, { eval: true, execArgv: [] })
      await require('node:events').once(worker, 'message')
      await sleep(delay)
      await worker.terminate()
    }
    // The watch also hears of the directories above its own, such as /tmp, where other programs work.
    let disturbances = 0
    for (let path = cwd; path !== '/';) {
      path = require('node:path').dirname(path)
      fs.watch(path, { persistent: false }, () => disturbances++)
    }
    // Node keeps what it opens for its first worker.
    await inWorker('', 0)
    const before = descriptors()

    const idle = watchGlob('**', { cwd })
    await idle.next()
    void idle.next()
    let asleep, later, disturbed
    const hasFallenAsleep = () => {
      const earlier = asleep
      asleep = switches()
      return asleep.length === 2 && asleep.every((it, at) => it === earlier?.[at] && it.includes('sleeping'))
    }
    do {
      await until(() => ((disturbed = disturbances), hasFallenAsleep()))
      await sleep(300)
      later = switches()
      // The event loop takes the last events between these two turns.
      for (const _ of [1, 2]) await new Promise(setImmediate)
    } while (disturbances > disturbed)
    assert.deepEqual([later, asleep.length], [asleep, 2])
    await idle.return()

    const watching = `const watch = require('@org/glob-reader').watchGlob('**', { cwd: ${JSON.stringify(cwd)} })
      watch.next().then(() => watch.next())`
    for (const delay of [0, 2, 200]) {
      const watch = watchGlob('**', { cwd })
      void watch.next()
      await sleep(delay)
      await watch.return()
      await inWorker(watching, delay)
    }
    // What stays for good is shown by the assertion, shortly before the test's time is up.
    await until(() => (ours().length === 0 && descriptors() === before) || performance.now() > deadline)
    assert.deepEqual([ours(), descriptors()], [[], before])
  }
  alone(body, { input: { cwd: tree(folders(500)), deadline: timeLimit(55) } })
})

test('a watch keeps the process alive only while it is awaited', () => {
  const body = async ({ assert, fs, watchGlob, cwd }) => {
    const watch = watchGlob('*', { cwd })
    await watch.next()
    setTimeout(() => fs.writeFileSync(`${cwd}/a`, ''), 200).unref()
    assert.deepEqual((await watch.next()).value.added, ['a'])
  }
  alone(body, { input: { cwd: tree() } })
})
