// Publishes what scripts/release.mjs has packed: node scripts/publish.mjs [DIRECTORY]
// It skips what an earlier attempt has published, so a release that failed half-way can be run again.

import { spawnSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { ROOT, run } from './tools.mjs'

/**
 * The manifest that the registry has for a version, if any.
 * @param {string} id
 * @returns {{ gitHead?: string } | undefined}
 */
function published(id) {
  const { status, stdout, stderr } = spawnSync('npm', ['view', '--json', id], { encoding: 'utf8' })
  const answer = stdout ? JSON.parse(stdout) : undefined
  if (status === 0) return [answer].flat()[0]
  if (answer?.error?.code === 'E404') return undefined
  throw new Error(`Could not find out whether ${id} is published\n${stderr}`)
}

const release = resolve(process.argv[2] ?? join(ROOT, 'release'))
// The platforms go first, so that the main package never lacks its binary.
const tarballs = [join(release, 'platforms'), release].flatMap((directory) =>
  readdirSync(directory).flatMap((name) => (name.endsWith('.tgz') ? [join(directory, name)] : [])),
)

const waiting = tarballs.filter((tarball) => {
  const manifest = run('tar', ['-xzOf', tarball, 'package/package.json'], { stdio: 'pipe' })
  const { name, version, gitHead } = JSON.parse(manifest)
  const earlier = published(`${name}@${version}`)
  if (!earlier) return true
  // Binaries of one commit with the JS of another would not fit.
  if (earlier.gitHead !== gitHead)
    throw new Error(`${name}@${version} was published from another commit. Release a new version.`)
  console.log(`${name}@${version} is published already`)
  return false
})
for (const tarball of waiting) run('npm', ['publish', '--access', 'public', tarball])
