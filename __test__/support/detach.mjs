// The ways in which JS can take a Buffer's memory away. Each returns the bytes in their new home, or throws.

const byteStream = (source) => new ReadableStream({ type: 'bytes', ...source })

export const WAYS = {
  async 'a byte stream'(value) {
    return (
      await byteStream({ start: (it) => it.enqueue(value) })
        .getReader()
        .read()
    ).value
  },
  async 'a BYOB read'(value) {
    const pull = ({ byobRequest }) => byobRequest.respond(byobRequest.view.byteLength)
    return (await byteStream({ pull }).getReader({ mode: 'byob' }).read(value)).value
  },
  'a transfer list': (value) => structuredClone(value, { transfer: [value.buffer] }),
  transfer(value) {
    const { byteOffset, length } = value
    return new Uint8Array(value.buffer.transfer(), byteOffset, length)
  },
}

export async function attempt(way, value) {
  try {
    return await WAYS[way](value)
  } catch {
    return undefined
  }
}

/** The byte that fills a file is the number in its name. */
export function isIntact(name, bytes, size) {
  return Buffer.alloc(size, Number(name)).equals(bytes)
}
