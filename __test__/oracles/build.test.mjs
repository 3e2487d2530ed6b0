// After any edits, failures and kills, an incremental build equals a clean one in a fresh directory.

import assert from 'node:assert/strict'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import { test } from 'node:test'
import { isDeepStrictEqual } from 'node:util'
import { buildGlob, watchBuild } from '@org/glob-reader'
import { can } from '../support/abilities.mjs'
import { commandFor, timeLimit } from '../support/alone.mjs'
import { put } from '../support/churn.mjs'
import { below, oneIn, pick, SCALE, some } from '../support/random.mjs'
import { contentsOf, PATTERNS, siteOptions, WAYS } from '../support/site.mjs'
import { ROOT, tree } from '../support/tree.mjs'

const PAGES = ['a', 'b', 'c', 'd/e', 'd/f', 'g', 'h', 'i'].map((name) => `pages/${name}.md`)
const ASSETS = ['pages/run.sh', 'pages/d/logo.svg']
const PARTS = ['parts/one', 'parts/two', 'parts/deep/three']
const SHARED_SLUGS = ['x', 'x/index.html', 'x/y/z.html', 'index.html', 'tags/t0', 'run.sh', 'same.html']
let version = 0

function page(path) {
  const own = () => `${pick(['', 'blog/', 'blog/old/'])}${path.at(-4)}${below(2)}.html`
  const matter = {
    slugs: oneIn(4) ? [pick(SHARED_SLUGS), ...some(0, 1, own)] : some(1, 2, own),
    draft: oneIn(8),
    throws: oneIn(8) && pick(['early', 'late']),
    includes: some(0, 2, () => pick([...PARTS, 'parts'])),
    way: pick(WAYS),
    tag: `t${below(3)}`,
  }
  return `---\n${JSON.stringify(matter)}\n---\ntext ${below(3)}`
}

const remove = (path) => fs.rmSync(path, { recursive: true, force: true })
const EDITS = [
  (cwd, path = pick(PAGES)) => put(`${cwd}/${path}`, page(path)),
  (cwd, path = pick(PAGES)) => put(`${cwd}/${path}`, page(path)),
  (cwd, path = pick(PAGES)) => fs.existsSync(`${cwd}/${path}`) && fs.appendFileSync(`${cwd}/${path}`, '.'),
  (cwd, path = pick(PAGES)) => fs.existsSync(`${cwd}/${path}`) && fs.utimesSync(`${cwd}/${path}`, 1, 1),
  (cwd) => remove(`${cwd}/${pick([...PAGES, ...ASSETS, 'pages/d'])}`),
  (cwd, path = `${cwd}/${pick(ASSETS)}`) => (
    put(path, `asset ${below(2)}`),
    fs.chmodSync(path, pick([0o644, 0o755]))
  ),
  (cwd) => put(`${cwd}/${pick([...PARTS, 'parts/footer'])}`, oneIn(6) ? 'poison' : `part ${below(3)}`),
  (cwd) => remove(`${cwd}/${pick([...PARTS, 'parts/footer', 'parts/deep'])}`),
  (cwd) => oneIn(3) && put(`${cwd}/layouts/${pick(['page.html', '.hidden'])}`, `layout ${below(2)}`),
  (cwd) => oneIn(5) && remove(`${cwd}/layouts`),
]

const inputsOf = (cwd) =>
  Object.fromEntries(
    ['pages', 'parts', 'layouts'].flatMap((name) =>
      Object.entries(contentsOf(`${cwd}/${name}`)).map(([path, it]) => [`${name}/${path}`, it]),
    ),
  )
const outcomeOf = (cwd, { results, errors }) => ({
  outputs: contentsOf(`${cwd}/dist`),
  results: [...results],
  errors: errors.map(({ path, cause }) => `${path}: ${cause.code} ${cause.message}`),
})

async function cleanBuild(cwd) {
  const fresh = tree()
  for (const name of ['pages', 'parts', 'layouts'].filter((it) => fs.existsSync(`${cwd}/${it}`)))
    fs.cpSync(`${cwd}/${name}`, `${fresh}/${name}`, { recursive: true })
  return outcomeOf(fresh, await buildGlob(PATTERNS, siteOptions(fresh)))
}

/** Deletes outputs, and alters those that the next build makes again. Gives their paths. */
function damageOutputs(cwd, expected) {
  const paths = Object.keys(contentsOf(`${cwd}/dist`)).filter((path) => !path.endsWith('/'))
  if (oneIn(15)) return (remove(`${cwd}/dist`), paths)
  return paths.filter((path) => {
    if (!oneIn(12)) return false
    if (!(path in expected.outputs) || oneIn(2)) remove(`${cwd}/dist/${path}`)
    else if (can('modes') && oneIn(3))
      fs.chmodSync(`${cwd}/dist/${path}`, fs.statSync(`${cwd}/dist/${path}`).mode ^ 0o100)
    else fs.writeFileSync(`${cwd}/dist/${path}`, 'altered')
    return true
  })
}

/** It is killed at a step of its callbacks, or a moment after one, which may be in the middle of a write. */
async function killedBuild(cwd, jobs) {
  const body = async ({ buildGlob, site, cwd, jobs, steps, delay }) => {
    const { PATTERNS, siteOptions } = await import(site)
    const kill = () => process.kill(process.pid, 'SIGKILL')
    const step = () => {
      if (steps-- !== 0) return
      if (delay === 0) kill()
      setImmediate(() => {
        for (const end = performance.now() + delay; performance.now() < end;);
        kill()
      })
    }
    await buildGlob(PATTERNS, { ...siteOptions(cwd, step), jobs })
  }
  const site = new URL('../support/site.mjs', import.meta.url).href
  const [program, ...args] = commandFor(body, {
    site,
    cwd,
    jobs,
    steps: below(pick([2, 12])),
    delay: pick([0, 0.02, 0.1, 0.3]),
  })
  const [status] = await once(
    spawn(program, args, { cwd: ROOT, stdio: ['ignore', 'ignore', 'inherit'] }),
    'exit',
  )
  return status !== 0
}

/** The sources that a build may call `build` for. */
function sourcesWithReason(before, now, failed, damaged) {
  const changed = Object.keys({ ...before, ...now }).filter((path) => before[path] !== now[path])
  const sources = Object.keys(now).filter((path) => path.startsWith('pages/') && !path.endsWith('/'))
  if (changed.some((path) => path.startsWith('layouts/'))) return sources
  const matterOf = (path) =>
    path.endsWith('.md') ? JSON.parse(now[path].split('\n')[1]) : { slugs: [path.slice(6)], includes: [] }
  const namesIn = (inputs) =>
    [
      ...new Set(
        Object.keys(inputs)
          .filter((it) => it.startsWith('parts/'))
          .map((it) => it.split('/')[1]),
      ),
    ].join()
  const due = sources.filter((path) => {
    const { slugs, includes } = matterOf(path)
    const hasChanged = (name) =>
      name === 'parts' ? namesIn(before) !== namesIn(now) : changed.includes(name)
    return (
      changed.includes(path) ||
      failed.includes(path) ||
      includes.some(hasChanged) ||
      slugs.some((slug) => damaged.includes(slug))
    )
  })
  // What another call has overwritten is restored.
  const collide = (a, b) => `${a}/`.startsWith(`${b}/`) || `${b}/`.startsWith(`${a}/`)
  const contested = due.flatMap((path) => matterOf(path).slugs)
  return sources.filter(
    (path) =>
      due.includes(path) || matterOf(path).slugs.some((slug) => contested.some((it) => collide(it, slug))),
  )
}

function assertChangesListed({ written, removed }, before, after) {
  const files = (contents) => Object.keys(contents).filter((path) => !path.endsWith('/'))
  const inDist = (paths) => paths.map((path) => `dist/${path}`).sort()
  assert.deepEqual(written, inDist(files(after).filter((path) => after[path] !== before[path])))
  assert.deepEqual(removed, inDist(files(before).filter((path) => !(path in after))))
}

function startSite() {
  const cwd = tree(['pages/', 'parts/', 'layouts/page.html'])
  for (const path of PAGES) EDITS[0](cwd, path)
  return cwd
}

for (const jobs of [1, 4]) {
  test(`an incremental build equals a clean one, with ${jobs} jobs`, async () => {
    const counts = { kills: 0, duplicates: 0, spared: 0 }
    for (let site = 0; site < 3 * SCALE; site++) {
      const cwd = startSite()
      let [before, failed] = [{}, []]
      for (let round = 0; round < 30; round++) {
        const edit = () => some(0, 3, () => pick(EDITS)(cwd))
        edit()
        const isInterrupted = oneIn(6)
        if (isInterrupted) {
          if (oneIn(2)) put(`${cwd}/layouts/page.html`, `layout ${++version}`)
          counts.kills += await killedBuild(cwd, jobs)
          edit()
        }
        const [now, expected] = [inputsOf(cwd), await cleanBuild(cwd)]
        // Until the next build, an output that a killed library has left open counts as the build's, altered or not.
        const damaged = isInterrupted ? [] : damageOutputs(cwd, expected)
        const old = contentsOf(`${cwd}/dist`)
        const build = await buildGlob(PATTERNS, { ...siteOptions(cwd), jobs })
        assert.deepEqual(outcomeOf(cwd, build), expected)
        assert.notEqual(build.reset, 'damaged')
        if (!isInterrupted) {
          assertChangesListed(build, old, expected.outputs)
          const allowed = sourcesWithReason(before, now, failed, damaged)
          assert.deepEqual(
            build.built.filter((path) => !allowed.includes(path)),
            [],
          )
          counts.spared += build.results.size > build.built.length
        }
        counts.duplicates += build.errors.some(({ cause }) => cause.code === 'ERR_DUPLICATE_OUTPUT')
        ;[before, failed] = [now, build.errors.map(({ path }) => path)]
      }
    }
    assert.ok(
      Object.values(counts).every((count) => count > 2),
      JSON.stringify(counts),
    )
  })
}

for (const more of [{ jobs: 1 }, { jobs: 4, snapshot: undefined }, { jobs: 1, poll: 10 }]) {
  test(`each build of a watch equals a clean one: ${JSON.stringify(more)}`, async (context) => {
    const cwd = startSite()

    const watch = watchBuild(PATTERNS, { ...siteOptions(cwd), ...more, settle: 5 })
    context.after(() => watch.return())
    let [before, failed] = [{}, []]
    for (let round = 0; round < 25 * SCALE; round++) {
      some(0, 3, () => pick(EDITS)(cwd))
      put(`${cwd}/pages/clock.txt`, `${++version}`)
      const [now, expected] = [inputsOf(cwd), await cleanBuild(cwd)]
      const allowed = sourcesWithReason(before, now, failed, damageOutputs(cwd, expected))
      // A system may deliver the events of one round in two parts.
      for (let outcome; !isDeepStrictEqual(outcome, expected);) {
        const timer = setTimeout(() => watch.return(), timeLimit(15))
        const { value, done } = await watch.next().finally(() => clearTimeout(timer))
        if (done) assert.deepEqual(outcome, expected)
        outcome = outcomeOf(cwd, value)
        if (process.platform === 'linux')
          assert.deepEqual(
            value.built.filter((path) => !allowed.includes(path)),
            [],
          )
        failed = value.errors.map(({ path }) => path)
      }
      before = now
    }
  })
}
