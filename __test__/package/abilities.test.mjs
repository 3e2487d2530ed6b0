// A broken probe would skip its tests everywhere, and nobody would see a failure.

import assert from 'node:assert/strict'
import fs from 'node:fs'
import { test } from 'node:test'
import { can, needs } from '../support/abilities.mjs'
import { onLinux, ROOT } from '../support/tree.mjs'

test('the probes find what every Linux has, and what the tests ask to be installed', onLinux, () => {
  const disk = ['links', 'junctions', 'hardLinks', 'modes', 'mindsCase', 'anyNames', 'rawNames', 'pipes']
  assert.deepEqual(needs(...disk, 'proc', 'git', 'bash', 'ulimit'), { skip: false })
  assert.match(needs('foldsCase').skip, /^needs a disk/)
})

test('the probes find the tools whose binaries npm has installed', () => {
  const platform = `${process.platform}-${process.arch}`
  const packages = { tsc: `@typescript/typescript-${platform}`, esbuild: `@esbuild/${platform}` }
  for (const [tool, name] of Object.entries(packages))
    assert.equal(can(tool), fs.existsSync(`${ROOT}node_modules/${name}`), tool)
})
