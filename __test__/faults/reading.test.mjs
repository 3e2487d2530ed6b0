import { execFileSync } from 'node:child_process'
import { test } from 'node:test'
import { needs, where } from '../support/abilities.mjs'
import { alone, isBuiltWith } from '../support/alone.mjs'
import { onLinux, tree } from '../support/tree.mjs'

test('files may vanish, grow, shrink or be swapped between listing and reading', needs('pipes'), () => {
  for (const reader of ['readGlob', 'readGlobSync']) {
    const cwd = tree(['a', 'folder', 'gone', 'grows', 'lost/a', 'now-file/a', 'pipe', 'shrinks', 'z'])
    alone(
      async ({ assert, fs, require, reader, cwd, ...api }) => {
        process.chdir(cwd)
        const seen = {}
        for await (const file of api[reader]('**', { encoding: 'utf8', readAhead: 0 })) {
          seen[file.path] = file.value.length
          if (file.path !== 'a') continue
          for (const path of ['folder', 'gone', 'lost', 'now-file', 'pipe'])
            fs.rmSync(path, { recursive: true })
          fs.mkdirSync('folder')
          fs.appendFileSync('grows', 'x'.repeat(1e6))
          fs.writeFileSync('now-file', '')
          require('node:child_process').execFileSync('mkfifo', ['pipe'])
          fs.truncateSync('shrinks', 2)
        }
        assert.deepEqual(seen, { a: 1, grows: 1e6 + 5, shrinks: 2, z: 1 })
      },
      { input: { reader, cwd } },
    )
  }
})

test('a tree that changes all the time gives no error, and all that stays', () => {
  alone(
    async ({ assert, require, readGlob, cwd }) => {
      const churn = `
        const fs = require('node:fs')
        for (let at = 0; ; at++) {
          const folder = ${JSON.stringify(cwd)} + '/churn/' + (at % 40)
          try {
            fs.rmSync(folder, { recursive: true, force: true })
            if (at % 3 === 0) fs.writeFileSync(folder, 'x')
            else fs.mkdirSync(folder), fs.writeFileSync(folder + '/a', 'x'.repeat(at % 9000))
          } catch (error) {
            // There a name stays taken while a reader has it open.
            if (process.platform !== 'win32') throw error
          }
          if (at === 40) require('node:worker_threads').parentPort.postMessage('')
        }`
      const worker = new (require('node:worker_threads').Worker)(churn, { eval: true, execArgv: [] })
      await require('node:events').once(worker, 'message')
      // Windows refuses to open what is being deleted.
      const onError = process.platform === 'win32' ? () => {} : undefined
      for (let round = 0; round < 300; round++) {
        const files = await readGlob('**', { cwd, encoding: 'utf8', fsStats: true, onError }).toArray()
        assert.equal(files.pop().value, 'stays')
        for (const file of files) assert.match(file.value, /^x*$/)
      }
      await worker.terminate()
    },
    { input: { cwd: tree(['churn/', 'stays']) } },
  )
})

test('pipes, sockets and devices that match are never opened', needs('pipes', 'links'), () => {
  const cwd = tree(['file', 'device -> /dev/zero', 'link -> pipe'])
  execFileSync('mkfifo', ['pipe', '.gitignore', '.myignore'], { cwd })
  alone(
    async ({ assert, require, readGlob, globSync, File, cwd }) => {
      process.chdir(cwd)
      const server = require('node:net').createServer().listen('socket')
      const others = ['device', 'link', 'pipe', 'socket']
      for (const patterns of ['*', ['file', ...others]]) {
        const files = await readGlob(patterns, { gitignore: true, ignoreFiles: '.myignore' }).toArray()
        assert.equal(files.map((file) => file.path).join(), 'file')
      }
      assert.equal(globSync('*', { onlyFiles: false }).length, 5)
      for (const path of others) await assert.rejects(new File({ path }).read(), { code: 'EINVAL' })
      await assert.rejects(new File({ path: 'pipe', value: 'x' }).write(), { code: 'ENXIO' })
      server.close()
    },
    { input: { cwd } },
  )
})

test(
  'files whose size is given wrongly, and which come in short reads, are read whole',
  needs('proc'),
  () => {
    alone(({ assert, fs, readGlobSync }) => {
      for (const path of ['/proc/version', '/proc/self/cmdline', '/sys/devices/system/cpu/online'])
        assert.deepEqual([...readGlobSync(path)][0].value, fs.readFileSync(path))
      // The kernel hands this one out a page at a time.
      const [{ value }] = readGlobSync('/proc/self/smaps', 'utf8')
      assert.ok(value.length > 20_000 && value.includes('[stack]') && value.endsWith('\n'))
    })
  },
)

const withSignals = isBuiltWith('portable')
  ? { skip: 'that back end is for Windows, which has no EINTR' }
  : needs('strace')

test('calls that fail with EINTR are made again', withSignals, () => {
  const cwd = tree(['a/1', 'a/2', 'a/3'])
  const paths = ['', '/a', '/a/1', '/a/2', '/a/3'].flatMap((path) => [
    '-P',
    cwd + path,
    '-P',
    `${cwd}${path}/`,
  ])
  const log = `${tree()}/log`
  alone(
    async ({ assert, fs, readGlob, readGlobSync, cwd, log }) => {
      const options = { cwd, encoding: 'utf8' }
      for (const files of [[...readGlobSync('**', options)], await readGlob('**', options).toArray()])
        assert.equal(files.map((file) => file.value).join(), 'a/1,a/2,a/3')
      assert.match(fs.readFileSync(log, 'utf8'), /read\(.*EINTR.*INJECTED/)
    },
    {
      under: [
        'strace',
        '-f',
        '-o',
        log,
        ...paths,
        '-e',
        'inject=openat,read,getdents64:error=EINTR:when=1+2',
      ],
      input: { cwd, log },
    },
  )
})

const mountUntyped = (files, cwd) =>
  `mke2fs -qF -t ext2 -O ^filetype -d ${files} ${files}.img 2M; mount -o loop ${files}.img ${cwd}`

test(
  'a file system that gives no entry types',
  where(`unshare -m bash -ec '${mountUntyped(tree(), tree())}'`),
  () => {
    const cwd = tree()
    alone(
      ({ assert, globSync, cwd }) => {
        const options = { cwd, ignore: 'lost+found' }
        assert.deepEqual(globSync('**', options), ['a/b/c', 'd', 'link/b/c'])
        assert.deepEqual(globSync('**', { ...options, followSymbolicLinks: false }), ['a/b/c', 'd'])
        assert.deepEqual(globSync('*', { ...options, onlyDirectories: true }), ['a', 'link'])
      },
      {
        under: ['unshare', '-m'],
        shell: mountUntyped(tree(['a/b/c', 'd', 'link -> a', 'a/loop -> ..', 'broken -> x']), cwd),
        input: { cwd },
      },
    )
  },
)

test('a path past PATH_MAX is found, read and written', onLinux, () => {
  alone(
    async ({ assert, fs, readGlob, readGlobSync, cwd }) => {
      const name = 'n'.repeat(200)
      process.chdir(cwd)
      for (let depth = 0; depth < 45; depth++) {
        fs.mkdirSync(name)
        process.chdir(name)
      }
      fs.writeFileSync('a.md', 'old')
      const [file] = await readGlob('**/*.md', { cwd, encoding: 'utf8', fsStats: true }).toArray()
      assert.deepEqual(
        [file.path, file.value, file.data.stat.size],
        [`${name}/`.repeat(45) + 'a.md', 'old', 3],
      )
      assert.equal([...readGlobSync(file.path, { cwd })].length, 1)
      file.value = 'new'
      await file.write()
      assert.equal(fs.readFileSync('a.md', 'utf8'), 'new')
      file.dirname += '/more/folders'
      await file.write()
      assert.equal(fs.readFileSync('more/folders/a.md', 'utf8'), 'new')
    },
    { input: { cwd: tree() } },
  )
})

test('names that are not UTF-8 are found, read and written back by their bytes', needs('rawNames'), () => {
  alone(
    async ({ assert, fs, readGlob, cwd }) => {
      const raw = (path) => Buffer.from(`${cwd}/${path}`, 'latin1')
      fs.mkdirSync(raw('\xff'))
      for (const name of ['\xe8', '\xe9']) fs.writeFileSync(raw(`\xff/${name}.md`), name)
      for await (const file of readGlob('*/?.md', { cwd, encoding: 'utf8' })) {
        assert.equal(file.path, '\ufffd/\ufffd.md')
        file.value += '!'
        await file.write()
        file.rebase('out')
        file.rename('.html')
        await file.write()
        assert.deepEqual(file.messages, [])
      }
      for (const path of ['\xff/\xe8.md', '\xff/\xe9.md', 'out/\xff/\xe8.html', 'out/\xff/\xe9.html'])
        assert.equal(fs.readFileSync(raw(path), 'utf8'), `${path.match(/[\xe8\xe9]/)}!`)
    },
    { input: { cwd: tree() } },
  )
})

test(
  'a slow disk gets more threads than there are cores, unless `concurrency` is set',
  needs('strace', 'taskset'),
  () => {
    const cwd = tree(Array.from({ length: 600 }, (_, n) => `${n % 10}/${n}`))
    const body = ({ assert, fs, readGlobSync, cwd }) => {
      const nameOf = (id) => fs.readFileSync(`/proc/self/task/${id}/comm`, 'utf8')
      const helpersFor = (concurrency) => {
        assert.equal(readGlobSync('**', { cwd, concurrency }).toArray().length, 600)
        return fs.readdirSync('/proc/self/task').filter((id) => nameOf(id) === 'glob-reader\n').length
      }
      assert.deepEqual([helpersFor(1), helpersFor(undefined) > 2], [0, true])
    }
    const slowly = ['strace', '-fo', '/dev/null', '-e', 'inject=openat:delay_enter=300']
    alone(body, { input: { cwd }, under: ['taskset', '-c', '0', ...slowly] })
  },
)
