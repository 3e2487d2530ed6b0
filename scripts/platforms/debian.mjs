// Gets Debian's packages, from the mirror that the machine is set to use.

import { spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { run } from '../tools.mjs'

const KEYRING = '/usr/share/keyrings/debian-archive-keyring.gpg'

/** @param {string} name */
function isInstalled(name) {
  const args = ['--show', '--showformat=${db:Status-Status}', name]
  return spawnSync('dpkg-query', args, { encoding: 'utf8' }).stdout === 'installed'
}

/** @param {string[]} names */
export function installPackages(names) {
  const missing = names.filter((name) => !isInstalled(name))
  if (missing.length === 0) return
  if (process.getuid?.() !== 0) throw new Error(`Run this first: sudo apt-get install ${missing.join(' ')}`)
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' }
  run('apt-get', ['-qq', 'update'])
  run('apt-get', ['-qq', 'install', '--no-install-recommends', ...missing], { env })
}

function mirror() {
  const args = ['indextargets', '--no-release-info', '--format', '$(REPO_URI)']
  const found = run('apt-get', args, { stdio: 'pipe' }).match(/^.*\/debian\/$/m)
  if (!found) throw new Error("apt's sources name no mirror of Debian")
  return found[0]
}

/**
 * Unpacks a package of another release of Debian. apt works on lists of its own, so the system stays as it is.
 * @param {{ suite: string, name: string, version: string }} wanted `version` is how the version starts.
 * @param {string} directory
 */
export function unpackPackage({ suite, name, version }, directory) {
  const cwd = mkdtempSync(join(tmpdir(), 'glob-reader-apt-'))
  const settings = [
    `Dir::Etc::SourceList=${cwd}/sources.list`,
    'Dir::Etc::SourceParts=-',
    `Dir::State::Lists=${cwd}/lists`,
    `Dir::Cache=${cwd}`,
    // apt's own user may not enter the directory.
    'APT::Sandbox::User=root',
  ].flatMap((setting) => ['-o', setting])
  try {
    mkdirSync(join(cwd, 'lists/partial'), { recursive: true })
    writeFileSync(join(cwd, 'sources.list'), `deb [signed-by=${KEYRING}] ${mirror()} ${suite} main\n`)
    run('apt-get', [...settings, '-qq', 'update'])
    const offered = run('apt-cache', [...settings, 'madison', name], { stdio: 'pipe' })
    const exact = offered.split(/[\s|]+/).find((word) => word.startsWith(version))
    if (!exact) throw new Error(`Debian's ${suite} has no ${name} ${version}`)
    run('apt-get', [...settings, '-qq', 'download', `${name}=${exact}`], { cwd })
    const archives = readdirSync(cwd).filter((entry) => entry.endsWith('.deb'))
    run('dpkg-deb', ['--extract', ...archives, directory], { cwd })
  } finally {
    rmSync(cwd, { recursive: true })
  }
}
