// Gets another platform's Node, and starts it.

import { rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { run } from '../tools.mjs'

export const NODE_VERSION = 22

/**
 * Unpacks one of npm's packages of Node, whose program is then in `bin/`.
 * @param {string} id Its name and version.
 * @param {string} cwd
 */
export function unpackNode(id, cwd) {
  const tarball = run('npm', ['pack', '--loglevel=error', id], { cwd, stdio: 'pipe' })
  run('tar', ['--extract', '--strip-components=1', '--file', tarball.trim()], { cwd })
  rmSync(join(cwd, tarball.trim()))
}

/**
 * Writes the script `node`, for a Node that the kernel cannot start by itself. The script also becomes
 * `process.execPath`, by which the tests start their children.
 * @param {string} directory
 * @param {string[]} command
 */
export function writeLauncher(directory, command) {
  const [launcher, preload] = [join(directory, 'node'), join(directory, 'preload.cjs')]
  const words = [...command, '--require', preload].map((word) => `'${word.replaceAll("'", "'\\''")}'`)
  writeFileSync(preload, `process.execPath = ${JSON.stringify(launcher)}\n`)
  writeFileSync(launcher, `#!/bin/sh\nexec ${words.join(' ')} "$@"\n`, { mode: 0o755 })
}
