// `trackCode` and `needsRestart`, in real processes.

import assert from 'node:assert/strict'
import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import { createInterface } from 'node:readline'
import { test } from 'node:test'
import { needs } from '../support/abilities.mjs'
import { timeLimit } from '../support/alone.mjs'
import { put } from '../support/churn.mjs'
import { project } from '../support/project.mjs'
import { onUnix, tree } from '../support/tree.mjs'

const HELPER = { 'helper.mjs': "export default 'one'" }

/** A site whose result is `expression`. The script prints a line for each build. */
function site(files, imports, expression, options = 'trackCode: true') {
  const script = `
    import fs from 'node:fs'
    import { buildGlob, watchBuild } from '@org/glob-reader'
    ${imports}
    const warnings = []
    process.removeAllListeners('warning').on('warning', (it) => it.code?.startsWith('GLOB_') && warnings.push(it.message))
    const options = { outDir: 'dist', snapshot: '.cache/s', build: async (file) => ${expression}, ${options} }
    for await (const build of process.env.WATCH ? watchBuild('src/*', options) : [await buildGlob('src/*', options)]) {
      await new Promise(setImmediate)
      const calls = [...new Set(build.calls.map(({ reason, changed }) => [reason, changed].join(' ').trim()))].join()
      console.log(JSON.stringify([[...build.results.values()].join(), calls, build.needsRestart, ...warnings.splice(0)]))
    }`
  return project({ 'src/a': '', 'src/b': '', 'build.mjs': script, ...files })
}

function run(cwd, flags = [], env = {}, script = 'build.mjs') {
  const options = { cwd, encoding: 'utf8', env: { ...process.env, ...env }, timeout: timeLimit(60) }
  const { stdout, stderr, status } = spawnSync(process.execPath, [...flags, script], options)
  assert.equal(status, 0, stderr)
  return JSON.parse(stdout)
}

/** Gives a function that gives the next line, and one that kills the process. */
function start(context, cwd, flags = [], env = { WATCH: '1' }) {
  const child = spawn(process.execPath, [...flags, 'build.mjs'], {
    cwd,
    env: { ...process.env, ...env },
    timeout: timeLimit(60),
  })
  const [lines, exited] = [createInterface(child.stdout)[Symbol.asyncIterator](), once(child, 'exit')]
  const kill = () => (child.kill(), exited)
  context.after(kill)
  async function next() {
    const { value } = await lines.next()
    return value.startsWith('[') ? JSON.parse(value) : next()
  }
  return [next, kill]
}

const edit = (path, to = 'two') => put(path, fs.readFileSync(path, 'utf8').replace(/one|two/, to))

const TYPED = { 'helper.mts': "export default 'one' as string" }
for (const [name, files, imports, expression = 'value', flags = [], options = {}] of [
  [
    'an ES module at any depth',
    { ...HELPER, 'a.mjs': "export { default } from './helper.mjs?query'" },
    "import value from './a.mjs'",
  ],
  [
    'CommonJS',
    { 'b.cjs': "module.exports = 'one'", 'a.cjs': "module.exports = require('./b.cjs')" },
    "import value from './a.cjs'",
  ],
  ['imported JSON', { 'a.json': '"one"' }, "import value from './a.json' with { type: 'json' }"],
  ['a package', { 'node_modules/p/index.js': "module.exports = 'one'" }, "import value from 'p'"],
  ['an import inside a callback', HELPER, '', "(await import('./helper.mjs')).default"],
  [
    'a module with a sourceURL',
    { 'a.mjs': "export default 'one'\n//# sourceURL=other" },
    "import value from './a.mjs'",
  ],
  [
    'TypeScript through tsx',
    TYPED,
    "import value from './helper.mts'",
    'value',
    ['--import', import.meta.resolve('tsx')],
    needs('esbuild'),
  ],
  [
    "TypeScript through Node's type stripping",
    TYPED,
    "import value from './helper.mts'",
    'value',
    [],
    { skip: !process.features.typescript && 'needs type stripping' },
  ],
])
  test(`trackCode follows ${name}`, options, () => {
    const [cwd, [path]] = [site(files, imports, expression), Object.keys(files)]
    assert.deepEqual(run(cwd, flags), ['one,one', 'new', false])
    assert.deepEqual(run(cwd, flags), ['one,one', '', false])
    edit(`${cwd}/${path}`)
    assert.deepEqual(run(cwd, flags), ['two,two', `code ${path}`, false])
    assert.deepEqual(run(cwd, flags), ['two,two', '', false])
  })

test('what a File loads is a source, and what that imports is code', () => {
  const page = "export { default } from '../helper.mjs'"
  const cwd = site(
    { ...HELPER, 'src/c.mjs': page },
    '',
    'file.extname ? (await file.load()).default : undefined',
  )
  run(cwd)
  put(`${cwd}/src/c.mjs`, `${page}\n`)
  assert.deepEqual(run(cwd), ['one', 'source', false])
  edit(`${cwd}/helper.mjs`)
  assert.deepEqual(run(cwd), ['two', 'code helper.mjs', false])
})

for (const [options, meanwhile, afterwards] of [
  ['trackCode: true', '', 'code helper.mjs'],
  ["dependencies: '*.mjs'", 'dependency helper.mjs', 'code helper.mjs'],
]) {
  test(`a module that is edited under a watch needs a restart, with ${options}`, async (context) => {
    const cwd = site(HELPER, "import value from './helper.mjs'", 'value', options)
    const [next, kill] = start(context, cwd)
    await next()
    edit(`${cwd}/helper.mjs`)
    const [results, calls, needsRestart, warning] = await next()
    assert.deepEqual([results, calls, needsRestart], ['one,one', meanwhile, true])
    assert.match(warning, /'helper\.mjs' has changed.*restart/)
    put(`${cwd}/src/a`, 'edited')
    assert.deepEqual(await next(), ['one,one', 'source', true])
    await kill()
    assert.deepEqual(run(cwd), ['two,two', afterwards, false])
    assert.deepEqual(run(cwd), ['two,two', '', false])
  })

  test(`a module that is saved just after it was loaded does not pass for new, with ${options}`, () => {
    const imports = `import value from './helper.mjs'; fs.writeFileSync('helper.mjs', "export default 'two'")`
    const cwd = site(HELPER, imports, 'value', options)
    assert.deepEqual(run(cwd).slice(0, 3), ['one,one', 'new', true])
    // From here on, the script writes the module as it was recorded.
    assert.deepEqual(run(cwd), ['two,two', 'code helper.mjs', false])
    assert.deepEqual(run(cwd), ['two,two', '', false])
  })
}

test('a script may write a data file and build from it, and the inspector is loaded only for that', () => {
  const imports = `if (process.env.DATA) fs.writeFileSync('data', process.env.DATA)
    const isLoaded = () => process.moduleLoadList.includes('NativeModule inspector')`
  const cwd = site(
    { data: 'one' },
    imports,
    "`${fs.readFileSync('data')} ${isLoaded()}`",
    "dependencies: 'data'",
  )
  assert.deepEqual(run(cwd), ['one false,one false', 'new', false])
  assert.deepEqual(run(cwd, [], { DATA: 'two' }), ['two true,two true', 'dependency data', false])
  assert.deepEqual(run(cwd), ['two true,two true', '', false])
})

const onWatchMode = { skip: onUnix.skip || needs('restarts').skip }
test('under node --watch, each edit of a module is built', onWatchMode, async (context) => {
  const cwd = site(HELPER, "import value from './helper.mjs'", 'value')
  const [next] = start(context, cwd, ['--watch'], {})
  await next()
  // Node starts to watch a module some time after it was loaded.
  const timer = setInterval(() => edit(`${cwd}/helper.mjs`), timeLimit(2))
  assert.deepEqual(await next().finally(() => clearInterval(timer)), ['two,two', 'code helper.mjs', false])
})

test('a checkout that is moved or restored stays incremental', needs('links'), () => {
  const [cwd, elsewhere] = [site(HELPER, "import value from './helper.mjs'", 'value'), tree(['deep/er/'])]
  run(cwd)
  fs.renameSync(cwd, `${elsewhere}/deep/er/moved`)
  assert.deepEqual(run(`${elsewhere}/deep/er/moved`), ['one,one', '', false])
  fs.cpSync(`${elsewhere}/deep/er/moved`, `${elsewhere}/restored`, { recursive: true })
  assert.deepEqual(run(`${elsewhere}/restored`), ['one,one', '', false])
})

test('it works in a worker, and disturbs neither a debugger nor coverage', () => {
  const imports = `import value from './helper.mjs'
    import { Session } from 'node:inspector'
    const session = new Session()
    session.connect()
    session.post('Debugger.enable')
    let pauses = 0
    session.on('Debugger.paused', () => (pauses++, session.post('Debugger.resume')))
    const pause = () => { debugger; return pauses }`
  const files = { ...HELPER, 'worker.cjs': "new (require('node:worker_threads').Worker)('./build.mjs')" }
  const cwd = site(files, imports, 'value + pause()')
  const env = { NODE_V8_COVERAGE: tree() }
  assert.deepEqual(run(cwd, ['--inspect=127.0.0.1:0'], env), ['one1,one2', 'new', false])
  const scripts = fs
    .readdirSync(env.NODE_V8_COVERAGE)
    .flatMap((name) => JSON.parse(fs.readFileSync(`${env.NODE_V8_COVERAGE}/${name}`)).result)
  const { functions } = scripts.find(({ url }) => url.endsWith('/build.mjs'))
  assert.equal(functions.find((it) => it.functionName === 'pause').ranges[0].count, 2)
  edit(`${cwd}/helper.mjs`)
  assert.deepEqual(run(cwd, [], {}, 'worker.cjs'), ['two1,two2', 'code helper.mjs', false])
})

test('under the permission model it warns', needs('allowsAddons'), () => {
  const flag = process.allowedNodeEnvironmentFlags.has('--permission')
    ? '--permission'
    : '--experimental-permission'
  const cwd = site(HELPER, "import value from './helper.mjs'", 'value')
  const [results, , , warning] = run(cwd, [flag, '--allow-addons', '--allow-fs-read=*', '--allow-fs-write=*'])
  assert.equal(results, 'one,one')
  assert.match(warning, /`trackCode` cannot list the modules.*`dependencies`/)
})

test('a loaded module of dependencies that is deleted under a watch needs a restart', async (context) => {
  const imports =
    "const value = fs.existsSync('helper.mjs') ? (await import('./helper.mjs')).default : 'none'"
  const cwd = site(HELPER, imports, 'value', "dependencies: '*.mjs'")
  const [next, kill] = start(context, cwd)
  await next()
  fs.rmSync(`${cwd}/helper.mjs`)
  assert.deepEqual((await next()).slice(0, 3), ['one,one', 'dependency helper.mjs', true])
  await kill()
  assert.deepEqual(run(cwd), ['none,none', 'code helper.mjs', false])
})

test('an edit that is undone while start fails needs a restart', async (context) => {
  const options = "trackCode: true, start: () => fs.readFileSync('src/b')"
  const cwd = site(HELPER, "import value from './helper.mjs'", 'value', options)
  run(cwd)
  edit(`${cwd}/helper.mjs`)
  fs.rmSync(`${cwd}/src/b`)
  const [next, kill] = start(context, cwd)
  await next()
  edit(`${cwd}/helper.mjs`, 'one')
  put(`${cwd}/src/b`, 'back')
  let line = await next()
  while (line[0] !== 'one,two') line = await next()
  assert.equal(line[2], true)
  await kill()
  assert.deepEqual(run(cwd), ['one,one', 'code helper.mjs', false])
})

test('an uncaught failure prints its message, and no screen of code', () => {
  const cwd = site({}, '', 'JSON.parse(file.path)')
  const { stderr } = spawnSync(process.execPath, ['build.mjs'], { cwd, encoding: 'utf8' })
  assert.ok(
    stderr.indexOf("Could not build 'src/a'") < 1000 && stderr.includes('src/a'),
    stderr.slice(0, 200),
  )
})
