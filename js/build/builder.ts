// One `buildGlob` or `watchBuild`. Rust says what comes next, and this does the parts that need JS.

import { resolve } from 'node:path'
import { checkObject } from '../arguments.js'
import { checkTrackingArguments } from '../changes/arguments.js'
import type { BuildConfig, BuildReport } from '../native/addon.js'
import { native } from '../native/index.js'
import { checkCallback } from '../options/checks.js'
import { checkFindOptions, packChangesOptions, packReadOptions } from '../options/generated.js'
import type { Patterns } from '../options/values.js'
import { Run } from '../run/run.js'
import { checkSettings, refuseSkipping, type Settings } from '../run/settings.js'
import type { Environment } from './call.js'
import { Calls } from './calls.js'
import { Collections } from './collections.js'
import { listModules, noteChangedModule, thread } from './modules.js'
import { checkOwnOptions, type OwnOptions } from './options.js'
import { buildOf, buildWithout, failed } from './report.js'
import type { AnyBuildOptions, Build, BuildError } from './types.js'

/** With `trackCode`, calls are stored only after a listing of the modules, which takes about 10 ms. */
const LISTING_INTERVAL = 250

export class Builder {
  readonly settings: Settings
  readonly options: OwnOptions
  readonly onError: ((error: BuildError) => void) | undefined
  isStopped = false
  readonly #config: BuildConfig
  readonly #dependencies: Settings | undefined
  readonly #isAbsolute: boolean
  readonly #runs = new Set<Run>()
  #environment: Environment | undefined
  #calls: Calls | undefined
  /** The listing of the modules that is due, since calls have ended. */
  #listing: { timer: NodeJS.Timeout; time: number } | undefined
  /** What this build could not read, by code and path. */
  readonly #unreadable = new Map<string, NodeJS.ErrnoException>()
  #needsRestart = false
  /** The last build of a watch, and the messages of the errors that it has yielded last. */
  #last: { report: BuildReport; errors: string; needsRestart: boolean } | undefined

  constructor(patterns: Patterns, given: AnyBuildOptions, isWatching: boolean) {
    const options = checkObject('options', given)
    const collect = (error: NodeJS.ErrnoException) =>
      void this.#unreadable.set(`${error.code} ${error.path}`, error)
    // Inherited options and getters count, as for any call.
    const forScans = Object.create(options, { onError: { value: collect } })
    const { settings, checked } = checkTrackingArguments(patterns, forScans, isWatching)
    refuseSkipping(settings.read)
    const { cwd, signal, read } = (this.settings = settings)
    const own = (this.options = checkOwnOptions(given, [checkFindOptions({}), read, checked]))
    this.onError =
      checkCallback('onError', options.onError) ?? (options.suppressErrors ? () => {} : undefined)
    this.#isAbsolute = options.absolute === true
    const forDependencies = { cwd, signal, dot: true, expandDirectories: true, onError: collect }
    this.#dependencies =
      own.dependencies.length > 0 ? checkSettings(own.dependencies, forDependencies, true) : undefined
    const key = JSON.stringify([
      checked.key,
      read.root,
      Boolean(read.schema),
      packReadOptions({ ...read, readAhead: 0 }),
    ])
    this.#config = {
      cwd,
      outDir: own.outDir,
      options: packChangesOptions({ ...checked, key }),
      callbacks: Object.values(own.callbacks).map(Boolean),
      generated: [...(own.callbacks.generate?.keys() ?? [])],
      hasStats: read.fsStats,
      keepsOnError: own.keepOnError,
      tracksCode: own.trackCode,
      clean: own.cleanOutDir,
      isWatching,
      threadId: thread.id,
      processStart: performance.timeOrigin,
      changedModules: [...thread.changedModules],
    }
  }

  get environment(): Environment {
    return (this.#environment ??= {
      handle: native.createBuilder(this.#config),
      cwd: this.settings.cwd,
      shared: undefined,
      collections: new Collections({}, []),
    })
  }

  /** Gives nothing if a watch has nothing to build for or to tell, or was stopped meanwhile. */
  async build(): Promise<Build | undefined> {
    this.#unreadable.clear()
    if (this.#isOver()) return undefined
    const [{ handle }, last] = [this.environment, this.#last]
    this.settings.signal?.addEventListener('abort', this.stop)
    try {
      await native.beginBuild(handle)
    } catch (cause) {
      if (!last || !Object(cause).syscall) throw cause
      native.retryBegin(handle)
      const error = failed('The build could not begin', cause)
      if (last.errors === error.message) return undefined
      last.errors = error.message
      return buildWithout(last.report, error, this.#needsRestart)
    }
    const scans = [this.settings, this.#dependencies].map((it) => it && this.#scan(it, !last))
    const scanning = Promise.allSettled([...scans, native.examineOutputs(handle)])
    if (!last && this.options.trackCode) this.#listModules([])
    for (const scan of await scanning) if (scan.status === 'rejected') throw scan.reason

    const scanErrors = [...this.#unreadable.keys()].sort().join('\0')
    const calls = (this.#calls = new Calls(this))
    while (!this.#isOver()) {
      const step = await native.advanceBuild(handle, scanErrors)
      for (const path of step.changedModules) noteChangedModule(resolve(this.settings.cwd, path), path)
      this.#needsRestart = step.changedModules.length > 0
      if (step.report) return this.#present(step.report, calls)
      if (step.suspects) this.#listModules(step.suspects)
      else if (step.calls && !this.#isOver()) await calls.make(step.calls)
      else break
    }
    return undefined
  }

  /** It throws if the signal is why. */
  #isOver(): boolean {
    if (this.settings.signal?.aborted) throw this.settings.signal.reason
    return this.isStopped
  }

  #listModules(suspects: string[]): void {
    clearTimeout(this.#listing?.timer)
    this.#listing = undefined
    native.takeModules(this.environment.handle, listModules(suspects, this.options.trackCode))
  }

  afterCall(): void {
    if (!this.options.trackCode) return
    const time = performance.now()
    this.#listing ??= { timer: setTimeout(() => this.#listModules([]), LISTING_INTERVAL).unref(), time }
    // Callbacks that never wait give the timer no turn.
    if (time - this.#listing.time > LISTING_INTERVAL) this.#listModules([])
  }

  /** Calls `work` with a run that `stop` can end. */
  async withRun(settings: Settings, open: () => number, work: (run: Run) => Promise<void>): Promise<void> {
    if (this.isStopped) return
    const run = new Run(settings, open)
    this.#runs.add(run)
    try {
      await work(run)
    } finally {
      this.#runs.delete(run)
      run.close()
    }
  }

  #scan(settings: Settings, isFirst: boolean): Promise<void> {
    const { patterns, packedFind, isScreened } = settings
    const open = () =>
      native.openBuildScan(
        this.environment.handle,
        patterns,
        packedFind,
        settings === this.settings,
        isFirst,
        isScreened,
      )
    return this.withRun(settings, open, async (run) => {
      while (!(await run.next()).isLast);
    })
  }

  #present(report: BuildReport, { thrown }: Calls): Build | undefined {
    const unreadable = [...this.#unreadable.values()].map((cause) => {
      const path =
        this.#isAbsolute || !cause.path
          ? cause.path
          : native.relativePath(this.settings.cwd, '.', cause.path) || '.'
      return failed(`Could not read '${path}'`, cause, path)
    })
    const build = buildOf(report, unreadable, thrown, this.#needsRestart)
    const errors = build.errors.map((error) => error.message).join('\0')
    const isNews =
      !report.isRepetition || errors !== this.#last?.errors || build.needsRestart !== this.#last.needsRestart
    this.#last = { report, errors, needsRestart: build.needsRestart }
    this.environment.shared = undefined
    return isNews ? build : undefined
  }

  whenDue(): Promise<void> {
    return native.whenBuildIsDue(this.environment.handle)
  }

  /** No further call starts. Those that are under way come to their end. */
  readonly stop = (): void => {
    this.isStopped = true
    for (const run of this.#runs) run.close()
    this.#calls?.stop()
    if (this.#environment) native.stopBuilder(this.#environment.handle)
  }

  readonly close = (): void => {
    this.settings.signal?.removeEventListener('abort', this.stop)
    if (this.#listing) this.#listModules([])
    if (this.#environment) native.closeBuilder(this.#environment.handle)
  }
}
