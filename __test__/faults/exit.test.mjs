import { test } from 'node:test'
import { alone } from '../support/alone.mjs'
import { SCALE } from '../support/random.mjs'
import { tree } from '../support/tree.mjs'

// Windows kills the other threads before it runs a library's destructors, which must then wait for no lock.
// Many threads that read tiny files make it likely that one dies holding a lock.
test('process.exit() ends a process whose threads are busy with many runs', () => {
  const cwd = tree(Array.from({ length: 1000 }, (_, at) => [`${at % 5}/${at}`, '']))
  for (let round = 0; round < 40 * SCALE; round++) {
    alone(
      async ({ readGlob, cwd }) => {
        const runs = Array.from({ length: 8 }, () => readGlob('**', { cwd, concurrency: 64 }))
        await Promise.all(runs.map((run) => run.next()))
        process.exit(0)
      },
      { input: { cwd }, seconds: 10, finishes: false },
    )
  }
})
