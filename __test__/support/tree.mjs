import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { glob, globSync, readGlob, readGlobSync } from '@org/glob-reader'

export const ROOT = fileURLToPath(new URL('../..', import.meta.url))
const isWindows = process.platform === 'win32'
/** Options for tests of one system's own rules. What can be probed is in abilities.mjs. */
export const onUnix = { skip: isWindows && 'tests the rules of Unix' }
export const onLinux = { skip: process.platform !== 'linux' && 'tests the rules of Linux' }
export const onWindows = { skip: !isWindows && 'tests the rules of Windows' }

const base = fs.realpathSync.native(fs.mkdtempSync(join(tmpdir(), 'glob-reader-')))
fs.chmodSync(base, 0o755)
process.on('exit', () => {
  if (isWindows) return fs.rmSync(base, { recursive: true, force: true })
  // `rm` copes with paths past PATH_MAX.
  execFileSync('sh', ['-c', 'chmod -R u+rwX "$0" 2>/dev/null; rm -rf "$0"', base])
})

let trees = 0

/**
 * Windows has one type of symlink for files and one for directories, and the wrong one cannot be followed.
 * So each is made once its target exists, which may be another symlink. Those left over dangle or loop.
 */
function makeSymlinks(symlinks) {
  while (symlinks.length > 0) {
    const ready = symlinks.findIndex(({ resolved }) => fs.existsSync(resolved))
    const [{ path, target, resolved }] = symlinks.splice(Math.max(ready, 0), 1)
    fs.symlinkSync(target, path, ready >= 0 && fs.statSync(resolved).isDirectory() ? 'dir' : 'file')
  }
}

/** An item is `file`, `directory/`, `symlink -> target` or `[file, content]`. An object maps files to contents. */
export function tree(items = []) {
  const root = join(base, String(trees++)).replaceAll('\\', '/')
  fs.mkdirSync(root)
  const symlinks = []
  for (const item of Array.isArray(items) ? items : Object.entries(items)) {
    const [name, content] = Array.isArray(item) ? item : [item, item]
    const [path, target] = name.split(' -> ')
    fs.mkdirSync(path.endsWith('/') ? join(root, path) : dirname(join(root, path)), { recursive: true })
    if (target)
      symlinks.push({ path: join(root, path), target, resolved: resolve(root, dirname(path), target) })
    else if (!path.endsWith('/')) fs.writeFileSync(join(root, path), content)
  }
  makeSymlinks(symlinks)
  return root
}

/** A tree of one file, and that file as read with the options. */
export function found(content, options, name = 'a.md') {
  const cwd = tree({ [name]: content })
  return [...readGlobSync(name, { cwd, ...options })][0]
}

export const onDisk = (file, path = file.path) => fs.readFileSync(join(file.cwd, path))
export const pathsOf = (files) => [...files].map((file) => file.path)
export const byBytes = (paths) => paths.toSorted((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)))

export const FOUR_CALLS = [
  async (...args) => globSync(...args),
  glob,
  async (...args) => pathsOf(readGlobSync(...args)),
  async (...args) => pathsOf(await readGlob(...args).toArray()),
]

export async function assertFinds(patterns, options, expected) {
  for (const call of FOUR_CALLS) assert.deepEqual(await call(patterns, options), expected)
}

export async function assertFails(patterns, options, expected) {
  for (const call of FOUR_CALLS) await assert.rejects(call(patterns, options), expected)
}

/** Root may do anything, so permissions are tested as another user. */
export async function withoutRoot(work) {
  if (process.geteuid() !== 0) return work()
  process.seteuid(65534)
  try {
    return await work()
  } finally {
    process.seteuid(0)
  }
}

/** The least that git takes for a repository, for tests that need no more of git. */
export function makeRepository(directory) {
  for (const name of ['objects', 'refs']) fs.mkdirSync(`${directory}/.git/${name}`, { recursive: true })
  fs.writeFileSync(`${directory}/.git/HEAD`, 'ref: refs/heads/main\n')
}

export function git(cwd, ...args) {
  const env = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: '1', HOME: base, XDG_CONFIG_HOME: base }
  const settings = ['user.name=test', 'user.email=test@example.com', 'core.ignoreCase=false'].flatMap(
    (it) => ['-c', it],
  )
  return execFileSync('git', [...settings, ...args], { cwd, env, encoding: 'utf8', stdio: 'pipe' })
}
