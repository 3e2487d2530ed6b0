// Type-checks and runs each sample of the manual. The language and flags of a code block say what it is:
//
//   js, ts      A sample, run in a new copy of FILES. A line `expression // => value` is an assertion.
//   text        All that the sample before it prints. Without one, a sample prints nothing. At a line
//               `# edit PATH` or `# delete PATH` the test does that, and it ends such a sample itself.
//   js setup    Goes before each later sample of the page that imports nothing.
//   js test     A sample for `node:test`, whose report is not compared.
//   file=PATH   A file that the page's later samples and commands find.
//   console     Commands after `$ `, and what they print. Those of a page run in order, in one directory.

import assert from 'node:assert/strict'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import { describe, test } from 'node:test'
import { needs } from '../support/abilities.mjs'
import { timeLimit } from '../support/alone.mjs'
import { put } from '../support/churn.mjs'
import { pages } from '../support/manual.mjs'
import { assertCompiles, project } from '../support/project.mjs'

/** The README shows these. */
const FILES = {
  '.gitignore': 'dist/\n',
  'src/index.md': '---\ntitle: Home\n---\n# Home\n',
  'src/blog/first.md': '---\ntitle: First\ntags: [news] # shown in the index\n---\nHello\n',
  'src/.drafts/next.md': 'Soon\n',
  'src/logo.png': Buffer.of(0x89, 0x50, 0x4e, 0x47),
}

const ACTION = /^# (edit|delete) (.+)\n/gm
const ACTIONS = { edit: (path) => fs.appendFileSync(path, 'More\n'), delete: fs.rmSync }

const [samples, scripts, modules, sessions] = [[], {}, {}, []]
for (const { name, blocks } of pages) {
  let [files, setup] = [FILES, '']
  for (const [at, { language, flags, code, line }] of blocks.entries()) {
    const [id, isScript] = [`${name}-${line}`, language === 'js' || language === 'ts']
    const whole = /^import /m.test(code) ? code : setup + code
    if (isScript) scripts[`${id}.m${language}`] = whole
    if (flags.file && isScript) modules[flags.file] = code
    if (flags.file) files = { ...files, [flags.file]: code }
    else if (flags.setup) setup = code
    else if (isScript) {
      const output = blocks[at + 1]?.language === 'text' ? blocks[at + 1].code : ''
      samples.push({ id, code: whole, files, output, isTest: flags.test })
    } else if (language === 'text')
      assert.match(blocks[at - 1].language, /^[jt]s$/, `${id} follows no sample`)
  }
  if (blocks.some(({ language }) => language === 'console')) sessions.push({ name, blocks })
}

// Nothing may go to stderr, so Node's own warnings, which differ between its versions, are turned off.
const NODE_OPTIONS = '--no-deprecation --disable-warning=ExperimentalWarning'
const env = { ...process.env, NODE: process.execPath, FORCE_COLOR: '0', PORT: '0', NODE_OPTIONS }
delete env.NODE_TEST_CONTEXT

/** Gives what a command prints. `onOutput` gets all of it so far, and a function that ends the command. */
async function outputOf([program, ...args], cwd, onOutput) {
  const child = spawn(program, args, { cwd, env, timeout: timeLimit(60) })
  let [stdout, stderr, isStopped] = ['', '', false]
  const stop = () => (isStopped = child.kill())
  child.stdout.setEncoding('utf8').on('data', (text) => ((stdout += text), onOutput?.(stdout, stop)))
  child.stderr.setEncoding('utf8').on('data', (text) => (stderr += text))
  const [status] = await once(child, 'close')
  assert.equal(stderr, '')
  assert.ok(isStopped || status === 0, `The status is ${status}, after:\n${stdout}`)
  return stdout
}

async function runSample({ code, files, output, isTest }) {
  const checked = code.replace(/^(.+?) \/\/ => (.+)$/gm, ';assert.deepEqual($1, $2)')
  const cwd = project({ ...files, 'sample.mjs': `import assert from 'node:assert/strict'\n${checked}` })
  const expected = output.replace(ACTION, '')
  const due = Array.from(output.matchAll(ACTION), ({ 1: verb, 2: path, index }) => ({
    after: output.slice(0, index).replace(ACTION, ''),
    act: () => ACTIONS[verb](`${cwd}/${path}`),
  }))
  function follow(printed, stop) {
    if (printed === due[0]?.after) due.shift().act()
    else if (printed === expected || !expected.startsWith(printed)) stop()
  }
  const printed = await outputOf([process.execPath, 'sample.mjs'], cwd, due.length > 0 ? follow : undefined)
  if (!isTest) assert.equal(printed, expected)
}

async function runSession({ blocks }) {
  const cwd = project(FILES)
  const unused = new Set()
  function markAsRun(name) {
    unused.delete(name)
    const code = name ? fs.readFileSync(`${cwd}/${name}`, 'utf8') : ''
    for (const [, imported] of code.matchAll(/^import .* from '\.\/(.*)'/gm)) markAsRun(imported)
  }
  for (const { language, flags, code } of blocks) {
    if (flags.file) put(`${cwd}/${flags.file}`, code)
    if (flags.file && language === 'js') unused.add(flags.file)
    if (language !== 'console') continue
    for (const [, command, output] of code.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
      const script = `node() { "$NODE" "$@"; }; ${command}`
      assert.equal(await outputOf(['bash', '-c', script], cwd), output, command)
      markAsRun(command.match(/^node (\S+)/)?.[1])
    }
  }
  assert.deepEqual([...unused], [], 'No command runs these')
}

test('the samples compile', needs('tsc', 'junctions'), () => {
  assert.ok(samples.length > 0)
  // gulp has no types of its own.
  const root = project({ ...scripts, ...modules, 'gulp.d.ts': "declare module 'gulp'" })
  assertCompiles(root, { module: 'nodenext', checkJs: true })
})

describe('what the manual shows is what happens', { concurrency: 2 }, () => {
  for (const session of sessions)
    test(`the commands of ${session.name}`, needs('bash'), () => runSession(session))
  for (const sample of samples) test(`the sample at ${sample.id}`, () => runSample(sample))
})
