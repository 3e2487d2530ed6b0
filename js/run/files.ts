// The two generators of Files.

import type { File } from '../file/file.js'
import { Search } from '../file/origin.js'
import type { Patterns, ReadOptions } from '../options.js'
import { Parcel } from './parcel.js'
import { Run } from './run.js'
import { checkSettings } from './settings.js'

/** One call's arguments, and its run once that has started. */
export interface Call {
  patterns: Patterns
  options: ReadOptions | string | null | undefined
  run: Run | undefined
}

export async function* files(call: Call): AsyncGenerator<File, void, undefined> {
  const settings = checkSettings(call.patterns, call.options, true)
  const run = (call.run = new Run(settings, { isReader: true, isSync: false }))
  const search = new Search(settings.walk.cwd, settings.cwd, settings.read, settings.dry)
  try {
    for (let isLast = false; !isLast;) {
      const step = await run.next()
      isLast = step.isLast
      for (const parcel = step.batch && new Parcel(step, search, settings); parcel?.advance();) {
        const file = parcel.take(parcel.isStale ? await parcel.readAgain(true) : undefined)
        if (file) yield file
        run.throwIfAborted()
      }
    }
  } finally {
    run.close()
  }
}

export function* filesSync(call: Call): Generator<File, void, undefined> {
  const settings = checkSettings(call.patterns, call.options, true)
  const run = (call.run = new Run(settings, { isReader: true, isSync: true }))
  const search = new Search(settings.walk.cwd, settings.cwd, settings.read, settings.dry)
  try {
    for (let isLast = false; !isLast;) {
      const step = run.nextSync()
      isLast = step.isLast
      for (const parcel = step.batch && new Parcel(step, search, settings); parcel?.advance();) {
        const file = parcel.take(parcel.isStale ? parcel.readAgain(false) : undefined)
        if (file) yield file
        run.throwIfAborted()
      }
    }
  } finally {
    run.close()
  }
}
