// Runs project/job.cjs through a host's command, and checks what it wrote.

import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import fs from 'node:fs'
import { join } from 'node:path'
import { ENV, newDirectory } from './install.mjs'

const COUNT = 1200

const pages = newDirectory()
fs.mkdirSync(join(pages, 'good'))
for (let page = 1000; page < 1000 + COUNT; page++)
  fs.writeFileSync(join(pages, `good/${page}.md`), `---\npage: ${page}\n---\nPage é${page}`)
fs.writeFileSync(join(pages, 'invalid.md'), '---\ntitle: [\n---\n')

/**
 * Rejects with all that the command printed, if it fails or hangs.
 * @param {string} cwd
 * @param {string[]} command
 * @param {NodeJS.ProcessEnv} [env]
 * @returns {Promise<void>}
 */
export function execute(cwd, [program, ...args], env) {
  return new Promise((resolve, reject) => {
    const options = { cwd, env: { ...ENV, ...env }, timeout: 120_000 }
    execFile(program, args, options, (error, stdout) =>
      error ? reject(new Error(`${error.message}${stdout}`)) : resolve(),
    )
  })
}

/**
 * A job that hangs lets its process end without an error, so only its files show that it ran.
 * @param {string} cwd
 * @param {string[]} command
 * @param {NodeJS.ProcessEnv} [env]
 */
export async function assertJobRuns(cwd, command, env) {
  const out = newDirectory()
  await execute(cwd, command, { ...env, PAGES: pages, OUT: out })
  const { count, report } = JSON.parse(fs.readFileSync(join(out, 'summary.json'), 'utf8'))
  assert.equal(count, COUNT)
  assert.match(report, /^invalid\.md\n[^]*warning +a remark/)
  assert.equal(fs.readdirSync(out).length, COUNT / 100 + 1)
  assert.match(fs.readFileSync(join(out, '2100.md'), 'utf8'), /Page é2100$/)
}

/**
 * @param {string} cwd
 * @param {string[]} command
 * @param {RegExp} advice
 */
export function assertNoBinary(cwd, command, advice) {
  return assert.rejects(execute(cwd, command), (/** @type {Error} */ { message }) => {
    assert.match(message, /code: 'ERR_NO_BINARY'/)
    // Node also prints the line of source that threw.
    assert.match(message.match(/^Error: @org\/glob-reader has no binary.*/m)?.[0] ?? message, advice)
    return true
  })
}
