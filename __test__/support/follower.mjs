// A process that follows a watch, so that a test can make it suffer faults and ask what it has built.

import { fork } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import { fileURLToPath } from 'node:url'
import { setTimeout as sleep } from 'node:timers/promises'
import { watchGlob } from '@org/glob-reader'
import { timeLimit } from './alone.mjs'

const OWN_PATH = fileURLToPath(import.meta.url)

/** It runs as an ordinary user, with few enough file descriptors to use them up. */
export async function startFollower(context, patterns, options) {
  const child = fork(OWN_PATH, [JSON.stringify([patterns, options])], {
    execPath: 'bash',
    execArgv: ['-c', 'ulimit -n 200; exec "$@"', 'bash', process.execPath],
    serialization: 'advanced',
  })
  const stop = () => child.kill('SIGKILL')
  context.after(stop)
  const exited = new AbortController()
  child.once('exit', () => exited.abort(new Error('The watch has ended')))
  const answer = async () => (await once(child, 'message', { signal: exited.signal }))[0]
  const ask = (command) => (child.send(command, () => {}), answer())
  await answer()
  /** Gives its state once that meets the condition, or when the time is up. */
  async function until(condition) {
    for (const end = Date.now() + timeLimit(15); ; await sleep(20)) {
      const state = await ask('tell')
      if (condition(state) || Date.now() > end) return state
    }
  }
  return { pid: child.pid, ask, until, stop }
}

async function follow(patterns, options) {
  const [built, errors, descriptors] = [new Map(), [], []]
  const commands = {
    tell() {},
    exhaust() {
      try {
        for (;;) descriptors.push(fs.openSync('/dev/null'))
      } catch {}
    },
    release: () => descriptors.splice(0).forEach((it) => fs.closeSync(it)),
  }
  process.on('message', (command) => (commands[command](), process.send({ built, errors })))
  process.on('disconnect', () => process.exit())
  const onError = ({ code, path }) => errors.push(`${code} ${path.slice(options.cwd.length + 1)}`)
  const watch = watchGlob(patterns, { ...options, encoding: 'utf8', onError })
  if (process.getuid() === 0) process.setuid(65534)
  for await (const changes of watch) {
    for (const path of changes.removed) built.delete(path)
    for await (const file of changes.files()) built.set(file.path, file.value)
    if (changes.reset) process.send('ready')
  }
}

if (process.argv[1] === OWN_PATH) await follow(...JSON.parse(process.argv[2]))
