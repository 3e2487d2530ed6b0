// The two generators of Files, which take a run's batches one after the other.

import type { Context, Tracker } from '../file/context.js'
import type { File } from '../file/file.js'
import type { ReadOptions } from '../options/calls.js'
import { packReadOptions } from '../options/generated.js'
import type { Patterns } from '../options/values.js'
import { BatchOfFiles } from './batch.js'
import { Journal } from './journal.js'
import { openWalk, type Run } from './run.js'
import { checkedNow, checkSettings, type Settings } from './settings.js'

export interface Started {
  run: Run
  settings: Settings
  context: Context
}

/** One generator's way to start, and where it stands once it has. */
export class Call {
  started: Started | undefined = undefined
  batch: BatchOfFiles | undefined = undefined
  /** The calls of `next`, `return` and `throw` that the async generator has not answered yet. */
  unanswered = 0

  constructor(readonly start: (isSync: boolean) => Started) {}

  /** The next File, if it needs no check, no callback and no wait. Nearly all are taken this way. */
  takePlain(): File | undefined {
    const { batch } = this
    if (batch === undefined || batch.next >= batch.plainEnd) return undefined
    const { context, settings } = this.started!
    return context.journal!.isEmpty && !settings.signal?.aborted ? batch.files[batch.next++] : undefined
  }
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
  const { run, settings, context } = (call.started = call.start(false))
  try {
    for (let isLast = false, count = 0; !isLast;) {
      const step = await run.next()
      isLast = step.isLast
      const batch = (call.batch =
        step.batch && new BatchOfFiles(step.batch, step.paths!.split('\0'), context, count))
      count += batch?.files.length ?? 0
      while (batch && batch.next < batch.files.length) {
        const taken = call.takePlain() ?? batch.take(settings.onError, false)
        const file = taken instanceof Promise ? await taken : taken
        if (file) yield file
        run.throwIfAborted()
      }
    }
  } finally {
    call.batch = undefined
    run.close()
  }
}

export function* filesSync(call: Call): Generator<File, void, undefined> {
  const { run, settings, context } = (call.started = call.start(true))
  try {
    for (let isLast = false, count = 0; !isLast;) {
      const step = run.nextSync()
      isLast = step.isLast
      const batch = (call.batch =
        step.batch && new BatchOfFiles(step.batch, step.paths!.split('\0'), context, count))
      count += batch?.files.length ?? 0
      while (batch && batch.next < batch.files.length) {
        const file = call.takePlain() ?? (batch.take(settings.onError, true) as File | undefined)
        if (file) yield file
        if (settings.signal) run.throwIfAborted()
      }
    }
  } finally {
    call.batch = undefined
    run.close()
  }
}

/** `return()` alone would wait its turn behind a `next()`, which may be a whole walk. */
export async function stop(generator: AsyncGenerator<File, void>, call: Call): Promise<void> {
  call.started?.run.close()
  await generator.return()
}
