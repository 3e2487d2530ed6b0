// What is slow to install or generate, kept in target/bench between runs.

import fs from 'node:fs'
import { join } from 'node:path'
import { ROOT, run } from '../scripts/tools.mjs'
import { flush } from './disk.mjs'

/**
 * The directory called `id`, which is filled only if it is missing. An interrupted run leaves no half of one.
 * @param {string} id
 * @param {(directory: string) => void} fill
 */
export function cached(id, fill) {
  const directory = join(ROOT, 'target/bench', id)
  if (fs.existsSync(directory)) return directory
  console.error(`Making target/bench/${id}`)
  const partial = `${directory}.partial`
  fs.rmSync(partial, { recursive: true, force: true })
  fs.mkdirSync(partial, { recursive: true })
  fill(partial)
  fs.renameSync(partial, directory)
  flush()
  return directory
}

/**
 * The directory of a package, installed with its dependencies.
 * @param {string} name
 * @param {string} version
 */
export function installed(name, version) {
  const directory = cached(`${name.replace('/', '-')}-${version}`, (cwd) => {
    fs.writeFileSync(join(cwd, 'package.json'), '{ "private": true }')
    run('npm', ['install', '--no-audit', '--loglevel=error', `${name}@${version}`], { cwd, stdio: 'pipe' })
  })
  return join(directory, 'node_modules', name)
}

/**
 * Unpacks a package without its dependencies, whose versions would drift.
 * @param {string} spec a name and an exact version
 * @param {string} cwd
 */
export function unpack(spec, cwd) {
  fs.mkdirSync(cwd, { recursive: true })
  const archive = run('npm', ['pack', '--loglevel=error', spec], { cwd, stdio: 'pipe' }).trim()
  run('tar', ['-xzf', archive, '--strip-components=1'], { cwd })
  fs.rmSync(join(cwd, archive))
}
