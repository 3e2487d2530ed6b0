import assert from 'node:assert/strict'
import fs from 'node:fs'
import { test } from 'node:test'
import { setTimeout as sleep } from 'node:timers/promises'
import { readChangesSync, watchGlob } from '@org/glob-reader'
import { needs } from '../support/abilities.mjs'
import { timeLimit } from '../support/alone.mjs'
import { lists, listsOf, put } from '../support/churn.mjs'
import { makeRepository, tree } from '../support/tree.mjs'

function startWatch(context, patterns, options) {
  const signal = AbortSignal.timeout(timeLimit(20))
  const watch = watchGlob(patterns, { encoding: 'utf8', settle: 50, signal, ...options })
  context.after(() => watch.return())
  return watch
}

/** Takes reports until they have listed `count` paths of a kind, however the system groups its events. */
async function collect(watch, kind, count) {
  const paths = []
  while (paths.length < count) paths.push(...(await watch.next()).value[kind])
  return paths.sort()
}

/** Gives a function that asserts what the next report holds, and returns it. */
function watching(context, patterns, options) {
  const watch = startWatch(context, patterns, options)
  return async (expected) => {
    const { value } = await watch.next()
    assert.deepEqual(listsOf(value), lists(expected))
    return value
  }
}

test('what happens during the body is merged into the next report', async (context) => {
  const cwd = tree(['a.md', 'b.md'])
  const next = watching(context, '*.md', { cwd })
  assert.equal((await next({ added: ['a.md', 'b.md'] })).reset, 'first')
  // Events arrive late on macOS. The body lasts until a second watch has had them, and has settled.
  const witness = startWatch(context, '*.md', { cwd })
  await witness.next()
  for (const name of ['a.md', 'c.md', 'brief.md', 'other.txt']) put(`${cwd}/${name}`, 'new')
  await collect(witness, 'added', 2)
  for (const name of ['b.md', 'brief.md']) fs.rmSync(`${cwd}/${name}`)
  await collect(witness, 'removed', 2)
  assert.equal((await next({ added: ['c.md'], changed: ['a.md'], removed: ['b.md'] })).reset, undefined)
})

test('a base may be missing, removed and made again', needs('removesWatched'), async (context) => {
  const cwd = tree()
  const next = watching(context, 'site/src/**/*.md', { cwd })
  await next({})
  for (const gone of ['site/src', 'site']) {
    put(`${cwd}/site/src/sub/a.md`, 'a')
    await next({ added: ['site/src/sub/a.md'] })
    put(`${cwd}/site/src/sub/a.md`, 'b')
    await next({ changed: ['site/src/sub/a.md'] })
    fs.rmSync(`${cwd}/${gone}`, { recursive: true })
    await next({ removed: ['site/src/sub/a.md'] })
  }
})

test('ignore files count as they change, above cwd too', async (context) => {
  const root = tree(['app/a.md', 'app/sub/b.md'])
  makeRepository(root)
  const next = watching(context, '**/*.md', { cwd: `${root}/app`, gitignore: true })
  await next({ added: ['a.md', 'sub/b.md'] })
  for (const rules of ['.gitignore', '.git/info/exclude', 'app/.gitignore']) {
    put(`${root}/${rules}`, 'sub/')
    await next({ removed: ['sub/b.md'] })
    fs.rmSync(`${root}/${rules}`)
    await next({ added: ['sub/b.md'] })
  }
})

test('symlinks are followed to targets that change or lie outside', needs('links'), async (context) => {
  const root = tree(['one/a.md', 'two/b.md', 'file', 'now -> one', 'in/dir -> ../now', 'in/f.md -> ../file'])
  const next = watching(context, '**/*.md', { cwd: `${root}/in` })
  await next({ added: ['dir/a.md', 'f.md'] })
  for (const path of ['one/a.md', 'file']) put(`${root}/${path}`, 'new')
  await next({ changed: ['dir/a.md', 'f.md'] })
  for (const path of ['now', 'file']) fs.unlinkSync(`${root}/${path}`)
  fs.symlinkSync('two', `${root}/now`, 'dir')
  await next({ added: ['dir/b.md'], removed: ['dir/a.md', 'f.md'] })
  for (const path of ['two/b.md', 'file']) put(`${root}/${path}`, 'new')
  await next({ added: ['f.md'], changed: ['dir/b.md'] })
})

test('an edit shows under each hard link in the tree', needs('hardLinks'), async (context) => {
  const cwd = tree(['a/x.md', 'b/'])
  fs.linkSync(`${cwd}/a/x.md`, `${cwd}/b/x.md`)
  const watch = startWatch(context, '**/*.md', { cwd })
  assert.deepEqual(listsOf((await watch.next()).value), lists({ added: ['a/x.md', 'b/x.md'] }))
  put(`${cwd}/a/x.md`, 'new')
  // Linux tells of one name, and the other follows in a second report. macOS may tell of both at once.
  assert.deepEqual(await collect(watch, 'changed', 2), ['a/x.md', 'b/x.md'])
})

test('its own writes and its exceptions cause no report', async (context) => {
  const cwd = tree(['a.md', 'bad.md'])
  const next = watching(context, '*.md', { cwd })
  const first = await next({ added: ['a.md', 'bad.md'] })
  const [file] = await first.files().toArray()
  await Object.assign(file, { value: 'formatted' }).write()
  await first.commit({ except: ['bad.md'] })
  const second = next({ added: ['bad.md', 'c.md'] })
  await sleep(200)
  put(`${cwd}/c.md`, '')
  await second
  put(`${cwd}/a.md`, 'a.md')
  await next({ changed: ['a.md'] })
})

test('what decides the meaning of a pattern is watched too', async (context) => {
  const cwd = tree(['src/m.json', 'a.md'])
  const next = watching(context, ['src/m', 'way/../*.md'], { cwd, resolve: true })
  await next({ added: ['src/m.json'] })
  put(`${cwd}/src/m.js`, '')
  await next({ added: ['src/m.js'], removed: ['src/m.json'] })
  fs.mkdirSync(`${cwd}/way`)
  await next({ added: ['way/../a.md'] })
})

test('a file that was added but not committed is still reported as removed', async (context) => {
  for (const except of [['a.md'], ['mistyped']]) {
    const cwd = tree(['a.md'])
    const next = watching(context, '*.md', { cwd })
    await (await next({ added: ['a.md'] })).commit({ except }).catch(() => {})
    fs.renameSync(`${cwd}/a.md`, `${cwd}/b.md`)
    await next({ added: ['b.md'], removed: ['a.md'] })
    put(`${cwd}/b.md`, 'edited')
    await next({ changed: ['b.md'] })
  }
})

test('if the snapshot is cleaned away during a watch, the next run builds everything', async (context) => {
  const options = { cwd: tree(['a.md', 'b.md']), snapshot: 'dist/s' }
  const next = watching(context, '*.md', options)
  await (await next({ added: ['a.md', 'b.md'] })).commit()
  fs.rmSync(`${options.cwd}/dist`, { recursive: true })
  put(`${options.cwd}/a.md`, 'edited')
  await (await next({ changed: ['a.md'] })).commit()
  assert.deepEqual(readChangesSync('*.md', options).changed, ['a.md', 'b.md'])
})

test('asking for the next report commits, and leaving does not', async () => {
  const options = { cwd: tree(['a.md']), snapshot: 's' }
  for await (const changes of watchGlob('*.md', options)) {
    if (changes.added[0] === 'b.md') break
    put(`${options.cwd}/b.md`, '')
  }
  assert.deepEqual(readChangesSync('*.md', options).added, ['b.md'])
})

test('endless activity does not hold a report back for ever', async (context) => {
  const cwd = tree()
  const next = watching(context, '*.md', { cwd, settle: 500 })
  await next({})
  const timer = setInterval(() => put(`${cwd}/a.md`, String(Date.now())), 5)
  await next({ added: ['a.md'] }).finally(() => clearInterval(timer))
})

test('return() and a signal end a watch that waits, or is at its first scan', async () => {
  const cwd = tree(['a.md'])
  for (const isWaiting of [false, true]) {
    const controller = new AbortController()
    const [returned, aborted] = [{}, { signal: controller.signal }].map((it) =>
      watchGlob('*', { cwd, ...it }),
    )
    if (isWaiting) await Promise.all([returned.next(), aborted.next()])
    const [done, rejected] = [returned.next(), assert.rejects(aborted.next(), /enough/)]
    if (isWaiting) await sleep(30)
    controller.abort(new Error('enough'))
    await Promise.all([returned.return(), rejected])
    assert.equal((await done).done, true)
  }
})

test('`git init` in an ignored base is seen', async (context) => {
  const cwd = tree(['vendor/site/a.md', ['.gitignore', 'vendor']])
  makeRepository(cwd)
  const next = watching(context, 'vendor/site/*.md', { cwd, gitignore: true })
  await next({})
  makeRepository(`${cwd}/vendor/site`)
  await next({ added: ['vendor/site/a.md'] })
  fs.rmSync(`${cwd}/vendor/site/.git`, { recursive: true })
  await next({ removed: ['vendor/site/a.md'] })
})

for (const patterns of ['src/*.md', 'src/**/*.md', ['src/*', '!**/*.log']]) {
  test(`a name that cannot matter starts no timer: ${patterns}`, async (context) => {
    // On a busy machine the pause in the upload can outlast `settle`, and that attempt shows nothing.
    for (;;) {
      const cwd = tree(['src/'])
      const watch = startWatch(context, patterns, { cwd, settle: 1000 })
      await watch.next()
      const report = watch.next().then(({ value }) => value.files().toArray())
      put(`${cwd}/src/debug.log`, '')
      await sleep(800)
      const start = performance.now()
      put(`${cwd}/src/upload.md`, 'half')
      await sleep(400)
      fs.appendFileSync(`${cwd}/src/upload.md`, ' and half')
      const pause = performance.now() - start
      const [file] = await report
      if (pause < 1000) return assert.equal(file.value, 'half and half')
      await watch.return()
    }
  })
}

test('a File of a report loads the content that was reported', async (context) => {
  const modules = {
    'a.json': (n) => `{ "n": ${n} }`,
    'b.cjs': (n) => `exports.n = ${n}`,
    'c.mjs': (n) => `export const n = ${n}`,
    'esm/d.js': (n) => `export const n = ${n}`,
  }
  const cwd = tree({ 'esm/package.json': '{ "type": "module" }' })
  const watch = startWatch(context, Object.keys(modules), { cwd })
  await watch.next()
  for (const n of [1, 2, 1]) {
    for (const [path, code] of Object.entries(modules)) {
      put(`${cwd}/${path}`, code(n))
      const [file] = await (await watch.next()).value.files().toArray()
      const imported = await file.import()
      assert.deepEqual([(await file.load()).n, (imported.default ?? imported).n], [n, n], path)
      if (process.features.require_module || !code(n).startsWith('export ')) assert.equal(file.require().n, n)
    }
  }
})

test('an edit through a hard link that is then removed is seen', needs('hardLinks'), async (context) => {
  const cwd = tree(['a/a.md', 'b/'])
  fs.linkSync(`${cwd}/a/a.md`, `${cwd}/b/b.md`)
  const watch = startWatch(context, '**/*.md', { cwd })
  await watch.next()
  fs.writeFileSync(`${cwd}/b/b.md`, 'edited')
  fs.unlinkSync(`${cwd}/b/b.md`)
  assert.deepEqual(await collect(watch, 'changed', 1), ['a/a.md'])
})

test('a base that appears in another case is found', needs('foldsCase'), async (context) => {
  const cwd = tree()
  const watch = startWatch(context, 'docs/**', { cwd })
  await watch.next()
  put(`${cwd}/Docs/a.md`, '')
  assert.deepEqual(await collect(watch, 'added', 1), ['docs/a.md'])
})
