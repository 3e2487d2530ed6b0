import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { homedir } from 'node:os'
import { join } from 'node:path'

/** Outside the checkout, so that all clones share the downloads and the compiled dependencies. */
export const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'glob-reader')

/**
 * Fills a directory unless an earlier run has. One that was interrupted starts afresh.
 * @param {string} directory
 * @param {() => void} fill
 */
export function fillOnce(directory, fill) {
  const mark = join(directory, '.complete')
  if (existsSync(mark)) return
  console.error(`Preparing ${directory}`)
  rmSync(directory, { recursive: true, force: true })
  mkdirSync(directory, { recursive: true })
  fill()
  writeFileSync(mark, '')
}
