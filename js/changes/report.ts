// One report, as users get it.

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
import type { Listed } from './listed.js'
import type { Changes, CommitOptions } from './types.js'

/** The changes to files that the Files of one call have under way. */
export type UnderWay = Set<Promise<void>>

export interface Presented<Files> {
  changes: Changes<Files>
  /** Commits unless the user has, and waits for a commit that is under way. It fails only if its own commit does. */
  conclude(): Promise<void>
}

export function present<Files extends object>(
  listed: Listed,
  settings: Settings,
  isSync: boolean,
  underWay: UnderWay,
): Presented<Files> {
  const { added, changed, removed, report } = listed
  const { handle, reset } = report
  // The caller may change its lists.
  const removedPaths = removed.slice()
  let committing: Promise<unknown> | undefined

  const tracker: Tracker = {
    noteRead: (place, digest) => native.noteContent(handle, place, digest, false),
    noteFailure(place, { syscall }) {
      native.noteContent(handle, place, 0, false)
      if (syscall) native.noteFailure(handle, place)
    },
    noteChanging(place) {
      let end: () => void
      const change = new Promise<void>((resolve) => (end = resolve))
      underWay.add(change)
      return (written) => {
        if (written && place !== undefined) native.noteContent(handle, place, written, true)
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
    if ('exclude' in others || 'ignore' in others)
      throw typeError('`commit` has no such option; use `except` to leave files out')
    const isList = typeof except === 'object' && !isNil(except) && Symbol.iterator in except
    const items: unknown[] = Array.from(isList ? except : isNil(except) ? [] : [except])
    const keys = items.map((item) => {
      const source = isFile(item) ? sourceOf(item) : undefined
      return source?.context.tracker === tracker ? source.writer.foundAt : item
    })
    const placesOf = listed.placesOf(keys)
    const places = keys.flatMap((key, at) => {
      const found = placesOf.get(key)!
      if (found.length === 0) throw wrongValue('except', 'Files or paths of these changes', items[at])
      if (excepted && !found.every((place) => excepted!.has(place)))
        throw wrongValue('except', 'changes that are not yet committed', key)
      return found
    })
    excepted = new Set(places)
    return places
  }

  const changes: Changes<Files> = {
    added,
    changed,
    removed,
    reset,
    files: () =>
      iterate<Files>(() => {
        const run = new Run(settings, () =>
          native.openChanged(handle, packReadOptions(settings.read), isSync),
        )
        return { run, settings, context: contextOf(settings, tracker) }
      }, isSync),
    removedFiles() {
      const gone = native.removedOfReport(handle)
      const [context, roots, realPaths] = [
        contextOf(settings, tracker),
        gone.roots.split('\0'),
        new Map(gone.realPaths),
      ]
      return removedPaths.map((path, at) => {
        const entries = new Entries(
          { entries: Buffer.alloc(8 * ENTRY_FIELDS), roots: [roots[at]!] },
          [path],
          context,
        )
        const file = new File(entries, 0, entries.roots[0]!, {}, undefined)
        Object.assign(sourceOf(file), { isRemoved: true, place: undefined, realPath: realPaths.get(at) })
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
