// Makes the system calls of a running process fail, through strace.

import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { where } from './abilities.mjs'

export const withInjection = where(
  `sleep 60 >&- 2>&- & trap 'kill $!' EXIT
  { strace -o /dev/null -e inject=getdents64:error=EIO -p $! 2>&1 & } | grep -q attached`,
)

/** Gives the function that ends the fault. `rules` are strace's, such as `openat:error=EBUSY`. */
export async function inject(pid, ...rules) {
  const args = ['-f', '-o', '/dev/null', '-p', pid, ...rules.flatMap((rule) => ['-e', `inject=${rule}`])]
  const strace = spawn('strace', args, { stdio: ['ignore', 'ignore', 'pipe'] })
  const exited = once(strace, 'exit')
  await Promise.race([once(strace.stderr, 'data'), exited])
  strace.stderr.resume()
  return () => (strace.kill(), exited)
}
