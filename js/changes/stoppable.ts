// Lets a watch be ended while it waits.

/** `return()` and `throw()` would wait their turn behind a `next()`, which may wait for ever, so they call `stop` first. */
export function stoppable<T>(generator: AsyncGenerator<T, void, undefined>, stop: () => void) {
  const ending = (name: 'return' | 'throw') => {
    const own = generator[name].bind(generator)
    return { configurable: true, writable: true, value: (argument: never) => (stop(), own(argument)) }
  }
  return Object.defineProperties(generator, {
    return: ending('return'),
    throw: ending('throw'),
    [Symbol.asyncDispose ?? Symbol.for('nodejs.asyncDispose')]: {
      value: async () => void (await generator.return()),
    },
  }) as typeof generator & { [Symbol.asyncDispose](): Promise<void> }
}
