// The two generators of Files.

import type { File } from '../file/file.js'
import { Journal } from '../file/journal.js'
import { perform, performSync } from '../file/queue.js'
import type { Context, Tracker } from '../file/source.js'
import type { ReadOptions } from '../options/calls.js'
import { packReadOptions } from '../options/generated.js'
import type { Patterns } from '../options/values.js'
import { BatchOfFiles } from './batch.js'
import { openWalk, type Run } from './run.js'
import { checkedNow, checkSettings, type Settings } from './settings.js'

/** One generator's way to start, and its run once that has. */
export interface Call {
  start(isSync: boolean): { run: Run; settings: Settings; context: Context }
  run: Run | undefined
}

export function contextOf({ cwd, givenCwd, read }: Settings, tracker?: Tracker): Context {
  return { cwd, givenCwd, read, journal: new Journal(), tracker }
}

/** For the readers, whose arguments count as they are now. */
export function startOf(patterns: Patterns, options: ReadOptions | string | null | undefined): Call['start'] {
  const checked = checkedNow(() => checkSettings(patterns, options, true))
  return (isSync) => {
    const settings = checked()
    return {
      run: openWalk(settings, packReadOptions(settings.read), isSync),
      settings,
      context: contextOf(settings),
    }
  }
}

export async function* files(call: Call): AsyncGenerator<File, void, undefined> {
  const { run, settings, context } = call.start(false)
  call.run = run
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
  const { run, settings, context } = call.start(true)
  call.run = run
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
