// `glob` and `globSync`: a run that lists paths and reads nothing.

import type { GlobOptions } from '../options/calls.js'
import type { Patterns } from '../options/values.js'
import type { Step } from '../native/addon.js'
import { openWalk } from '../run/run.js'
import { checkSettings } from '../run/settings.js'

/** Returns whether more steps follow. */
function collect(step: Step, lists: string[][]): boolean {
  if (step.paths !== undefined) lists.push(step.paths.split('\0'))
  return !step.isLast
}

function join(lists: string[][]): string[] {
  return lists.length === 1 ? lists[0]! : ([] as string[]).concat(...lists)
}

/**
 * Finds the files that match the patterns, and resolves to their paths. By default the paths are sorted, and
 * a relative pattern gives paths relative to `cwd`. The separator is `/` on every platform.
 *
 * @example
 * await glob('src/*.md') // => ['src/index.md']
 * await glob(['src/**', '!src/*.png'], { gitignore: true }) // => ['src/blog/first.md', 'src/index.md']
 */
export async function glob(patterns: Patterns, options?: GlobOptions | null): Promise<string[]> {
  const run = openWalk(checkSettings(patterns, options, false), undefined, false)
  const lists: string[][] = []
  try {
    while (collect(await run.next(), lists));
  } finally {
    run.close()
  }
  return join(lists)
}

/**
 * The synchronous version of `glob`. It returns the paths of the files that match the patterns.
 *
 * @example
 * globSync('*.md', { cwd: 'src' }) // => ['index.md']
 */
export function globSync(patterns: Patterns, options?: GlobOptions | null): string[] {
  const run = openWalk(checkSettings(patterns, options, false), undefined, true)
  const lists: string[][] = []
  try {
    while (collect(run.nextSync(), lists));
  } finally {
    run.close()
  }
  return join(lists)
}
