// The check that keeps a release from needing a new glibc.

import assert from 'node:assert/strict'
import { execFileSync, spawnSync } from 'node:child_process'
import { test } from 'node:test'
import { withPreload } from '../support/preload.mjs'
import { ROOT, tree } from '../support/tree.mjs'

/** Checks a library that calls these functions. */
function check(names) {
  const calls = names.map((name) => `void ${name}(void); void call_${name}(void) { ${name}(); }`)
  const cwd = tree({ 'a.c': calls.join('\n') })
  execFileSync('cc', ['-shared', '-fPIC', '-fno-builtin', '-o', 'a.node', 'a.c'], { cwd })
  return spawnSync(process.execPath, [`${ROOT}scripts/release/glibc.mjs`, 'a.node'], {
    cwd,
    encoding: 'utf8',
  })
}

test('a binary may need glibc 2.28 and Node, and nothing later or unknown', withPreload, () => {
  const passed = check(['getpid', 'statx', 'napi_get_global'])
  assert.equal(passed.status, 0, passed.stderr)
  const { status, stderr } = check(['getpid', 'gettid', 'from_the_future'])
  assert.equal(status, 1)
  assert.match(stderr, /^GLIBC_2\.30: gettid$/m)
  assert.match(stderr, /^from_the_future, which the linker did not find$/m)
})
