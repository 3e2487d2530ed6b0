// Publishes what scripts/release.mjs has put together: node scripts/release/publish.mjs release/package
// What an earlier attempt has published is skipped, so a release that failed half-way can be run again.

import { spawnSync } from 'node:child_process'
import { join, resolve } from 'node:path'
import { NapiCli } from '@napi-rs/cli'
import { readJson, run } from '../tools.mjs'

const [directory] = process.argv.slice(2)
if (!directory) throw new Error('Usage: node scripts/release/publish.mjs DIRECTORY')
const cwd = resolve(directory)
const { name, version, gitHead, optionalDependencies } = readJson(join(cwd, 'package.json'))

/**
 * Throws if another commit has published this version. The CLI would skip such a package too, and
 * leave the binaries of one commit with the JS of another.
 * @param {string} packageName
 */
function isPublished(packageName) {
  const id = `${packageName}@${version}`
  const { status, stdout, stderr } = spawnSync('npm', ['view', '--json', id], { encoding: 'utf8' })
  const [answer] = stdout ? [JSON.parse(stdout)].flat() : []
  if (status !== 0 && answer?.error?.code !== 'E404')
    throw new Error(`Could not find out whether ${id} is published\n${stderr}`)
  if (status !== 0 || !answer) return false
  if (answer.gitHead !== gitHead)
    throw new Error(`${id} was published from another commit. Release a new version.`)
  console.log(`${id} is published already`)
  return true
}

const missing = [...Object.keys(optionalDependencies), name].filter((it) => !isPublished(it))
// The CLI publishes only the platforms. They go first, so that the main package never lacks its binary.
if (missing.some((it) => it !== name)) await new NapiCli().prePublish({ cwd, ghRelease: false })
if (missing.includes(name)) run('npm', ['publish'], { cwd })
