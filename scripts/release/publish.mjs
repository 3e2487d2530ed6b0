// Publishes what scripts/release.mjs has put together: node scripts/release/publish.mjs release/package
// What an earlier attempt has published is skipped, so a release that failed half-way can be run again.

import { join, resolve } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { NapiCli } from '@napi-rs/cli'
import { readJson, run } from '../tools.mjs'

/** npm hides a new version while it scans it. That takes about 5 minutes, and at times over 15. */
const MAX_WAIT_MS = 60 * 60_000
const MAX_PAUSE_MS = 30_000

const [directory] = process.argv.slice(2)
if (!directory) throw new Error('Usage: node scripts/release/publish.mjs DIRECTORY')
const cwd = resolve(directory)
const { name, version, gitHead, optionalDependencies } = readJson(join(cwd, 'package.json'))
const settings = JSON.parse(run('npm', ['config', 'list', '--json'], { cwd, stdio: 'pipe' }))
const registry = (settings[`${name.split('/')[0]}:registry`] ?? settings.registry).replace(/\/$/, '')

/**
 * Throws if another commit has published this version. The CLI would skip such a package too, and
 * leave the binaries of one commit with the JS of another.
 * @param {string} packageName
 */
async function isVisible(packageName) {
  const id = `${packageName}@${version}`
  const response = await fetch(`${registry}/${packageName.replace('/', '%2f')}`)
  const body = await response.text()
  if (response.status === 404) return false
  if (!response.ok)
    throw new Error(`Could not find out whether ${id} is published: ${response.status} ${body}`)
  const manifest = JSON.parse(body).versions?.[version]
  if (manifest && manifest.gitHead !== gitHead)
    throw new Error(`${id} was published from another commit. Release a new version.`)
  return Boolean(manifest)
}

/** @param {string[]} names */
async function missingOf(names) {
  const visible = await Promise.all(names.map(isVisible))
  return names.filter((_, at) => !visible[at])
}

/**
 * Returns false if npm is still scanning what an earlier attempt has sent.
 * @param {() => unknown} publish
 */
async function isAccepted(publish) {
  try {
    await publish()
    return true
  } catch (error) {
    if (String(error).includes('previously staged version')) return false
    throw error
  }
}

/**
 * Returns once all of these packages can be installed.
 * @param {string[]} names
 * @param {() => unknown} publish
 */
async function release(names, publish) {
  const deadline = Date.now() + MAX_WAIT_MS
  let isSent = false
  for (let pause = 50, missing; (missing = await missingOf(names)).length > 0; pause *= 2) {
    if (Date.now() > deadline) throw new Error(`npm still holds back ${missing.join(', ')}`)
    console.log(`${isSent ? 'Waiting for' : 'Publishing'} ${missing.join(', ')}`)
    isSent ||= await isAccepted(publish)
    await sleep(Math.min(pause, MAX_PAUSE_MS))
  }
}

// Nothing is sent if the main package is another commit's.
await isVisible(name)
// The CLI publishes only the platforms. They go first, so that the main package never lacks its binary.
await release(Object.keys(optionalDependencies), () => new NapiCli().prePublish({ cwd, ghRelease: false }))
await release([name], () => console.log(run('npm', ['publish'], { cwd, stdio: 'pipe' })))
