// Checks and prepares what writing, appending, moving and removing a File would change.

import type { Operation, Outcome, Sidecars } from '../addon.js'
import { checkObject, hasTag, isBytes, isNil, printable, typeError, wrongType } from '../arguments.js'
import { native } from '../native.js'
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
} from '../options/generated.js'
import type { Fields } from './fields.js'
import { blockWithEdits, strippedBlock } from './matter/edits.js'
import { hasPlaceholder } from './placeholder.js'
import type { Task } from './queue.js'
import type { Request, Source } from './source.js'

function checkContent(name: string, content: unknown): string | Uint8Array {
  if (typeof content === 'string') return content
  if (!isBytes(content)) throw wrongType(name, 'a string or a Uint8Array', content)
  // Bytes that were transferred away look like none, and would empty the file. `at` throws for them.
  if (content.length === 0) content.at(0)
  return content
}

export function bodyOf(file: Fields): string | Uint8Array | undefined {
  const { value } = file
  return isNil(value) || (value === '' && hasPlaceholder(file)) ? undefined : checkContent('value', value)
}

function sidecarsOf({ map, min }: Fields): Sidecars | undefined {
  if (!map && !min) return undefined
  // Compilers give a map as an object or as JSON already.
  const json = (value: unknown) =>
    value ? Buffer.from(typeof value === 'string' ? value : JSON.stringify(value)) : undefined
  const code = min?.code ? checkContent('min.code', min.code) : ''
  return { map: json(map), min: code.length > 0 ? Buffer.from(code) : undefined, minMap: json(min?.map) }
}

function warnOfDroppedBlock(file: Fields, advice: string): void {
  const reason = `The front matter was stripped, and is now gone from the file; ${advice}`
  file.message(reason, { place: { line: 1, column: 1 }, source: 'glob-reader', ruleId: 'matter' })
}

function refuseForRemoved(file: Fields, why: string): Error {
  const message = `Refusing to change '${file.absolutePath}': this File is one of \`removedFiles()\`, and ${why}`
  return Object.assign(new Error(printable(message)), { code: 'ERR_LOSSY_WRITE', path: file.absolutePath })
}

type Change = Request & Pick<Operation, 'action'>

/** Keeps the source and the run's journal informed. `succeed` is called only if all went well. */
function change(file: Fields, source: Source, request: Change, succeed?: (outcome: Outcome) => void): Task {
  const { action } = request
  const location = source.targetOf(file)
  if (source.isRemoved && action !== 'remove')
    throw refuseForRemoved(file, 'has no contents to write or move')
  const {
    activity,
    context: { journal, tracker },
  } = source
  const { lastWritten, copyOf } = activity
  const places = action === 'write' || action === 'move'
  // Noted at the call, since a copy may be removed before the write is over.
  if (places || action === 'stream') activity.lastWritten = location
  if (action !== 'remove') activity.copyOf = undefined
  const noteWritten = tracker?.noteChanging(source.path!)
  return {
    operation: source.operation(action, location, request),
    noteUnderWay: (count) => journal?.noteUnderWay(location.path, count),
    finish(outcome) {
      noteWritten?.(outcome.written)
      if (outcome.known) source.learn(outcome.known, action === 'move' ? location : undefined)
      for (const change of outcome.changes) {
        const first = journal?.note(change, places ? activity.writer : undefined)
        if (!places || !first || first === activity.writer) continue
        const path = action === 'move' || change === outcome.changes[0] ? location.path : change.path
        const reason = `Overwrote \`${path}\`, which was also written for the file found at \`${first.foundAt}\``
        file.message(printable(reason), { source: 'glob-reader', ruleId: 'same-path' })
      }
      if (!outcome.error) succeed?.(outcome)
      else if (outcome.changes.length === 0 && activity.lastWritten === location)
        Object.assign(activity, { lastWritten, copyOf })
    },
  }
}

export function writing(
  file: Fields,
  source: Source,
  given: WriteOptions | null | undefined,
): Task | undefined {
  if (typeof given === 'string' || ArrayBuffer.isView(given) || hasTag(given, 'ArrayBuffer'))
    throw typeError('`write` takes options, not content: assign `file.value` first')
  const checked = checkWriteOptions(checkObject('options', given as WriteOptions))
  if (file.dry) return undefined
  const body = bodyOf(file)
  const block = checked.matter
    ? blockWithEdits(file, source)
    : (checked.matter ?? strippedBlock(file, source)) || undefined
  const request: Change = {
    action: 'write',
    options: packWriteOptions(checked),
    body,
    sidecars: sidecarsOf(file),
    block,
  }
  return change(file, source, request, ({ hasDroppedBlock }) => {
    Reflect.set(file, 'stored', true)
    if (hasDroppedBlock)
      warnOfDroppedBlock(
        file,
        'write with `matter: true` to keep it, or with `matter: false` if this is meant',
      )
  })
}

export function appending(file: Fields, source: Source, data: unknown): Task | undefined {
  const body = checkContent('data', data)
  return file.dry ? undefined : change(file, source, { action: 'append', body })
}

export function moving(
  file: Fields,
  source: Source,
  given: MoveOptions | null | undefined,
): Task | undefined {
  const options = packMoveOptions(checkMoveOptions(checkObject('options', given)))
  return file.dry ? undefined : change(file, source, { action: 'move', options })
}

export function removing(
  file: Fields,
  source: Source,
  given: RemoveOptions | null | undefined,
): Task | undefined {
  // As a callback, it gets an index or a result that is not meant for it.
  const isOptions = typeof given === 'object' && given !== null
  const options = packRemoveOptions(checkRemoveOptions(isOptions ? given : {}))
  if (file.dry) return undefined
  // A copy is often kept to remove the old name after a write to a new one, which may be the same file.
  const { copyOf } = source.activity
  const isKept = copyOf?.history === file.history.length && copyOf.activity.lastWritten !== copyOf.lastWritten
  // One that is only ignored now, or has come back, still exists.
  if (source.isRemoved && file.absolutePath === native.absolutePath(source.context.cwd, source.path!))
    throw refuseForRemoved(file, 'never removes its source; `rebase` or `rename` it to its output first')
  const spared = source.isRemoved ? source.location : isKept ? copyOf.activity.lastWritten : undefined
  const request: Change = { action: 'remove', options, sidecars: sidecarsOf(file), spared }
  return change(file, source, request, ({ changes }) => {
    if (!spared || changes.length > 0) Reflect.set(file, 'stored', false)
  })
}

export function preparingStream(file: Fields, source: Source): Task {
  return change(file, source, { action: 'stream' }, () => {
    if (source.block?.isStripped && file.path === source.path)
      warnOfDroppedBlock(file, 'stream what `stringify()` gives to keep it')
  })
}
