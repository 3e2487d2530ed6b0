// After any edits, failures, kills and faults of the disk, a build gives what the model does, and makes exactly
// the model's calls for the model's reasons.

import assert from 'node:assert/strict'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import { test } from 'node:test'
import { isDeepStrictEqual } from 'node:util'
import { buildGlob, watchBuild } from '@org/glob-reader'
import { needs } from '../support/abilities.mjs'
import { commandFor } from '../support/alone.mjs'
import { put } from '../support/churn.mjs'
import { below, oneIn, pick, SCALE, some } from '../support/random.mjs'
import { ROOT, tree } from '../support/tree.mjs'
import { optionsFor, PATTERNS } from './linked-site.mjs'
import { Model } from './model.mjs'

const NAMES = ['a', 'b', 'c', 'd/e', 'd/f', 'g']
const PARTS = ['parts/one', 'parts/two', 'parts/title', 'parts/footer']
const SHARED = 'dist/images/shared'
const UMASK = 0o022
process.umask(UMASK)
// qemu serves /proc/self/auxv from a temporary file, and V8 for s390x reads an empty one for ever.
const SMALLEST_LIMIT = process.arch === 's390x' ? 1 : 0

function filesIn(cwd, isWanted) {
  const paths = fs.readdirSync(cwd, { recursive: true }).filter(isWanted).sort()
  const files = paths.map((path) => [path, fs.statSync(`${cwd}/${path}`)]).filter(([, it]) => it.isFile())
  const describe = ([path, { mode }]) => [
    path,
    { text: fs.readFileSync(`${cwd}/${path}`, 'utf8'), mode: mode & 0o777 },
  ]
  return Object.fromEntries(files.map(describe))
}
const inputsOf = (cwd) => filesIn(cwd, (path) => !/^(dist|\.cache)/.test(path))
const outputsOf = (cwd) => filesIn(cwd, (path) => path.startsWith('dist/'))

class Site {
  cwd = tree(['pages/', 'parts/', 'layout'])

  constructor(keepOnError) {
    this.keepOnError = keepOnError
    this.model = new Model(keepOnError, UMASK)
    for (const name of NAMES) this.editPage(name, Object.keys(this.#fields))
  }

  #fields = {
    title: () => (oneIn(10) ? pick(['poison', 'included']) : `title ${below(4)}`),
    tags: () => some(0, 2, () => `t${below(3)}`),
    links: () => some(0, 2, () => pick(NAMES)),
    includes: () => some(0, 1, () => pick(PARTS.slice(0, 2))),
    hasMenu: () => oneIn(3),
    // Which of two failed calls keeps a path is not promised.
    image: () => oneIn(3) && (oneIn(5) && !this.keepOnError ? 'other image' : 'image'),
    warns: () => oneIn(3) && pick(['summarize', 'build']),
    fails: () => oneIn(5) && pick(['summarize', 'early', 'late']),
    way: () => pick(['write', 'write', 'stream']),
    body: () => 'text '.repeat(pick([1, 2, 900])),
  }

  editPage(name, fields) {
    const path = `${this.cwd}/pages/${name}.json`
    const page = fs.existsSync(path) ? JSON.parse(fs.readFileSync(path)) : {}
    for (const field of page.body ? fields : Object.keys(this.#fields)) page[field] = this.#fields[field]()
    put(path, JSON.stringify(page))
  }

  edit() {
    const at = (path) => `${this.cwd}/${path}`
    const text = () => (oneIn(6) ? 'broken' : `text ${below(2)}`)
    const page = () =>
      this.editPage(pick(NAMES), [pick(Object.keys(this.#fields)), ...(oneIn(2) ? ['fails'] : [])])
    const mend = (path) =>
      fs.existsSync(at(path)) && `${fs.readFileSync(at(path))}` === 'broken' && put(at(path), 'text 0')
    for (const path of ['banner', 'site']) if (oneIn(2)) mend(path)
    const edits = [
      ...Array(6).fill(page),
      () =>
        fs.rmSync(at(pick([...NAMES.map((it) => `pages/${it}.json`), 'pages/asset', ...PARTS])), {
          force: true,
        }),
      () => (
        put(at('pages/asset'), `asset ${below(2)}`),
        fs.chmodSync(at('pages/asset'), pick([0o600, 0o644, 0o755]))
      ),
      () => put(at(pick(PARTS)), text()),
      () => oneIn(2) && put(at(pick(['site', 'site', 'banner', 'layout'])), text()),
      () => fs.utimesSync(at(pick(Object.keys(inputsOf(this.cwd)))), 1, 1),
    ]
    some(0, 3, () => pick(edits)())
  }

  damageOutputs() {
    for (const path of Object.keys(outputsOf(this.cwd))) if (oneIn(25)) fs.rmSync(`${this.cwd}/${path}`)
  }

  /** A build in another process, which is killed at some step, or cannot write more than a few kilobytes to a file. */
  async interruptedBuild(options) {
    const body = async ({ buildGlob, site, cwd, options, steps, delay }) => {
      const { optionsFor, PATTERNS } = await import(site)
      const kill = () => process.kill(process.pid, 'SIGKILL')
      const step = () => {
        if (steps-- !== 0) return
        // The calls that have ended are stored meanwhile, or some of them.
        for (const end = performance.now() + delay; performance.now() < end;);
        if (delay === 0.1) setImmediate(kill)
        else kill()
      }
      await buildGlob(PATTERNS, { ...optionsFor(cwd, step), ...options })
    }
    const path = `${this.cwd}/.cache/site`
    const snapshot = () => (fs.existsSync(path) ? fs.readFileSync(path) : Buffer.alloc(0))
    const before = snapshot()
    const isKilled = !oneIn(3)
    const site = new URL('linked-site.mjs', import.meta.url).href
    const steps = isKilled ? below(pick([5, 20, 50])) : -1
    const command = commandFor(body, { site, cwd: this.cwd, options, steps, delay: pick([0, 0.1, 25, 60]) })
    const limit = isKilled ? 'unlimited' : pick([SMALLEST_LIMIT, 1, 4, 6, 8])
    const stdio = ['ignore', 'ignore', 'inherit']
    await once(
      spawn('bash', ['-c', `ulimit -f ${limit}; exec "$@"`, 'bash', ...command], { cwd: ROOT, stdio }),
      'exit',
    )
    if (!isKilled) return 'full disk'
    // The header has the length of the file at the end of the last build.
    const after = snapshot()
    if (after.length > 0 && after.readBigUInt64LE(20) === BigInt(after.length) && !after.equals(before))
      return 'none'
    return 'kill'
  }
}

function outcomeOf(cwd, build, { results }) {
  const idOf = ({ path, message }) => path ?? /^Could not generate '(.*?)'/.exec(message)?.[1] ?? ''
  const errors = build.errors.map((it) => `${idOf(it)}: ${it.cause.code ?? it.cause.message}`)
  if (!results) return { outputs: outputsOf(cwd), errors }
  const messages = build.messages.map(({ file, reason }) => `${file}: ${reason}`)
  return { outputs: outputsOf(cwd), errors, results: [...build.results], messages }
}

/** Where calls write different bytes to the shared path, it may pass from one to another during the build. */
function assertCalls(actual, expected, isContested) {
  const isCompared = ({ reason, changed }) =>
    !(isContested && reason === 'output' && [changed].flat().includes(SHARED))
  ;[actual, expected] = [actual.filter(isCompared), expected.filter(isCompared)]
  const asExpected = ({ changed, ...call }, at) => ({
    ...call,
    changed: expected[at]?.changed?.includes(changed) ? expected[at].changed : changed,
  })
  assert.deepEqual(actual.map(asExpected), expected)
}

function assertChangesListed({ written, removed }, before, after, isExact) {
  const changed = Object.keys(after)
    .sort()
    .filter((path) => !isDeepStrictEqual(after[path], before[path]))
  const gone = Object.keys(before).filter((path) => !(path in after))
  if (isExact) return assert.deepEqual({ written, removed }, { written: changed, removed: gone })
  assert.deepEqual(
    [changed.filter((it) => !written.includes(it)), gone.filter((it) => !removed.includes(it))],
    [[], []],
  )
  assert.deepEqual([written.filter((it) => !(it in after)), removed.filter((it) => it in after)], [[], []])
}

const isContested = (...inputs) => JSON.stringify(inputs).includes('other image')

for (const options of [
  { jobs: 1 },
  { jobs: 4 },
  { jobs: 1, keepOnError: true },
  { jobs: 4, keepOnError: true },
])
  test(`a build agrees with the model: ${JSON.stringify(options)}`, needs('modes', 'ulimit'), async () => {
    const seen = new Set()
    for (let count = 0; count < 2 * SCALE; count++) {
      const site = new Site(options.keepOnError)
      const { cwd, model } = site
      for (let round = 0, earlier = {}; round < 50; round++) {
        site.edit()
        site.damageOutputs()
        const [inputs, before] = [inputsOf(cwd), outputsOf(cwd)]
        const { calls, ...expected } = await model.build(inputs, before)
        const interruption = oneIn(5) && expected.results && (await site.interruptedBuild(options))
        const build = await buildGlob(PATTERNS, { ...optionsFor(cwd), ...options })
        assert.deepEqual(outcomeOf(cwd, build, expected), expected)
        assert.notEqual(build.reset, 'damaged')
        if (interruption) {
          const isDue = (call) => calls.some(({ kind, id }) => kind === call.kind && id === call.id)
          // With a full disk, a failed page loses its outputs, and its result is missing for `finish`.
          if (interruption === 'kill' && !isContested(earlier, inputs))
            assert.deepEqual(
              build.calls.filter((it) => !isDue(it)),
              [],
            )
          if (interruption === 'kill' && build.calls.length < calls.length) seen.add('resumed')
        } else assertCalls(build.calls, calls, isContested(earlier, inputs))
        if (!interruption || interruption === 'kill')
          assertChangesListed(build, before, expected.outputs, !interruption)
        for (const { kind, reason } of build.calls) seen.add(kind).add(reason)
        seen.add(interruption)
        earlier = inputs
      }
    }
    const wanted = [
      'summarize',
      'generate',
      'finish',
      'source',
      'dependency',
      'lookup',
      'output',
      'failed',
      'kill',
      'full disk',
    ]
    assert.deepEqual(
      wanted.filter((it) => !seen.has(it)),
      [],
    )
  })

// It polls, so that each build sees all of a round's edits. The tests of events are in the oracles.
for (const options of [{ jobs: 1 }, { jobs: 4, keepOnError: true }])
  test(
    `each build of a watch agrees with the model: ${JSON.stringify(options)}`,
    needs('modes'),
    async (context) => {
      const site = new Site(options.keepOnError)
      const { cwd, model } = site
      const watch = watchBuild(PATTERNS, { ...optionsFor(cwd), ...options, poll: 1 })
      context.after(() => watch.return())
      for (let round = 0, earlier = {}; round < 80 * SCALE; round++) {
        site.edit()
        site.damageOutputs()
        put(`${cwd}/pages/clock`, `${round}`)
        const [inputs, before] = [inputsOf(cwd), outputsOf(cwd)]
        const { calls, ...expected } = await model.build(inputs, before)
        const { value: build } = await watch.next()
        assert.deepEqual(outcomeOf(cwd, build, expected), expected)
        assertCalls(build.calls, calls, isContested(earlier, inputs))
        assertChangesListed(build, before, expected.outputs, true)
        earlier = inputs
      }
    },
  )
