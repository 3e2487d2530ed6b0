// Finds out what this machine can do by trying it, so that a test is skipped only where it cannot run.

import { execFileSync, spawnSync } from 'node:child_process'
import fs from 'node:fs'
import { runTool } from '../../scripts/tools.mjs'
import { tree } from './tree.mjs'

const succeeds = (program, ...args) => spawnSync(program, args).status === 0
const inBash = (command, ...args) => succeeds('bash', '-ec', command, ...args)
const foldsCase = () => fs.existsSync(`${tree(['a'])}/A`)

/** Wine reports that it has made a symlink, and makes none. */
function makesLink(type) {
  const root = tree(['folder/'])
  fs.symlinkSync(`${root}/folder`, `${root}/link`, type)
  return fs.lstatSync(`${root}/link`).isSymbolicLink()
}

function makesHardLink() {
  const root = tree(['a'])
  fs.linkSync(`${root}/a`, `${root}/b`)
  return fs.statSync(`${root}/a`).nlink === 2
}

/** Wine takes such a rename for none. */
function changesCase() {
  const root = tree(['a'])
  fs.renameSync(`${root}/a`, `${root}/A`)
  return fs.readdirSync(root)[0] === 'A'
}

/** Under Wine it stays for as long as it is watched. */
function removesWatchedFolder() {
  const root = tree(['a/'])
  const watcher = fs.watch(`${root}/a`).on('error', () => {})
  try {
    fs.rmdirSync(`${root}/a`)
    return fs.readdirSync(root).length === 0
  } finally {
    watcher.close()
  }
}

/** Wine's watch of a tree goes on telling of such a directory by its old name. Linux watches no trees. */
function watchesMovedFolder() {
  const probe = `
    fs.watch('.', { recursive: true }, (_, path) => path?.endsWith('x') && process.exit(path[0] === 'b' ? 0 : 1))
    fs.readdirSync('a')
    fs.renameSync('a', 'b')
    setInterval(() => fs.writeFileSync('b/x', ''), 50)`
  const options = { cwd: tree(['a/']), timeout: 30_000 }
  return process.platform === 'linux' || spawnSync(process.execPath, ['-e', probe], options).status === 0
}

function keepsMode() {
  const path = `${tree(['a'])}/a`
  fs.chmodSync(path, 0o640)
  return (fs.statSync(path).mode & 0o777) === 0o640
}

function keepsName(name) {
  const root = tree()
  fs.writeFileSync(Buffer.concat([Buffer.from(`${root}/`), name]), '')
  return name.equals(fs.readdirSync(root, 'buffer')[0])
}

/** Git for Windows has a `mkfifo`, whose pipes are none to other programs. */
function makesPipe() {
  const path = `${tree()}/pipe`
  execFileSync('mkfifo', [path])
  return fs.statSync(path).isFIFO()
}

/** Its bash also takes `ulimit`, which then does not bind Node. */
function limitsNode() {
  const exhaust = `try { for (let n = 0; n < 64; n++) fs.openSync(process.execPath); process.exitCode = 1 } catch {}`
  return inBash('ulimit -n 64; exec "$0" -e "$1"', process.execPath, exhaust)
}

/** A launcher replaces `process.execPath`, but `node --watch` starts its child by the original. */
const restartsItself = () => process.argv[0] === process.execPath

function loadsEsbuild() {
  return succeeds(process.execPath, '-e', 'require("esbuild").transformSync("")')
}

/** What each is, and a probe that returns a falsy value or throws where it is missing. */
const ABILITIES = {
  links: ['symbolic links', () => makesLink('dir')],
  junctions: ['junctions or symbolic links', () => makesLink('junction')],
  hardLinks: ['hard links', makesHardLink],
  modes: ['Unix modes and owners', keepsMode],
  mindsCase: ['a disk that tells `a` from `A`', () => !foldsCase()],
  foldsCase: ['a disk that takes `a` and `A` for one name', foldsCase],
  changesCase: ['a rename that changes only the case', changesCase],
  removesWatched: ['a folder to go while it is watched', removesWatchedFolder],
  watchesMoved: ['a watch that follows a moved folder', watchesMovedFolder],
  anyNames: ['names with wildcards and control characters', () => keepsName(Buffer.from('*?|\\\x1b'))],
  rawNames: ['names that are not UTF-8', () => keepsName(Buffer.of(0xff))],
  pipes: ['named pipes in folders', makesPipe],
  proc: ["Linux's /proc", () => fs.readlinkSync('/proc/self') === String(process.pid)],
  restarts: ['a Node that runs without a launcher', restartsItself],
  allowsAddons: ["Node's --allow-addons", () => process.allowedNodeEnvironmentFlags.has('--allow-addons')],
  git: ['git', () => succeeds('git', '--version')],
  bash: ['bash', () => inBash('true')],
  ulimit: ["bash's ulimit", limitsNode],
  strace: ['strace', () => succeeds('strace', '-o', '/dev/null', 'true')],
  taskset: ['taskset', () => succeeds('taskset', '-c', '0', 'true')],
  tsc: ["TypeScript's binary for this platform", () => runTool('typescript', ['-v'], { stdio: 'pipe' })],
  esbuild: ["esbuild's binary for this platform", loadsEsbuild],
}

const known = new Map()

export function can(name) {
  const [, probe] = ABILITIES[name]
  try {
    if (!known.has(name)) known.set(name, Boolean(probe()))
  } catch {
    known.set(name, false)
  }
  return known.get(name)
}

/** Options for a test that needs all of these abilities. */
export function needs(...names) {
  const missing = names.filter((name) => !can(name)).map((name) => ABILITIES[name][0])
  return { skip: missing.length > 0 && `needs ${missing.join('; ')}` }
}

/** Options for a test that needs a command, or a right, that not every machine has. */
export function where(command) {
  return { skip: !(can('bash') && inBash(command)) && `cannot run: ${command}` }
}
