// Writing to what is no plain file, or where the system has its own rules.

import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import { test } from 'node:test'
import { where } from '../support/abilities.mjs'
import { alone, commandFor, timeLimit } from '../support/alone.mjs'
import { onLinux, ROOT, tree } from '../support/tree.mjs'

const withStrace = where('strace -o /dev/null -e inject=chdir:error=EIO true')
const inShell = (script, body) =>
  execFileSync('sh', ['-c', script, 'sh', ...commandFor(body)], {
    cwd: ROOT,
    encoding: 'utf8',
    timeout: timeLimit(120),
  })

test('a redirected stdout stays the same file', onLinux, () => {
  const out = `${tree()}/out`
  inShell(`"$@" >> ${out}`, ({ File }) =>
    new File({ path: '/dev/stdout', value: 'first ' }).write({ fsync: true }),
  )
  assert.equal(fs.readFileSync(out, 'utf8'), 'first finished')
})

test('appends wait for a slow pipe, in order, and hold up no other file', onLinux, () => {
  const count = inShell('"$@" | (sleep 0.5; tr -s a-d)', async ({ File }) => {
    const file = new File({ path: '/dev/stdout' })
    await Promise.all([...'abcd'].map((letter) => file.append(letter.repeat(200_000))))
  })
  assert.equal(count, 'abcdfinished')

  const cwd = tree()
  execFileSync('mkfifo', ['pipe'], { cwd })
  alone(
    async ({ assert, fs, File, cwd }) => {
      const reader = await fs.promises.open(`${cwd}/pipe`, 'r+')
      const appends = [1, 2].map(() => new File({ cwd, path: 'pipe' }).append('x'.repeat(200_000)))
      await new File({ cwd, path: 'other', value: 'x' }).write()
      for (let length = 0; length < 400_000;) length += (await reader.read()).bytesRead
      await reader.close()
      assert.deepEqual(await Promise.all(appends), [undefined, undefined])
    },
    { input: { cwd } },
  )
})

const forbidLinks = (cwd) => `mount -t tmpfs -o nosymfollow none ${cwd}`

test("the kernel's refusal to follow a symlink stands", where(`unshare -rm ${forbidLinks(tree())}`), () => {
  const cwd = tree()
  alone(
    ({ assert, fs, File, cwd }) => {
      fs.writeFileSync(`${cwd}/real`, 'old')
      for (const target of ['real', 'missing']) {
        fs.symlinkSync(target, `${cwd}/to-${target}`)
        const file = new File({ cwd, path: `to-${target}`, value: 'new' })
        assert.throws(() => file.writeSync(), { code: 'ELOOP' })
        assert.throws(() => file.appendSync('x'), { code: 'ELOOP' })
      }
      assert.deepEqual(
        [fs.readFileSync(`${cwd}/real`, 'utf8'), fs.existsSync(`${cwd}/missing`)],
        ['old', false],
      )
    },
    { under: ['unshare', '-rm'], shell: forbidLinks(cwd), input: { cwd } },
  )
})

test('fsync reaches the file and each directory that leads to it', withStrace, () => {
  for (const [path, options] of [
    ['new/er/a', {}],
    ['new/er/a', { atomic: false }],
    ['old/er/a', { ifChanged: true }],
  ]) {
    const cwd = tree({ 'old/er/a': 'x' })
    alone(
      ({ File, cwd, path, options }) =>
        new File({ cwd, path, value: 'x' }).writeSync({ fsync: true, ...options }),
      {
        under: ['strace', '-o', `${cwd}.log`, '-y', '-e', 'trace=fsync'],
        input: { cwd, path, options },
      },
    )
    const synced = Array.from(fs.readFileSync(`${cwd}.log`, 'utf8').matchAll(/<(.*)>/g), ([, it]) =>
      it.replace(/\.\w+\.tmp/, 'a'),
    )
    assert.deepEqual(
      synced.slice(0, 4),
      [path, path.slice(0, 6), path.slice(0, 3)].map((it) => `${cwd}/${it}`).concat(cwd),
    )
  }
})

test('a write in place that fails keeps the mode, and reports a failed close', withStrace, () => {
  for (const syscall of ['write', 'close']) {
    const cwd = tree(['a'])
    fs.chmodSync(`${cwd}/a`, 0o644)
    alone(
      ({ assert, File, cwd, syscall }) => {
        const file = new File({ cwd, path: 'a', value: 'new' })
        assert.throws(() => file.writeSync({ atomic: false, mode: syscall === 'write' ? 0o700 : null }), {
          code: 'EIO',
          syscall,
        })
      },
      {
        under: ['strace', '-o', '/dev/null', '-P', `${cwd}/a`, '-e', `inject=${syscall}:error=EIO`],
        input: { cwd, syscall },
      },
    )
    assert.equal(fs.statSync(`${cwd}/a`).mode & 0o777, 0o644)
  }
})
