// What the scripts share.

import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const ROOT = fileURLToPath(new URL('..', import.meta.url))

/** The oldest that Node itself supports. */
export const OLDEST_GLIBC = '2.28'

/**
 * Runs a command to its end, and throws if it fails. Returns its output where that is piped.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 */
export function run(command, args, options) {
  // On Windows npm is a batch file.
  const shell = process.platform === 'win32' && command === 'npm'
  const { status, error, stdout, stderr } = spawnSync(command, args, {
    cwd: ROOT,
    stdio: 'inherit',
    shell,
    ...options,
  })
  if (error) throw new Error(`Could not run \`${command}\`. Is it installed?`, { cause: error })
  // Where stderr is not piped, the command has said its piece already.
  const output = stderr === null ? '' : `\n${stdout ?? ''}${stderr}`
  if (status !== 0) throw new Error(`\`${command} ${args.join(' ')}\` failed${output}`)
  return String(stdout ?? '')
}

/** @param {string} path */
export function readJson(path) {
  return JSON.parse(readFileSync(path, 'utf8'))
}

/**
 * Runs the command of a development dependency.
 * @param {string} name
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 */
export function runTool(name, args, options) {
  const directory = join(ROOT, 'node_modules', name)
  const { bin } = readJson(join(directory, 'package.json'))
  return run(
    process.execPath,
    [join(directory, typeof bin === 'string' ? bin : Object.values(bin)[0]), ...args],
    options,
  )
}

/** The name of this platform in the names of binaries, as js/native/load.ts looks for it. */
export function platformName() {
  const name = `${process.platform}-${process.arch}`
  if (process.platform !== 'linux') return process.platform === 'win32' ? `${name}-msvc` : name
  const { header } = /** @type {{ header: { glibcVersionRuntime?: string } }} */ (process.report.getReport())
  return `${name}-${header.glibcVersionRuntime ? 'gnu' : 'musl'}${process.arch === 'arm' ? 'eabihf' : ''}`
}
