import assert from 'node:assert/strict'
import fs from 'node:fs'
import { test } from 'node:test'
import { readGlobSync } from '@org/glob-reader'
import { Disk, ModelFile } from '../support/disk-model.mjs'
import { below, oneIn, pick, SCALE, some } from '../support/random.mjs'
import { onUnix, tree } from '../support/tree.mjs'

const FOUND = ['a', 'b', 'd/a', 'to-a', 'd/to-b', 'twin', 'alias/a']
const PATHS = [...FOUND, 'c', 'd/../a', 'alias/c', 'd/c', 'new/a', 'to-nothing']

/** A large value makes a write slow enough to be overtaken. */
const text = (count) => `<${count}${oneIn(8) ? '.'.repeat(200_000) : ''}>`
const ARGUMENTS = {
  read: () => undefined,
  write: () => ({
    checkSource: oneIn(3),
    hardLinks: oneIn(4) ? 'break' : 'keep',
    atomic: !oneIn(4),
    ifChanged: oneIn(4),
  }),
  append: () => text(below(100)),
  move: () => ({ overwrite: oneIn(2) }),
  remove: () => ({ force: oneIn(2) }),
}

async function settled(call) {
  try {
    return (await call()) ?? 'done'
  } catch (error) {
    return error.code ?? error
  }
}

test('overlapping operations end as they would one at a time', onUnix, async () => {
  const seen = new Set()
  for (let round = 0; round < 150 * SCALE; round++) {
    const cwd = tree(['a', 'b', 'd/a', 'to-a -> a', 'd/to-b -> b', 'd/b', 'to-nothing -> c', 'alias -> d'])
    fs.linkSync(`${cwd}/b`, `${cwd}/twin`)
    const disk = Disk.read(cwd)
    const pairs = some(3, 5, () => {
      const [path, read] = [pick(FOUND), !oneIn(3)]
      const [file] = readGlobSync(path, { cwd, read, encoding: 'utf8' })
      return { file, model: new ModelFile(disk, path, read) }
    })
    const [log, actual, expected] = [pairs.map(({ file }) => `${file.path} ${file.value}`), [], []]
    for (let count = 0; count < 25; count++) {
      const pair = pick(pairs)
      const { file, model } = pair
      const name = pick(['write', 'write', 'write', 'move', 'move', 'append', 'remove', 'read'])
      // `value` is taken at the call, so a read has to be over first.
      if (name === 'write') await pair.reading
      if (oneIn(2)) file.path = model.path = pick(PATHS)
      if (name === 'write' && oneIn(2)) file.value = model.value = text(count)
      const [method, argument] = [oneIn(4) ? `${name}Sync` : name, ARGUMENTS[name]()]
      log.push(`${pairs.indexOf(pair)}: ${method} ${file.path} ${JSON.stringify(argument)?.slice(0, 80)}`)
      expected.push(settled(() => model[name](argument)))
      actual.push(settled(() => file[method](argument)))
      if (name === 'read') pair.reading = actual.at(-1)
      if (oneIn(10)) await actual.at(-1)
    }
    const brief = (lines) => lines.map((line) => String(line).replace(/\.{9,}/g, '…'))
    const results = brief(await Promise.all(actual))
    const outcome = { results, disk: brief(Disk.read(cwd).describe()) }
    const model = { results: brief(await Promise.all(expected)), disk: brief(disk.describe()) }
    assert.deepEqual(
      outcome,
      model,
      [...log.map((line) => line.slice(0, 130)), JSON.stringify(outcome), JSON.stringify(model)].join('\n'),
    )
    for (const result of results) seen.add(result)
  }
  for (const result of ['done', 'EEXIST', 'ENOENT', 'ERR_SOURCE_CHANGED']) assert.ok(seen.has(result), result)
})
