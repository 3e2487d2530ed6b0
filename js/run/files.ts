// The two generators of Files.

import type { File } from '../file/file.js'
import { Journal } from '../file/journal.js'
import { perform, performSync } from '../file/queue.js'
import type { Context } from '../file/source.js'
import { BatchOfFiles } from './batch.js'
import { Run } from './run.js'
import type { Settings } from './settings.js'

/** One call's arguments, and its run once that has started. */
export interface Call {
  settings(): Settings
  run: Run | undefined
}

function contextOf({ cwd, givenCwd, read }: Settings): Context {
  return { cwd, givenCwd, read, journal: new Journal() }
}

export async function* files(call: Call): AsyncGenerator<File, void, undefined> {
  const settings = call.settings()
  const run = (call.run = new Run(settings, { isReader: true, isSync: false }))
  const context = contextOf(settings)
  const { schema } = settings.read
  try {
    for (let isLast = false; !isLast;) {
      const step = await run.next()
      isLast = step.isLast
      for (const batch = step.batch && new BatchOfFiles(step, context, settings.onError); batch?.advance();) {
        const file = batch.take(batch.isStale ? await perform(batch.readingAgain()) : undefined)
        const validating = file && schema && batch.validate(file, schema, true)
        if (validating) await validating
        if (file) yield file
        run.throwIfAborted()
      }
    }
  } finally {
    run.close()
  }
}

export function* filesSync(call: Call): Generator<File, void, undefined> {
  const settings = call.settings()
  const run = (call.run = new Run(settings, { isReader: true, isSync: true }))
  const context = contextOf(settings)
  const { schema } = settings.read
  try {
    for (let isLast = false; !isLast;) {
      const step = run.nextSync()
      isLast = step.isLast
      for (const batch = step.batch && new BatchOfFiles(step, context, settings.onError); batch?.advance();) {
        const file = batch.take(batch.isStale ? performSync(batch.readingAgain()) : undefined)
        if (file && schema) void batch.validate(file, schema, false)
        if (file) yield file
        run.throwIfAborted()
      }
    }
  } finally {
    run.close()
  }
}
