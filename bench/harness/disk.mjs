// The state of the disk around a measurement.

import fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { run } from '../../scripts/tools.mjs'

/** Otherwise the kernel would write out earlier work during the measurement. */
export function flush() {
  if (process.platform !== 'win32') run('sync', [])
}

/** Needs root on Linux. */
export function dropCaches() {
  flush()
  fs.writeFileSync('/proc/sys/vm/drop_caches', '3')
}

/** @type {string | undefined} */
let base

/** An empty directory to write into, which is removed at exit. */
export function scratch() {
  if (!base) {
    const directory = (base = fs.mkdtempSync(join(tmpdir(), 'glob-reader-bench-')))
    process.on('exit', () => fs.rmSync(directory, { recursive: true, force: true }))
    process.on('SIGINT', () => process.exit(130))
  }
  return fs.mkdtempSync(join(base, 'out-'))
}
