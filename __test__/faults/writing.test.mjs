import assert from 'node:assert/strict'
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import { test } from 'node:test'
import { setTimeout as sleep } from 'node:timers/promises'
import { needs, where } from '../support/abilities.mjs'
import { alone, commandFor, timeLimit } from '../support/alone.mjs'
import { onLinux, onUnix, tree } from '../support/tree.mjs'

/** Each way of writing a megabyte where there is no room for it. */
async function failHalfWay({ assert, fs, File, cwd, code }) {
  process.chdir(cwd)
  for (const path of ['plain', 'linked']) fs.writeFileSync(path, 'old')
  fs.linkSync('linked', 'twin')
  for (const method of ['write', 'writeSync']) {
    for (const [path, options] of [['plain'], ['linked'], ['new'], ['plain', { atomic: false }]]) {
      const file = new File({ path, value: Buffer.alloc(1 << 20, 'x') })
      await assert.rejects(async () => file[method](options), { code, syscall: 'write' })
      assert.notEqual(file.stored, true)
    }
    await assert.rejects(
      async () => new File({ path: 'plain' })[method.replace('write', 'append')]('x'.repeat(1e6)),
      { code },
    )
  }
  assert.deepEqual(fs.readdirSync('.').sort(), ['linked', 'plain', 'twin'])
  for (const path of ['plain', 'linked']) assert.equal(fs.readFileSync(path, 'utf8'), 'old')
}

test('a file size limit leaves the old content and no temporary file', needs('ulimit'), () => {
  alone(failHalfWay, { shell: 'ulimit -f 100', input: { cwd: tree(), code: 'EFBIG' } })
})

const mountSmall = (cwd) => `mount -t tmpfs -o size=128k none ${cwd}`

test('so does a full disk', where(`unshare -rm ${mountSmall(tree())}`), () => {
  const cwd = tree()
  alone(failHalfWay, { under: ['unshare', '-rm'], shell: mountSmall(cwd), input: { cwd, code: 'ENOSPC' } })
})

test('a kill leaves the old content or the new', { timeout: timeLimit(60) }, async () => {
  const size = 4 << 20
  const cwd = tree({ target: Buffer.alloc(size) })
  const writeForever = ({ fs, File, cwd, size }) => {
    for (let round = 1; ; round++) {
      new File({ cwd, path: 'target', value: Buffer.alloc(size, round) }).writeSync()
      if (round === 1) fs.writeSync(1, 'started')
    }
  }
  for (let delay = 0; delay < 12; delay++) {
    const [program, ...args] = commandFor(writeForever, { cwd, size })
    const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'inherit'], timeout: timeLimit(30) })
    await once(child.stdout, 'data')
    await sleep(delay)
    child.kill('SIGKILL')
    await once(child, 'exit')
    const content = fs.readFileSync(`${cwd}/target`)
    assert.ok(content.equals(Buffer.alloc(size, content[0])))
  }
})

test('of writes at once to one path, one is left whole', () => {
  alone(
    async ({ assert, fs, File, cwd }) => {
      const values = Array.from({ length: 16 }, (_, at) => Buffer.alloc(300_000 + at * 9000, at))
      for (let round = 0; round < 20; round++) {
        const path = `${round >> 1}/target`
        const write = (value) => new File({ cwd, path, value }).write({ atomic: round % 4 < 2 })
        await Promise.all(values.map(write))
        const content = fs.readFileSync(`${cwd}/${path}`)
        assert.ok(content.equals(values[content[0]]))
        assert.deepEqual(fs.readdirSync(`${cwd}/${round >> 1}`), ['target'])
      }
    },
    { input: { cwd: tree() } },
  )
})

test('a write succeeds while its path is being removed', onUnix, () => {
  alone(
    async ({ assert, fs, File, cwd }) => {
      const file = new File({ cwd, path: 'target', value: 'x' })
      for (let round = 0; round < 3000; round++)
        await Promise.all([file.write(), file.write(), file.remove().catch(() => {})])
      assert.match(fs.readdirSync(cwd).join(), /^(target)?$/)
    },
    { input: { cwd: tree() } },
  )
})

test('a Buffer may be changed or given away while it is being written', () => {
  alone(
    async ({ assert, fs, File, cwd }) => {
      const value = new Uint8Array(8 << 20).fill(1)
      const file = new File({ cwd, path: 'a', value })
      const writing = file.write()
      structuredClone(value.fill(2), { transfer: [value.buffer] })
      globalThis.gc()
      await writing
      assert.ok(fs.readFileSync(`${cwd}/a`).equals(Buffer.alloc(8 << 20, 1)))
      // Its bytes have gone elsewhere, and writing none would empty the file.
      await assert.rejects(file.write(), TypeError)
      assert.equal(fs.statSync(`${cwd}/a`).size, 8 << 20)
    },
    { input: { cwd: tree() } },
  )
})

test('a pipe with a reader gets all the bytes', onLinux, () => {
  const [program, ...args] = commandFor(({ File }) =>
    new File({ path: '/dev/stdout', value: 'x'.repeat(1e6) }).write(),
  )
  const count = execFileSync('sh', ['-c', '"$@" | wc -c', 'sh', program, ...args], {
    encoding: 'utf8',
    timeout: timeLimit(60),
  })
  assert.equal(Number(count), 1e6 + 'finished'.length)
})
