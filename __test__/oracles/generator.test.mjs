// `readGlob` answers most calls of `next()` without its generator. A real async generator is the oracle.

import assert from 'node:assert/strict'
import { test } from 'node:test'
import { setImmediate } from 'node:timers/promises'
import { types } from 'node:util'

import { readGlob } from '@org/glob-reader'

import { below, oneIn, pick, SCALE, some } from '../support/random.mjs'
import { tree } from '../support/tree.mjs'

const names = Array.from({ length: 12 }, (_, at) => `${10 + at}.md`)
const cwd = tree(names.map((name, at) => [name, at % 5 === 4 ? '---\na: b: c\n---\n' : 'x'.repeat(100)]))

async function* model(signal) {
  signal.throwIfAborted()
  for (const path of names) {
    yield { path }
    signal.throwIfAborted()
  }
}

/** What each request gave, in the order in which they were answered. */
async function play(create, script) {
  const controller = new AbortController()
  const [iterator, log, requests] = [create(controller.signal), [], []]
  for (const [at, step] of script.entries()) {
    if (step === 'wait' || step === 'abort') await Promise.all(requests)
    if (step === 'abort') controller.abort('aborted')
    else if (step === 'tick') await Promise.resolve()
    else if (step === 'turn') await setImmediate()
    else if (step !== 'wait') {
      const answer = iterator[step](`argument ${at}`)
      const note = ({ value, done }) => log.push([at, value?.path ?? value, done])
      requests.push(answer.then(note, (error) => log.push([at, 'threw', error])))
    }
  }
  await Promise.all(requests)
  await iterator.return()
  return log
}

test('overlapping next, return and throw, and aborts, are answered as a generator answers them', async () => {
  const usual = ['next', 'next', 'next', 'wait', 'tick', 'turn']
  for (let round = 0; round < 600 * SCALE; round++) {
    const script = some(1, 40, () => pick(oneIn(15) ? ['return', 'throw', 'abort'] : usual))
    const readAhead = pick([undefined, 0, 1000 + below(3000)])
    const actual = await play((signal) => readGlob('*', { cwd, signal, readAhead }), script)
    assert.deepEqual(actual, await play(model, script), script.join())
  }
})

test('it is a generator to whatever looks', async () => {
  const files = readGlob('*', { cwd })
  assert.deepEqual(
    [types.isGeneratorObject(files), String(files), Object.keys(files)],
    [true, '[object AsyncGenerator]', []],
  )
  assert.equal(files[Symbol.asyncIterator](), files)
  await assert.rejects(files.next.call({}), TypeError)
})
