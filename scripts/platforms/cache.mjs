import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { homedir } from 'node:os'
import { join } from 'node:path'

/** Outside the checkout, so that all clones share the downloads and the compiled dependencies. */
export const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'glob-reader')

/**
 * Fills a folder unless an earlier run has. One that was interrupted starts afresh.
 * @param {string} folder
 * @param {() => void} fill
 */
export function fillOnce(folder, fill) {
  const mark = join(folder, '.complete')
  if (existsSync(mark)) return
  console.error(`Preparing ${folder}`)
  rmSync(folder, { recursive: true, force: true })
  mkdirSync(folder, { recursive: true })
  fill()
  writeFileSync(mark, '')
}
