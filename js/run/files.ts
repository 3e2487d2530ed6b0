// The two generators of Files.

import type { Batch } from '../addon.js'
import type { File } from '../file/file.js'
import type { ReadOptions } from '../options/calls.js'
import type { Patterns } from '../options/values.js'
import { BatchOfFiles } from './batch.js'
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
  const context = { ...settings, journal: undefined }
  try {
    for (let isLast = false; !isLast;) {
      const step = await run.next()
      isLast = step.isLast
      for (const batch = step.batch && new BatchOfFiles(step, context, settings.onError); batch?.advance();) {
        const file = batch.take(batch.isStale ? await batch.readAgain(true) : undefined)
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
  const context = { ...settings, journal: undefined }
  try {
    for (let isLast = false; !isLast;) {
      const step = run.nextSync()
      isLast = step.isLast
      for (const batch = step.batch && new BatchOfFiles(step, context, settings.onError); batch?.advance();) {
        const file = batch.take(batch.isStale ? (batch.readAgain(false) as Batch) : undefined)
        if (file) yield file
        run.throwIfAborted()
      }
    }
  } finally {
    run.close()
  }
}
