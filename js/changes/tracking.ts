// One `readChanges` or one watch: its checked arguments, and its scans.

import type { External, Report } from '../native/addon.js'
import { checkObject } from '../arguments.js'
import { native } from '../native/index.js'
import { packChangesOptions } from '../options/generated.js'
import type { Patterns } from '../options/values.js'
import { Run } from '../run/run.js'
import type { Settings } from '../run/settings.js'
import { checkTrackingArguments } from './arguments.js'
import { Failures } from './failures.js'
import { Listed } from './listed.js'
import type { UnderWay } from './report.js'
import type { WatchOptions } from './types.js'

export class Tracking {
  readonly settings: Settings
  readonly underWay: UnderWay = new Set()
  isStopped = false
  readonly #options: string[]
  readonly #isWatching: boolean
  #handle: External<'Tracking'> | undefined
  #run: Run | undefined
  readonly #failures = new Failures()

  constructor(patterns: Patterns, given: WatchOptions | string | null | undefined, isWatching: boolean) {
    const options: WatchOptions =
      typeof given === 'string' ? { encoding: given } : checkObject('options', given)
    const { settings, checked } = checkTrackingArguments(patterns, options, isWatching)
    this.settings = settings
    this.#options = packChangesOptions(checked)
    this.#isWatching = isWatching
    if (isWatching) this.settings.onError = this.#failures.once(this.settings.onError)
  }

  #openScan(isSync: boolean): Run {
    const { cwd, patterns, packedFind, isScreened } = this.settings
    return (this.#run = new Run(this.settings, () => {
      const isFirst = !this.#handle
      this.#handle ??= native.startTracking(cwd, patterns, packedFind, this.#options, this.#isWatching)
      return native.openScan(this.#handle, isFirst, isScreened, isSync)
    }))
  }

  /** Gives nothing if it was stopped meanwhile. */
  async scan(): Promise<Listed | undefined> {
    const run = this.#openScan(false)
    try {
      while (!(await run.next()).isLast);
    } finally {
      run.close()
    }
    // What the scan saw of our own writes must be known as ours.
    await Promise.all(this.underWay)
    const report = this.isStopped ? undefined : await native.finishScan(this.#handle!, true)
    const listed = report && new Listed(report)
    while (!this.isStopped && listed!.takeSlice()) await native.nextTurn()
    run.throwIfAborted()
    return this.isStopped ? undefined : listed
  }

  scanSync(): Listed {
    const run = this.#openScan(true)
    try {
      while (!run.nextSync().isLast);
    } finally {
      run.close()
    }
    const listed = new Listed(native.finishScan(this.#handle!, false) as Report)
    while (listed.takeSlice());
    return listed
  }

  whenDue(): Promise<void> {
    this.#failures.forgetPassed((path) => native.isFailing(this.#handle!, path))
    return native.whenDue(this.#handle!)
  }

  readonly stop = (): void => {
    this.isStopped = true
    this.#run?.close()
    if (this.#handle) native.stopWatching(this.#handle)
  }
}
