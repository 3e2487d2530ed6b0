// Reports, applied in order, must equal a fresh readGlob.

import assert from 'node:assert/strict'
import { test } from 'node:test'
import { setTimeout as sleep } from 'node:timers/promises'
import { readChanges, readChangesSync, watchGlob } from '@org/glob-reader'
import { can } from '../support/abilities.mjs'
import { churn, eventually, fresh, listsOf, QUERIES } from '../support/churn.mjs'
import { below, oneIn, pick, SCALE } from '../support/random.mjs'
import { makeRepository, tree } from '../support/tree.mjs'

function start(options) {
  const cwd = tree()
  makeRepository(cwd)
  churn(cwd, 40)
  return { ...options, cwd, encoding: 'utf8', allowEmpty: true }
}

test('a snapshot knows what was committed, through edits, skipped commits and exceptions', async () => {
  let reported = 0
  for (let round = 0; round < 8 * SCALE; round++) {
    const [patterns, given] = QUERIES[round % QUERIES.length]
    const options = start(given)
    let committed = new Map()
    for (let build = 0; build < 20; build++) {
      churn(options.cwd, below(8))
      // Old enough for their times to be trusted.
      if (oneIn(4)) await sleep(70)
      const now = fresh(patterns, options)
      const changes = await pick([readChanges, readChangesSync])(patterns, { ...options, snapshot: '.s/s' })
      assert.deepEqual(listsOf(changes), {
        added: [...now.keys()].filter((path) => !committed.has(path)),
        changed: [...now.keys()].filter(
          (path) => committed.has(path) && committed.get(path) !== now.get(path),
        ),
        removed: [...committed.keys()].filter((path) => !now.has(path)).sort(),
      })
      const all = Object.values(listsOf(changes)).flat()
      reported += all.length
      const isRead = !oneIn(4)
      if (isRead) for await (const file of changes.files()) assert.equal(file.value, now.get(file.path))
      if (oneIn(3)) churn(options.cwd, 3)
      if (oneIn(5)) continue
      const except = all.filter(() => oneIn(5))
      await changes[pick(['commit', 'commitSync'])]({ except })
      for (const path of except) {
        if (committed.has(path)) now.set(path, 'half built')
        else now.delete(path)
      }
      committed = now
    }
  }
  assert.ok(reported > 200)
})

for (const [name, more] of Object.entries({ events: {}, snapshot: { snapshot: '.s' }, polls: { poll: 5 } })) {
  test(`a watch ends up right after storms, with a slow consumer: ${name}`, async () => {
    const movesFolders = 'poll' in more || can('watchesMoved')
    let reports = 0
    for (let round = 0; round < 4 * SCALE; round++) {
      const [patterns, given] = QUERIES[round % QUERIES.length]
      const options = start(given)
      const built = new Map()
      // A file may turn into something else between its listing and its reading.
      const watch = watchGlob(patterns, { ...options, ...more, settle: pick([0, 5]), onError() {} })
      const building = (async () => {
        for await (const changes of watch) {
          reports++
          for (const path of changes.removed) built.delete(path)
          for await (const file of changes.files()) {
            built.set(file.path, file.value)
            if (oneIn(10)) await sleep(3)
          }
        }
      })()
      try {
        for (let storm = 0; storm < 8; storm++) {
          for (let gust = below(12); gust >= 0; gust--) {
            churn(options.cwd, below(10), { movesFolders })
            await sleep(below(4))
          }
          const expected = fresh(patterns, options)
          await eventually(() => assert.deepEqual(built, expected))
        }
      } finally {
        await watch.return()
        await building
      }
    }
    assert.ok(reports > 20)
  })
}
