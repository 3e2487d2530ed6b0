// One report, as users get it.

import type { Report } from '../native/addon.js'
import { checkObject, isNil, typeError, wrongValue } from '../arguments.js'
import type { Tracker } from '../file/context.js'
import { Entries, ENTRY_FIELDS } from '../file/entries.js'
import { File, isFile, sourceOf } from '../file/file.js'
import { native } from '../native/index.js'
import { packReadOptions } from '../options/generated.js'

import { contextOf } from '../run/files.js'
import { iterate } from '../run/iterator.js'
import { Run } from '../run/run.js'
import type { Settings } from '../run/settings.js'
import type { Changes, CommitOptions } from './types.js'

/** The changes to files that the Files of one call have under way. */
export type UnderWay = Set<Promise<void>>

export interface Presented<Files> {
  changes: Changes<Files>
  /** Commits unless the user has, and waits for a commit that is under way. */
  conclude(): Promise<void>
}

export function present<Files extends object>(
  report: Report,
  settings: Settings,
  isSync: boolean,
  underWay: UnderWay,
): Presented<Files> {
  const { handle, kinds, reset } = report
  const paths = kinds ? report.paths.split('\0') : []
  const ofKind = (kind: string) => paths.filter((_, at) => kinds[at] === kind)
  let places: Map<string, number> | undefined
  const placeOf = (path: unknown) =>
    (places ??= new Map(paths.map((path, at) => [path, at]))).get(path as string)
  let committing: Promise<unknown> | undefined

  const note = (path: string, digest: number | undefined, isWritten: boolean): void => {
    const place = placeOf(path)
    if (place !== undefined && kinds[place] !== 'r') native.noteContent(handle, place, digest, isWritten)
  }
  const tracker: Tracker = {
    noteRead: (path, digest) => note(path, digest, false),
    noteChanging(path) {
      let end: () => void
      const change = new Promise<void>((resolve) => (end = resolve))
      underWay.add(change)
      return (written) => {
        if (written) note(path, written, true)
        underWay.delete(change)
        end()
      }
    },
  }

  /** What every commit so far has left out. */
  let excepted: Set<number> | undefined
  const beginCommit = (options: CommitOptions | null | undefined): number[] => {
    // After a refused commit, a watch must not accept everything by itself.
    committing ??= Promise.resolve()
    const { except, ...others } = checkObject('options', options)
    if ('exclude' in others || 'ignore' in others) throw typeError('`commit` leaves files out with `except`')
    const isList = typeof except === 'object' && !isNil(except) && Symbol.iterator in except
    const places = Array.from(isList ? except : isNil(except) ? [] : [except], (item: unknown) => {
      const source = isFile(item) ? sourceOf(item) : undefined
      const place = placeOf(source?.context.tracker === tracker ? source.writer.foundAt : item)
      if (place === undefined) throw wrongValue('except', 'Files or paths of these changes', item)
      if (excepted?.has(place) === false)
        throw wrongValue('except', 'changes that are not yet committed', paths[place])
      return place
    })
    excepted = new Set(places)
    return places
  }

  const changes: Changes<Files> = {
    added: ofKind('a'),
    changed: ofKind('c'),
    removed: ofKind('r'),
    reset,
    files: () =>
      iterate<Files>(() => {
        const run = new Run(settings, () =>
          native.openChanged(handle, packReadOptions(settings.read), isSync),
        )
        return { run, settings, context: contextOf(settings, tracker) }
      }, isSync),
    removedFiles() {
      const [context, roots] = [contextOf(settings, tracker), report.roots.split('\0')]
      return ofKind('r').map((path, at) => {
        const entries = new Entries(
          { entries: Buffer.alloc(8 * ENTRY_FIELDS), roots: [roots[at]!] },
          [path],
          context,
        )
        const file = new File(entries, 0, entries.roots[0]!, {}, undefined)
        sourceOf(file).isRemoved = true
        return file
      })
    },
    async commit(options) {
      const except = beginCommit(options)
      await (committing = Promise.all(underWay).then(() => native.commit(handle, except, true)))
    },
    commitSync(options) {
      void native.commit(handle, beginCommit(options), false)
    },
  }
  for (const name of ['files', 'removedFiles', 'commit', 'commitSync'])
    Object.defineProperty(changes, name, { enumerable: false })
  // A commit that has failed has told its caller.
  return { changes, conclude: async () => void (await (committing?.catch(() => {}) ?? changes.commit())) }
}
