// Keeps the bytes of each File apart from those of the others. src/binding/buffers.rs is the other end.

import type { LargeFile } from '../native/addon.js'
import { isNode, native } from '../native/index.js'

/** Node's own constructor of views, which skips the checks of `Buffer.from`. Other runtimes may lack it. */
export const View = isNode
  ? (Reflect.get(Buffer, Symbol.species) as
      | (new (memory: ArrayBufferLike, offset: number, length: number) => Buffer)
      | undefined)
  : undefined

/** A pool of `Buffer.allocUnsafe` that is used up, and holds nobody else's Buffers. */
function sparePool(maxBytes: number): ArrayBufferLike & { transfer?(): unknown } {
  const pools = new Set(Array.from({ length: 6 }, () => Buffer.allocUnsafe(maxBytes).buffer))
  return [...pools][1] ?? new ArrayBuffer(8)
}

let isProbed = false

/**
 * An ArrayBuffer for each small file costs a fifth of a read, so they come from Node's pool if that cannot be
 * detached. Only trying tells: before Node 24, a byte stream detaches it, and empties all that it holds.
 */
export function usePoolIfSafe(): void {
  if (isProbed) return
  isProbed = true
  const maxBytes = (Buffer.poolSize >>> 1) - 1
  if (!('transfer' in ArrayBuffer.prototype) || maxBytes < 1) return
  const pool = sparePool(maxBytes)
  try {
    pool.transfer!()
  } catch {
    native.useBufferPool(maxBytes)
  }
}

type Copying = LargeFile & { target?: Buffer }

/** Returns whether more remains. */
function copyPart(file: Copying): boolean {
  return native.copyPart(file.remaining, (file.target ??= Buffer.allocUnsafeSlow(file.size)))
}

/** Gives the event loop a turn after each part. */
export async function copyInTurns(file: Copying): Promise<void> {
  while (copyPart(file)) await native.nextTurn()
}

export function finishCopying(file: Copying): Buffer {
  while (copyPart(file));
  return file.target!
}
