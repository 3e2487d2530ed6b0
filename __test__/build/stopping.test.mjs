// A build that is stopped, and the file that lets it resume.

import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import { test } from 'node:test'
import { Worker } from 'node:worker_threads'
import { needs } from '../support/abilities.mjs'
import { alone, commandFor } from '../support/alone.mjs'
import { put } from '../support/churn.mjs'
import { preloading, withPreload } from '../support/preload.mjs'
import { builder, causesOf, contentsOf, copy, watcher } from '../support/site.mjs'
import { ROOT, tree, withoutRoot } from '../support/tree.mjs'

const site = new URL('../support/site.mjs', import.meta.url).href
const NAMES = Array.from({ length: 200 }, (_, at) => `${1000 + at}`)
const pages = () => tree(NAMES.map((name) => `src/${name}`))

/** It is killed in the 151st call, once the snapshot has the record of the 150th. */
function killedBuild(cwd, signal, options) {
  const body = async ({ fs, sleep, site, cwd, signal, options }) => {
    const { builder, copy } = await import(site)
    const build = async (file) => {
      if (file.stem !== '1150') return copy(file).then(() => `result ${file.stem}`)
      // Without `trackCode`, that needs no turn of the event loop.
      while (!fs.readFileSync(`${cwd}/.cache/s`).includes('result 1149'))
        if (options?.trackCode) await sleep(10)
      process.kill(process.pid, signal)
      await sleep(10_000)
    }
    await builder(cwd, { build, ...options })()
  }
  const [node, ...args] = commandFor(body, { site, cwd, signal, options })
  spawnSync(node, args, { cwd: ROOT })
}

async function abortedBuild(cwd) {
  const controller = new AbortController()
  const build = (file) => (file.stem === '1149' && controller.abort(), copy(file))
  await assert.rejects(builder(cwd, { build, signal: controller.signal })(), { name: 'AbortError' })
}

for (const [name, stop] of Object.entries({
  'a kill': (cwd) => killedBuild(cwd, 'SIGKILL'),
  'Ctrl-C': (cwd) => killedBuild(cwd, 'SIGINT'),
  'an abort': abortedBuild,
}))
  test(`after ${name}, the next build makes the other calls, and lists what both have done`, async () => {
    const cwd = pages()
    await stop(cwd)
    fs.rmSync(`${cwd}/src/1000`)
    const { built, written, removed, reset } = await builder(cwd)()
    assert.deepEqual(
      built,
      NAMES.slice(150).map((it) => `src/${it}`),
    )
    assert.deepEqual(
      [written, removed, reset],
      [NAMES.slice(1).map((it) => `dist/${it}`), ['dist/1000'], 'first'],
    )
    assert.deepEqual([(await builder(cwd)()).written, fs.readdirSync(`${cwd}/.cache`)], [[], ['s']])
  })

test('with trackCode, a killed build resumes too', () => {
  const cwd = pages()
  killedBuild(cwd, 'SIGKILL', { trackCode: true })
  const body = async ({ assert, site, cwd }) =>
    assert.equal((await (await import(site)).builder(cwd, { trackCode: true })()).built.length, 50)
  alone(body, { input: { site, cwd } })
})

test('a worker that is terminated while it writes leaves no output unknown', async () => {
  const cwd = pages()
  const body = async () => {
    const { parentPort, workerData } = await import('node:worker_threads')
    const build = (file, { write }) => {
      for (let at = 0; at < 20; at++) void write(`dist/${file.stem}/${at}`, Buffer.alloc(300_000))
      if (file.stem === '1005') parentPort.postMessage('')
    }
    await (await import(workerData.site)).builder(workerData.cwd, { build, jobs: 8 })()
  }
  const worker = new Worker(`(${body})()`, { eval: true, workerData: { site, cwd }, execArgv: [] })
  await once(worker, 'message')
  await worker.terminate()
  fs.rmSync(`${cwd}/src`, { recursive: true })
  const { errors, removed } = await builder(cwd)()
  assert.deepEqual([errors, removed.length > 0, contentsOf(`${cwd}/dist`)], [[], true, {}])
})

test('an abort destroys a stream that the callback has left open', async () => {
  for (const abortWhen of [setImmediate, (abort) => abort()]) {
    const controller = new AbortController()
    let stream
    const build = (file) => {
      stream = Object.assign(file, { path: 'dist/a' }).createWriteStream()
      abortWhen(() => controller.abort())
    }
    await assert.rejects(builder(tree(['src/a']), { build, signal: controller.signal })(), {
      name: 'AbortError',
    })
    assert.ok(stream.destroyed)
  }
})

test('a stale output that cannot be examined is an error, and is removed later', needs('modes'), async () => {
  const cwd = tree(['src/d/a', 'src/b', 'dist/', '.cache/'])
  for (const name of ['dist', '.cache']) fs.chmodSync(`${cwd}/${name}`, 0o777)
  const run = () => withoutRoot(builder(cwd))
  await run()
  fs.rmSync(`${cwd}/src/d/a`)
  fs.chmodSync(`${cwd}/dist/d`, 0)
  for (const _ of [1, 2]) assert.deepEqual(causesOf(await run()), ['undefined EACCES'])
  fs.chmodSync(`${cwd}/dist/d`, 0o755)
  assert.deepEqual((await run()).removed, ['dist/d/a'])
})

test('any flipped bit of a stopped build is damage, and any cut of its last frames is none', async () => {
  const cwd = tree(['src/a'])
  const [run, path] = [builder(cwd), `${cwd}/.cache/s`]
  await run()
  const { size } = fs.statSync(path)
  const controller = new AbortController()
  put(`${cwd}/src/a`, 'edited')
  await assert.rejects(run({ signal: controller.signal, build: (file) => (controller.abort(), copy(file)) }))
  const good = fs.readFileSync(path)
  const resetOf = async (bytes) => (fs.writeFileSync(path, bytes), (await run({ start: assert.fail })).reset)
  for (let at = 16; at < good.length; at += at < size + 16 && at >= size ? 1 : 7) {
    assert.equal(
      await resetOf(good.map((byte, index) => (index === at ? byte ^ 16 : byte))),
      'damaged',
      `${at}`,
    )
    assert.equal(await resetOf(good.subarray(0, at)), at < size ? 'damaged' : undefined, `${at}`)
  }
})

test(
  'the snapshot keeps its permissions, and stays small over a long watch',
  needs('modes'),
  async (context) => {
    const cwd = tree(NAMES.slice(0, 30).map((name) => `src/${name}`))
    const [path, options] = [
      `${cwd}/.cache/s`,
      { settle: 0, build: (file) => copy(file).then(() => file.value) },
    ]
    const compacted = async () => {
      await builder(cwd, { ...options, snapshot: '.cache/fresh' })()
      return [fs.statSync(`${cwd}/.cache/fresh`).size, fs.rmSync(`${cwd}/.cache/fresh`)][0]
    }
    const next = watcher(context, cwd, options)
    await next()
    fs.chmodSync(path, 0o600)
    for (let count = 0; count < 100; count++) {
      put(`${cwd}/src/1000`, `${count}`.repeat(count === 50 ? 100_000 : 100))
      if (count === 80) for (const name of NAMES.slice(1, 30)) fs.rmSync(`${cwd}/src/${name}`)
      await next()
      assert.ok(fs.statSync(path).size <= 3 * (await compacted()), `${count}`)
    }
    assert.equal(fs.statSync(path).mode & 0o777, 0o600)
  },
)

test('a file at the path of the lock is never taken for one', async () => {
  const cwd = tree(['src/a', 'yarn.lock'])
  await assert.rejects(builder(cwd, { snapshot: 'yarn' })(), {
    code: 'ERR_INVALID_ARG_VALUE',
    message: /yarn\.lock/,
  })
  assert.deepEqual(Object.keys(contentsOf(cwd)), ['src/a', 'yarn.lock'])
})

test('the snapshot is saved where an open file cannot be replaced or removed', withPreload, () => {
  const under = preloading(`
    #include <errno.h>
    #include <stdio.h>
    #include <string.h>
    #include <unistd.h>
    static int is_open(const char *path) {
      char link[64], target[4096];
      for (int fd = 0; fd < 200; fd++) {
        sprintf(link, "/proc/self/fd/%d", fd);
        ssize_t len = readlink(link, target, sizeof target - 1);
        if (len > 0 && (target[len] = 0, !strcmp(target, path))) return errno = EACCES, 1;
      }
      return 0;
    }
    int rename(const char *from, const char *to) {
      return is_open(from) || is_open(to) ? -1 : ((int (*)(const char *, const char *))dlsym(RTLD_NEXT, "rename"))(from, to);
    }
    int unlink(const char *path) {
      return is_open(path) ? -1 : ((int (*)(const char *))dlsym(RTLD_NEXT, "unlink"))(path);
    }`)
  const body = async ({ assert, fs, site, cwd }) => {
    const versions = new Set()
    for (const key of 'abcdef') {
      assert.deepEqual((await (await import(site)).builder(cwd, { key })()).errors, [])
      versions.add(fs.statSync(`${cwd}/.cache/s`).birthtimeMs)
    }
    assert.deepEqual([versions.size > 1, fs.readdirSync(`${cwd}/.cache`)], [true, ['s']])
  }
  alone(body, { input: { site, cwd: tree(['src/a']) }, under })
})
