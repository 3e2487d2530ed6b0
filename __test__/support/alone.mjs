// Runs a test's body in a process of its own, which has to end by itself within a time limit.

import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { ROOT } from './tree.mjs'

/** In milliseconds. SLOWDOWN is how many times longer things may take, as under an emulator. */
export const timeLimit = (seconds) => seconds * 1000 * Number(process.env.SLOWDOWN ?? 1)

/** The body is sent as text, so it sees only these tools and the members of `input`. */
export function commandFor(body, input) {
  const script = `
    import assert from 'node:assert/strict'
    import fs from 'node:fs'
    import { createRequire } from 'node:module'
    import { setTimeout as sleep } from 'node:timers/promises'
    import * as api from '@org/glob-reader'
    const require = createRequire(import.meta.url)
    await (${body})({ assert, fs, sleep, require, ...api, ...${JSON.stringify(input ?? {})} })
    fs.writeSync(1, 'finished')`
  return [process.execPath, '--expose-gc', '--max-old-space-size=2048', '--input-type=module', '-e', script]
}

/** `shell` runs first, in the same process; `under` is a command that takes the rest as its arguments. */
export function alone(body, { input, shell, under = [], seconds = 60, finishes = true } = {}) {
  const prefix = shell ? ['bash', '-ec', `${shell}; exec "$@"`, 'bash'] : []
  const [program, ...args] = [...under, ...prefix, ...commandFor(body, input)]
  const options = { cwd: ROOT, encoding: 'utf8', timeout: timeLimit(seconds), killSignal: 'SIGKILL' }
  const { status, signal, stdout, stderr } = spawnSync(program, args, options)
  assert.deepEqual({ status, signal }, { status: 0, signal: null }, `${signal ?? status}\n${stderr}`)
  assert.equal(stdout.endsWith('finished'), finishes)
}

/** Whether the addon has this cargo feature, as `.ci/run` tells. */
export const isBuiltWith = (feature) => process.env.BUILT_WITH?.split(',').includes(feature)
