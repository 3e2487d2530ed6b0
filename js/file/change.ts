// Makes changes to the disk, and keeps their run informed of them.

import { Journal } from './journal.js'
import type { Source } from './source.js'

/** The fingerprints of the files that were changed. */
type Changed = number[]

export function journalOf({ context }: Source): Journal | undefined {
  return context && (context.journal ??= new Journal())
}

/** A change that is checked and ready, to be made at once or on another thread. */
export interface Change {
  /** Stands for its path. */
  key: string
  make(isAsync: boolean): Changed | Promise<Changed>
  succeed(): void
  fail?(): void
}

/** The last async change to each path. Threads would make them in any order, so each waits for it. */
const underWay = new Map<string, Promise<Changed>>()

export function isBeingChanged(key: string): boolean {
  return underWay.size > 0 && underWay.has(key)
}

function finish(source: Source, change: Change, changed: Changed): undefined {
  for (const fingerprint of changed) journalOf(source)?.changed.add(fingerprint)
  change.succeed()
}

export function makeSync(source: Source, change: Change | undefined): undefined {
  try {
    return change && finish(source, change, change.make(false) as Changed)
  } catch (error) {
    change?.fail?.()
    throw error
  }
}

export async function make(source: Source, change: Change | undefined): Promise<undefined> {
  if (!change) return
  const start = async () => change.make(true)
  const outcome = underWay.get(change.key)?.then(start, start) ?? start()
  underWay.set(change.key, outcome)
  try {
    finish(source, change, await outcome)
  } catch (error) {
    change.fail?.()
    throw error
  } finally {
    if (underWay.get(change.key) === outcome) underWay.delete(change.key)
  }
}
