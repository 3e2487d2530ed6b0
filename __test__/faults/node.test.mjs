import { test } from 'node:test'
import { needs, where } from '../support/abilities.mjs'
import { alone, isBuiltWith } from '../support/alone.mjs'
import { tree } from '../support/tree.mjs'

const cwd = tree(
  Array.from({ length: 2000 }, (_, at) => [
    `${at % 100}/${at}.md`,
    `---\nn: ${at}\n---\n${'x'.repeat(9000)}`,
  ]),
)

test('overlapping next() calls keep the order across batches, up to a return()', () => {
  alone(
    async ({ assert, readGlob, globSync, cwd }) => {
      const files = readGlob('**', { cwd, readAhead: 100_000 })
      const calls = [...Array.from({ length: 1500 }, () => files.next()), files.return(), files.next()]
      const paths = (await Promise.all(calls)).map(({ value }) => value?.path)
      assert.deepEqual(paths, [...globSync('**', { cwd }).slice(0, 1500), undefined, undefined])
    },
    { input: { cwd } },
  )
})

test('each way of leaving frees the threads, descriptors and memory', needs('proc'), () => {
  alone(
    async ({ assert, fs, sleep, readGlob, readGlobSync, cwd }) => {
      const count = (what) => fs.readdirSync(`/proc/self/${what}`).length
      const before = [count('task'), count('fd')]
      const signal = new AbortController().signal
      const leaveAll = async () => {
        for await (const _ of readGlob('**', { cwd })) break
        for (const _ of readGlobSync('**', { cwd })) break
        const [thrown, controller] = [readGlob('**', { cwd }), new AbortController()]
        await thrown.next()
        await assert.rejects(thrown.throw(new Error('mine')), /mine/)
        await readGlob('**', { cwd, signal: controller.signal }).next()
        controller.abort()
        await readGlob('**', { cwd, signal }).next()
        readGlobSync('**', { cwd, sort: 'none' }).next()
        await sleep(20)
        globalThis.gc()
      }
      // Each run that stayed would keep 16 MiB.
      for (let round = 0; round < 40; round++) await leaveAll()
      assert.ok(process.memoryUsage.rss() < 400e6, `${process.memoryUsage.rss()} bytes`)
      while (count('task') > before[0]) await sleep(100)
      assert.deepEqual([count('task'), count('fd')], before)
    },
    { input: { cwd } },
  )
})

test('an iterator that is kept but not used lets the process end', () => {
  alone(
    async ({ readGlob, readGlobSync, cwd }) => {
      globalThis.kept = [readGlob('**', { cwd }), readGlobSync('**', { cwd, sort: 'none' })]
      for (const files of globalThis.kept) await files.next()
    },
    { input: { cwd }, seconds: 20 },
  )
})

test('workers run side by side, and may be terminated at any moment', () => {
  alone(
    async ({ assert, require, sleep, globSync, cwd, out }) => {
      const { once } = require('node:events')
      const { Worker } = require('node:worker_threads')
      const work = `
        const { parentPort, workerData: { cwd, out, at } } = require('node:worker_threads')
        const { readGlob, readGlobSync } = require('@org/glob-reader')
        const again = async () => {
          for await (const file of (at % 2 ? readGlob : readGlobSync)('**', { cwd }))
            if (file.data.matter.n % 500 === 0) file.rebase(out), await file.write()
          await again()
        }
        parentPort.postMessage([...readGlobSync('1/*', { cwd })].length)
        again(), again()`
      const visit = async (at) => {
        const worker = new Worker(work, { eval: true, execArgv: [], workerData: { cwd, out, at } })
        assert.deepEqual(await once(worker, 'message'), [20])
        await sleep(at * 3)
        await worker.terminate()
      }
      for (let round = 0; round < 4; round++)
        await Promise.all(Array.from({ length: 12 }, (_, at) => visit(at)))
      assert.equal(globSync('**', { cwd }).length, 2000)
    },
    { input: { cwd, out: tree() } },
  )
})

test('process.exit() ends a process in the middle of its runs', () => {
  for (let delay = 0; delay < 20; delay += 3) {
    alone(
      async ({ readGlob, cwd, delay }) => {
        setTimeout(() => process.exit(0), delay)
        for (;;) await Promise.all([1, 2, 3].map(() => readGlob('**', { cwd }).toArray()))
      },
      { input: { cwd, delay }, finishes: false },
    )
  }
})

test('a callback may throw, or call the package again', () => {
  alone(
    async ({ assert, glob, globSync, readGlob, readGlobSync, cwd }) => {
      const mine = new Error('mine')
      const fail = () => {
        throw mine
      }
      for (const options of [
        { cwd, filter: fail },
        { cwd: `${cwd}/1/1.md`, onError: fail },
      ]) {
        assert.throws(() => globSync('**', options), mine)
        await assert.rejects(readGlob('**', options).toArray(), mine)
      }
      const filter = (path) => [...readGlobSync(path, { cwd })][0].data.matter.n < 10
      assert.equal((await glob('**', { cwd, filter })).length, 10)
      const files = readGlobSync('**', { cwd, filter: () => files.next() })
      assert.throws(() => files.next(), TypeError)
      const controller = new AbortController()
      const options = { cwd, signal: controller.signal, filter: () => controller.abort(mine) }
      await assert.rejects(glob('**', options), mine)
    },
    { input: { cwd } },
  )
})

test('wrong types and a foreign, frozen or subclassed this give a result or a TypeError', () => {
  alone(
    async ({ assert, fs: _fs, sleep: _sleep, require: _require, cwd, ...api }) => {
      process.chdir(cwd)
      const { File } = api
      class Page extends File {}
      const make = (Class) => new Class({ path: 'a.md', value: 'x' })
      const odd = () => [
        undefined,
        null,
        1,
        NaN,
        1n,
        true,
        Symbol('s'),
        () => {},
        [],
        [[null]],
        {},
        Object.create(null),
        new Uint8Array(new SharedArrayBuffer(1)),
        new Float64Array(1),
        new DataView(new ArrayBuffer(1)),
        { history: 1, path: 1 },
        Object.create(File.prototype),
        Object.freeze(make(File)),
        make(Page),
      ]
      const faults = new Set()
      const attempt = async (name, call) => {
        try {
          const result = await call()
          await result?.next?.()
          result?.on?.('error', () => {}).destroy()
        } catch (error) {
          // File-system errors, vfile's own wordings and `fail()` are the right answers to some.
          const isMeant =
            error.syscall ||
            error.fatal ||
            /^(`\w+` cannot be empty|Cannot re(name|base)|Setting|Rebasing)/.test(error.message)
          if (!(error instanceof TypeError) && !isMeant) faults.add(`${name}: ${error}`)
        }
      }
      const members = [File.prototype, Object.getPrototypeOf(File.prototype)]
        .flatMap((prototype) => Object.entries(Object.getOwnPropertyDescriptors(prototype)))
        .filter(([name]) => !['constructor', 'require', 'import'].includes(name))
      for (const [name, { get, set, value }] of members)
        for (const member of [get, set, value].filter(Boolean))
          for (const argument of odd())
            for (const self of [...odd(), make(File)]) await attempt(name, () => member.call(self, argument))
      for (const [name, call] of Object.entries({ ...api, File: (input) => new File(input) }))
        for (const first of [...odd(), 'a'])
          for (const second of odd()) await attempt(name, () => call(first, second))
      assert.deepEqual([...faults], [])

      const page = make(Page)
      page.rebase('out')
      page.rename('.html')
      assert.ok(page instanceof File && page.is('a.html') && page.dirname === 'out')
    },
    { input: { cwd: tree() } },
  )
})

test(
  'a panic on any thread becomes a JS error',
  { skip: !isBuiltWith('tripwire') && 'needs `--features tripwire`' },
  () => {
    const names = Array.from({ length: 300 }, (_, at) => `${at}/a`)
    alone(
      async ({ assert, glob, globSync, readGlob, readGlobSync, File, folders, files }) => {
        const error = { code: 'ERR_INTERNAL', message: /tripwire/ }
        for (let round = 0; round < 20; round++) {
          assert.throws(() => globSync('**', { cwd: folders }), error)
          assert.throws(() => [...readGlobSync('**', { cwd: files })], error)
          await assert.rejects(glob('**', { cwd: folders }), error)
          await assert.rejects(readGlob('**', { cwd: files }).toArray(), error)
          await assert.rejects(new File({ cwd: files, path: '7/tripwire' }).read(), error)
        }
        assert.equal((await glob('**', { cwd: files })).length, 301)
      },
      { input: { folders: tree([...names, '7/tripwire/a']), files: tree([...names, '7/tripwire']) } },
    )
  },
)

test('where the system gives no more threads, calls still finish', where('prlimit --version'), () => {
  alone(
    async ({ assert, require, globSync, readGlob, cwd }) => {
      // The limit does not hold for root.
      if (process.getuid() === 0) process.setuid(65534)
      require('node:child_process').execFileSync(
        'sh',
        ['-c', `cd /; prlimit --pid ${process.pid} --nproc=1`],
        { cwd: '/' },
      )
      assert.equal(globSync('**', { cwd }).length, 2000)
      assert.equal((await readGlob('**', { cwd }).toArray()).length, 2000)
    },
    { input: { cwd }, seconds: 20 },
  )
})

test('100,000 runs leave memory and descriptors flat', needs('proc'), () => {
  alone(
    async ({ assert, fs, readGlob, readGlobSync, globSync, cwd }) => {
      const measureAfter = async (runs) => {
        for (let count = 0; count < runs; count += 4) {
          await readGlob('*', { cwd }).toArray()
          readGlobSync('*', { cwd }).toArray()
          for (const _ of readGlobSync('*', { cwd, readAhead: 0 })) break
          assert.throws(() => globSync('[[:what:]]', { cwd }))
        }
        globalThis.gc()
        return [process.memoryUsage.rss(), fs.readdirSync('/proc/self/fd').length]
      }
      const [memory, descriptors] = await measureAfter(30_000)
      const after = await measureAfter(100_000)
      assert.ok(after[0] - memory < 15e6, `${after[0] - memory} bytes more`)
      assert.equal(after[1], descriptors)
    },
    // V8 grows its young generation by up to 30 MB at moments of its own choosing, which is no leak.
    { shell: 'export NODE_OPTIONS=--max-semi-space-size=1', input: { cwd: tree(['a', 'b']) }, seconds: 120 },
  )
})
