// One `buildGlob` or `watchBuild`. Rust says which calls are due, and this makes them.

import { checkFunction, checkObject, printable, typeError } from '../arguments.js'
import { checkUnknown } from '../unknown-options.js'
import { checkTrackingArguments } from '../changes/arguments.js'
import type { External, Summary } from '../native/addon.js'
import { native } from '../native/index.js'
import { checkCallback } from '../options/checks.js'
import { checkBuildOptions, packChangesOptions, packReadOptions } from '../options/generated.js'
import type { Patterns } from '../options/values.js'
import { Run } from '../run/run.js'
import { checkSettings, refuseSkipping, type Settings } from '../run/settings.js'
import { Calls } from './calls.js'
import { parseResults } from './results.js'
import type { AnyBuildOptions, Build, BuildError } from './types.js'

const toList = (joined: string) => (joined ? joined.split('\0') : [])

function failed(what: string, cause: unknown, path?: string): BuildError {
  const { message } = Object(cause) as { message?: unknown }
  const why = typeof message === 'string' ? message : typeof cause === 'string' ? cause : 'see `cause`'
  const error = new Error(`${printable(what)}: ${why}`, { cause })
  return Object.assign(error, { code: 'ERR_BUILD_FAILED' as const }, path === undefined ? {} : { path })
}

export class Builder {
  readonly settings: Settings
  readonly onError: ((error: BuildError) => void) | undefined
  readonly callbacks: Pick<AnyBuildOptions, 'start' | 'build' | 'finish'>
  readonly jobs: number
  isStopped = false
  readonly #create: () => External<'Building'>
  readonly #dependencies: Settings | undefined
  readonly #isAbsolute: boolean
  readonly #runs = new Set<Run>()
  #handle: External<'Building'> | undefined
  /** What this build could not read, by code and path. */
  #unreadable = new Map<string, NodeJS.ErrnoException>()
  /** What kept the last build of a watch from starting. */
  #obstacle: string | undefined

  constructor(patterns: Patterns, given: AnyBuildOptions, isWatching: boolean) {
    const options = checkObject('options', given)
    const collect = (error: NodeJS.ErrnoException) =>
      void this.#unreadable.set(`${error.code} ${error.path}`, error)
    // Inherited options and getters count, as for any call.
    const forScans = Object.create(options, { onError: { value: collect } })
    const { settings, checked } = checkTrackingArguments(patterns, forScans, isWatching)
    refuseSkipping(settings.read)
    const own = checkBuildOptions(options)
    this.callbacks = {
      start: checkCallback('start', options.start)?.bind(options),
      build: checkFunction('build', options.build!).bind(options),
      finish: checkCallback('finish', options.finish)?.bind(options),
    }
    checkUnknown(options, own, this.callbacks)
    const { outDir, dependencies } = own
    if (!outDir) throw typeError('`outDir` is required; set it to the directory for the outputs')
    const { cwd, signal, read } = (this.settings = settings)
    this.onError =
      checkCallback('onError', options.onError) ?? (options.suppressErrors ? () => {} : undefined)
    this.jobs = Math.floor(own.jobs)
    this.#isAbsolute = options.absolute === true
    const forDependencies = { cwd, signal, dot: true, expandDirectories: true, onError: collect }
    this.#dependencies =
      dependencies.length > 0 ? checkSettings(dependencies, forDependencies, true) : undefined
    const key = JSON.stringify([
      checked.key,
      read.root,
      Boolean(read.schema),
      packReadOptions({ ...read, readAhead: 0 }),
    ])
    const packed = packChangesOptions({ ...checked, key })
    this.#create = () => native.createBuilder(cwd, outDir, packed, Boolean(this.callbacks.finish), isWatching)
  }

  get handle(): External<'Building'> {
    return (this.#handle ??= this.#create())
  }

  /** Gives nothing if a watch has nothing to build for, or was stopped meanwhile. */
  async build(): Promise<Build | undefined> {
    const isFirst = !this.#handle
    this.#unreadable.clear()
    if (this.#isOver()) return undefined
    try {
      await native.beginBuild(this.handle)
      this.#obstacle = undefined
    } catch (error) {
      const { syscall, message } = error as NodeJS.ErrnoException
      if (isFirst || !syscall) throw error
      const summary = native.abandonBuild(this.handle, true)
      if (this.#obstacle === message) return undefined
      this.#obstacle = message
      return this.#present(summary, new Map(), [failed('The build could not begin', error)])
    }
    const scans = [this.settings, this.#dependencies].map((it) => it && this.#scan(it, isFirst))
    for (const scan of await Promise.allSettled([...scans, native.lookAtOutputs(this.handle)]))
      if (scan.status === 'rejected') throw scan.reason

    const scanErrors = [...this.#unreadable.keys()].sort().join('\0')
    let calls: Calls | undefined
    while (!this.#isOver()) {
      const step = await native.advanceBuild(this.handle, scanErrors)
      if (step.summary) return this.#present(step.summary, calls?.thrown, [])
      if (!step.calls || this.#isOver()) break
      try {
        calls ??= new Calls(this, await this.callbacks.start?.())
      } catch (error) {
        return this.#present(native.abandonBuild(this.handle, false), undefined, [
          failed('`start` has failed', error),
        ])
      }
      if (this.#isOver()) break
      if (step.results) await calls.finish(step.calls[0]!, parseResults(step.results))
      else await calls.build(step.calls, step.isFirstPass ? this.jobs : 1)
    }
    return undefined
  }

  /** It throws if the signal is why. */
  #isOver(): boolean {
    if (this.settings.signal?.aborted) throw this.settings.signal.reason
    return this.isStopped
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
      native.openBuildScan(this.handle, patterns, packedFind, settings === this.settings, isFirst, isScreened)
    return this.withRun(settings, open, async (run) => {
      while (!(await run.next()).isLast);
    })
  }

  #present(summary: Summary, thrown: Map<number, unknown> | undefined, others: BuildError[]): Build {
    const unreadable = [...this.#unreadable.values()].map((cause) => {
      const path =
        this.#isAbsolute || !cause.path
          ? cause.path
          : native.relativePath(this.settings.cwd, '.', cause.path) || '.'
      return failed(`Could not read '${path}'`, cause, path)
    })
    const failures = summary.failures.map(({ call, path, cause }) =>
      failed(
        path ? `Could not build '${path}'` : '`finish` has failed',
        cause ?? thrown?.get(call),
        path || undefined,
      ),
    )
    let results: Build['results'] | undefined
    const build: Build = {
      // Many callers never look at them, and on a large site they take longer to make than the rest of a build.
      get results() {
        return (results ??= parseResults(summary.results))
      },
      built: toList(summary.built),
      written: toList(summary.written),
      removed: toList(summary.removed),
      errors: [
        ...unreadable.sort((a, b) => (a.path! < b.path! ? -1 : 1)),
        ...failures,
        ...summary.errors.map((cause) => failed('The build could not be completed', cause)),
        ...others,
      ],
      reset: summary.reset,
    }
    return Object.defineProperty(build, Symbol.for('nodejs.util.inspect.custom'), {
      value: () => ({ ...build }),
    })
  }

  whenDue(): Promise<void> {
    return native.whenBuildIsDue(this.handle)
  }

  /** No further call starts. Those that are under way come to their end. */
  readonly stop = (): void => {
    this.isStopped = true
    for (const run of this.#runs) run.close()
    if (this.#handle) native.stopBuilder(this.#handle)
  }

  readonly close = (): void => {
    if (this.#handle) native.closeBuilder(this.#handle)
  }
}
