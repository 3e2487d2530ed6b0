// The Files of one batch. All are made at once, and each is checked at its turn.

import type { Context } from '../file/context.js'
import {
  DIGEST,
  Entries,
  ENTRY_FIELDS,
  ID_HINT,
  KEEPS_VALUE,
  mattersOf,
  ROOT,
  valuesOf,
} from '../file/entries.js'
import { File, sourceOf } from '../file/file.js'
import { methods } from '../file/load-methods.js'
import type { Batch, Location } from '../native/addon.js'
import { native } from '../native/index.js'

/**
 * This is the hot loop of every read. Most programs run it once, before V8 has compiled it, so it
 * makes no call and no object that it can do without.
 */
export function filesOf(batch: Batch, entries: Entries): File[] {
  const { numbers, roots } = entries
  const values = valuesOf(batch, entries)
  const matters = mattersOf(batch)
  const files: File[] = []
  for (let index = 0, at = 0; at < numbers.length; index++, at += ENTRY_FIELDS) {
    const value = values[index]
    const kept = numbers[at]! & KEEPS_VALUE ? value : undefined
    const file = new File(entries, index, roots[numbers[at + ROOT]!]!, matters[index] ?? {}, kept)
    if (value !== undefined) file.value = value
    files[index] = file
  }
  return files
}

export class BatchOfFiles {
  /** The index of the File whose turn is next. */
  next = 0
  /** The Files before this index need nothing more, while no File of the run has changed the disk. */
  plainEnd = 0
  readonly files: File[]
  readonly #batch: Batch
  readonly #entries: Entries
  #nextExtras = 0

  constructor(batch: Batch, paths: string[], context: Context, first: number) {
    this.#batch = batch
    this.#entries = new Entries(batch, paths, context, first)
    this.files = filesOf(batch, this.#entries)
    this.#findPlainEnd()
  }

  #findPlainEnd(): void {
    const { read, tracker } = this.#entries.context
    if (read.fsStats || read.hash || read.schema || read.dry || tracker) return
    const extras = this.#batch.extras ?? []
    while (this.#nextExtras < extras.length && extras[this.#nextExtras]!.entry < this.next) this.#nextExtras++
    this.plainEnd = extras[this.#nextExtras]?.entry ?? this.files.length
  }

  #location(index: number): Location {
    const { context, paths, extras } = this.#entries
    return { cwd: context.cwd, path: paths[index]!, realPath: extras?.get(index)?.realPath }
  }

  /**
   * The next File, or nothing if it is gone or skipped, or its error was handled. A File of this run
   * may have changed it since it was read ahead; then it is read again. Only async calls may get a promise.
   */
  take(onError: (error: Error) => void, isSync: boolean): File | undefined | Promise<File | undefined> {
    const index = this.next++
    this.#findPlainEnd()
    const { context, paths, roots, first } = this.#entries
    const { read, journal } = context
    const opensFiles = read.read || read.fsStats || read.hash || read.skipBinary || read.maxSize !== undefined
    if (!opensFiles && journal!.mayHaveRemoved(paths[index]!) && native.isGone(this.#location(index)))
      return undefined
    if (
      journal!.isEmpty ||
      !opensFiles ||
      !journal!.mayHaveChanged(paths[index]!, this.#entries.get(index, ID_HINT))
    )
      return this.#complete(index, onError, isSync)

    const takeFresh = (fresh: Batch) => {
      fresh.roots = [roots[this.#entries.get(index, ROOT)]!]
      return new BatchOfFiles(fresh, [paths[index]!], context, first + index).#complete(0, onError, isSync)
    }
    const fresh = methods().readAgain(context, this.#location(index), isSync)
    return 'then' in fresh ? fresh.then(takeFresh) : takeFresh(fresh)
  }

  #complete(
    index: number,
    onError: (error: Error) => void,
    isSync: boolean,
  ): File | undefined | Promise<File> {
    const [file, entries] = [this.files[index]!, this.#entries]
    const { read, tracker } = entries.context
    const extras = entries.extras?.get(index)
    if (extras?.skip) {
      tracker?.noteRead(entries.first + index, undefined)
      const { onSkip } = read
      onSkip?.(entries.paths[index]!, extras.skip)
      return undefined
    }
    let error: NodeJS.ErrnoException | undefined = extras?.error
    if (!error && (extras || read.fsStats || read.hash)) {
      try {
        methods().addDetails(file, this.#batch, entries, index, () => sourceOf(file))
      } catch (thrown) {
        error = thrown as Error
      }
    }
    if (error) tracker?.noteFailure(entries.first + index, error)
    else tracker?.noteRead(entries.first + index, entries.get(index, DIGEST) || undefined)
    if (error && !extras?.isGone && error.code !== 'ENOENT') onError(error)
    if (error) return undefined
    if (tracker && file.path.endsWith('.json')) sourceOf(file).reportedJson = file.value
    if (read.dry) methods().setPlaceholder(file)
    const validating = read.schema && methods().validate(file, sourceOf(file), read.schema, !isSync)
    return validating ? validating.then(() => file) : file
  }
}
