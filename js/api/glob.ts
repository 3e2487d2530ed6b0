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

/** The paths that match, sorted, with `/` on every platform. */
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

/** As `glob`, but it blocks until the list is whole. */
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
