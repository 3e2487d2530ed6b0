// floor.rs as a contestant.

import assert from 'node:assert/strict'
import { globSync } from '@org/glob-reader'
import { run } from '../../scripts/tools.mjs'

/**
 * @param {'list' | 'read'} job
 * @param {string} cwd
 * @param {string} suffix
 * @returns {import('../harness/race.mjs').Contenders}
 */
export function floor(job, cwd, suffix) {
  if (process.platform !== 'linux') return {}
  const build = run('cargo', ['build', '--quiet', '--release', '--example=floor', '--message-format=json'], {
    stdio: 'pipe',
    maxBuffer: Infinity,
  })
  const program = build
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line).executable)
    .findLast(Boolean)
  const expected = globSync(`**/*${suffix}`, { cwd, followSymbolicLinks: false }).length
  return {
    floor() {
      const [count, ms] = run(program, [job, cwd, suffix], { stdio: 'pipe' }).split(' ').map(Number)
      assert.equal(count, expected)
      return { ms }
    },
  }
}
