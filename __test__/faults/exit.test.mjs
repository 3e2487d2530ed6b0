import { test } from 'node:test'
import { alone } from '../support/alone.mjs'
import { SCALE } from '../support/random.mjs'
import { tree } from '../support/tree.mjs'

// Windows kills the other threads before it runs a library's destructors, which must then wait for no lock.
// Many runs of tiny files make it likelier that a thread dies holding one. SCALE tries more exits.
test('process.exit() ends a process whose threads are busy with many runs', () => {
  const cwd = tree(Array.from({ length: 1000 }, (_, at) => [`${at % 50}/${at}`, '']))
  for (let round = 0; round < 20 * SCALE; round++) {
    alone(
      async ({ readGlob, sleep, cwd, delay }) => {
        const runs = Array.from({ length: 32 }, () => readGlob('**', { cwd, sort: 'none', dry: true }))
        await Promise.any(runs.map((run) => run.next()))
        await sleep(delay)
        process.exit(0)
      },
      { input: { cwd, delay: round % 10 }, seconds: 10, finishes: false },
    )
  }
})
