// A File's writes, appends, moves and removals: checks their arguments, sends them to the queue, and
// tells the File and its call what they did. Each gives a promise unless `isSync` is set.
//
// Each kind is an `Action` in src/file/operation.rs. A File of a build may do only what js/build/call.ts allows.

import { checkContent, checkObject, hasTag, printable, typeError } from '../../arguments.js'
import type { Outcome, Sidecars } from '../../native/addon.js'
import { native } from '../../native/index.js'
import {
  checkMoveOptions,
  checkRemoveOptions,
  checkWriteOptions,
  type MoveOptions,
  packMoveOptions,
  packRemoveOptions,
  packWriteOptions,
  type RemoveOptions,
  type WriteOptions,
} from '../../options/generated.js'
import { checkUnknown } from '../../unknown-options.js'
import type { Fields } from '../fields.js'
import { recordWithData } from '../matter/stringify.js'
import { bodyOf } from '../placeholder.js'
import type { Request, Source } from '../source.js'
import { perform } from './queue.js'

type Done = undefined | Promise<undefined>

const NOT_TRACKED = { journal: undefined, tracker: undefined }

function sidecarsOf({ map, min, path }: Fields): Sidecars | undefined {
  if (!map && !min) return undefined
  // Compilers give a map as an object or as JSON already.
  const json = (value: unknown) =>
    value ? Buffer.from(typeof value === 'string' ? value : JSON.stringify(value)) : undefined
  const code = min?.code ? checkContent('min.code', min.code, path) : ''
  return { map: json(map), min: code.length > 0 ? Buffer.from(code) : undefined, minMap: json(min?.map) }
}

/** The root that the file was found under, and the File's current one. As for `relative`, no root means `cwd`. */
function rootsOf(file: Fields, source: Source): [old: string, current: string] {
  const current = native.absolutePath(source.cwdOf(file), typeof file.root === 'string' ? file.root : '.')
  return [source.root === undefined ? current : native.absolutePath(source.context.cwd, source.root), current]
}

function warnOfDroppedMatter(file: Fields, action: Request['action']): void {
  const advice =
    action === 'stream'
      ? 'to keep it, write the result of `stringify()` to the stream'
      : 'write with `matter: true` to keep it, or with `matter: false` to drop it without this warning'
  const reason = `The front matter was stripped, and is now gone from the file; ${advice}`
  file.message(reason, { place: { line: 1, column: 1 }, source: 'glob-reader', ruleId: 'matter' })
}

function refuseForRemoved(file: Fields, why: string): Error {
  const message = `Refusing to change '${file.absolutePath}': this File is one of \`removedFiles()\`, and ${why}`
  return Object.assign(new Error(printable(message)), { code: 'ERR_LOSSY_WRITE', path: file.absolutePath })
}

/** Ignoring these would change the disk in what the caller takes for a dry run. */
function refuseDryOption(given: unknown): void {
  const { dry, dryRun } = (given ?? {}) as { dry?: unknown; dryRun?: unknown }
  if (dry || dryRun)
    throw typeError(
      `\`${dry ? 'dry' : 'dryRun'}\` is not an option of this method: set \`file.dry = true\` for a dry run`,
    )
}

/** `succeed` is called only if all went well. */
function change(
  file: Fields,
  source: Source,
  request: Request,
  isSync: boolean,
  succeed?: (outcome: Outcome) => void,
): Done {
  const { action } = request
  const location = source.targetOf(file)
  if (source.isRemoved && action !== 'remove')
    throw refuseForRemoved(file, 'has no content to write or move; use a new File instead')
  source.call?.allow(action, location.path)
  const operation = source.describe(file, location, request)
  const { lastWritten, copyOf, writer } = source
  // A build keeps its own record of what is written.
  const { journal, tracker } = source.call ? NOT_TRACKED : source.context
  const places = action === 'write' || action === 'move'
  // Noted at the call, since a copy may be removed before the write is over.
  if (places || action === 'stream') source.lastWritten = location
  if (action !== 'remove') source.copyOf = undefined
  const noteWritten = tracker?.noteChanging(source.place)
  if (!isSync) journal?.noteUnderWay(location.path, 1)

  return perform(operation, isSync, (outcome) => {
    const { changes, onDisk, error } = outcome
    if (!isSync) journal?.noteUnderWay(location.path, -1)
    noteWritten?.(outcome.written)
    if (onDisk) source.learn(onDisk, action === 'move' ? location : undefined)
    for (const change of changes) {
      const first = journal?.note(change, places ? writer : undefined)
      if (!places || !first || first === writer) continue
      const path = action === 'move' || change === changes[0] ? location.path : change.path
      const reason = `Overwrote \`${path}\`, which was also written for the file found at \`${first.foundAt}\`; give one of them another path`
      file.message(printable(reason), { source: 'glob-reader', ruleId: 'same-path' })
    }
    if (outcome.hasDroppedFrontMatter) warnOfDroppedMatter(file, action)
    if (error && changes.length === 0 && source.lastWritten === location)
      Object.assign(source, { lastWritten, copyOf })
    if (error) throw (source.call?.noteError(error), error)
    return void succeed?.(outcome)
  })
}

export function write(
  file: Fields,
  source: Source,
  given: WriteOptions | null | undefined,
  isSync: boolean,
): Done {
  if (typeof given === 'string' || ArrayBuffer.isView(given) || hasTag(given, 'ArrayBuffer'))
    throw typeError('`write` takes options, not content: assign `file.value` first')
  const options = checkWriteOptions(checkObject('options', given as WriteOptions))
  // A misspelled `overwrite: false` would cost a file.
  if (given) checkUnknown(given, { overwrite: true })
  if (options.reorder && !options.matter)
    throw typeError('`reorder` orders the front matter, so it needs `matter: true`', 'ERR_INVALID_ARG_VALUE')
  if (file.dry) return undefined
  refuseDryOption(given)
  const body = bodyOf(file)
  const lacksMatter = source.record.isStripped || source.record.state === 'forgotten'
  const record = options.matter
    ? recordWithData(file, source, body, options.reorder)
    : lacksMatter
      ? source.describeRecord(body)
      : undefined
  const request: Request = {
    action: 'write',
    options: packWriteOptions(options),
    body,
    sidecars: sidecarsOf(file),
    record,
  }
  return change(file, source, request, isSync, ({ onDisk }) => {
    if (source.lacksBody && onDisk?.head !== undefined) source.writtenData = record?.after
    Reflect.set(file, 'stored', true)
  })
}

/** `write()`. It is no async function, since a build has to give the caller a promise of its own. */
export function writeAsync(
  file: Fields,
  source: Source,
  given: WriteOptions | null | undefined,
): Promise<undefined> {
  let written: Promise<undefined>
  try {
    written = Promise.resolve(write(file, source, given, false))
  } catch (error) {
    written = Promise.reject(error)
  }
  return source.call?.track(written) ?? written
}

export function append(file: Fields, source: Source, data: unknown, isSync: boolean): Done {
  const body = checkContent('data', data, file.path)
  return file.dry ? undefined : change(file, source, { action: 'append', body }, isSync)
}

export function move(
  file: Fields,
  source: Source,
  given: MoveOptions | null | undefined,
  isSync: boolean,
): Done {
  const options = packMoveOptions(checkMoveOptions(checkObject('options', given)))
  if (file.dry) return undefined
  refuseDryOption(given)
  const roots = rootsOf(file, source)
  return change(file, source, { action: 'move', options, roots }, isSync, () => (source.root = roots[1]))
}

export function remove(
  file: Fields,
  source: Source,
  given: RemoveOptions | null | undefined,
  isSync: boolean,
): Done {
  // As a callback, it gets an index or a result that is not meant for it.
  const options = checkRemoveOptions(typeof given === 'object' && given !== null ? given : {})
  if (file.dry) return undefined
  refuseDryOption(given)
  // A copy is often kept to remove the old name after a write to a new one, which may be the same file.
  const { copyOf } = source
  const isKept = copyOf?.history === file.history.length && copyOf.source.lastWritten !== copyOf.lastWritten
  // A removed file that is only ignored now, or has come back, still exists.
  if (source.isRemoved && file.absolutePath === native.absolutePath(source.context.cwd, source.path!))
    throw refuseForRemoved(file, 'never removes its source; `rebase` or `rename` it to its output first')
  const spared = source.isRemoved ? source.location : isKept ? copyOf.source.lastWritten : undefined
  const roots = options.prune ? rootsOf(file, source) : undefined
  const request: Request = {
    action: 'remove',
    options: packRemoveOptions(options),
    sidecars: sidecarsOf(file),
    spared,
    roots,
  }
  return change(file, source, request, isSync, ({ changes }) => {
    if (!spared || changes.length > 0) Reflect.set(file, 'stored', false)
  })
}

/** Creates the directories for a stream, after the operations before it. */
export function prepareStream(file: Fields, source: Source): void {
  void change(file, source, { action: 'stream', record: source.record.toNative() }, true)
}
