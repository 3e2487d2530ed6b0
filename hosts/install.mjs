// Packs the package, and installs it outside the checkout as users do.

import { once } from 'node:events'
import fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Worker } from 'node:worker_threads'
import { platformName, ROOT, run } from '../scripts/tools.mjs'

const base = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'check-hosts-')))
process.on('exit', () => fs.rmSync(base, { recursive: true, force: true }))

export const newDirectory = () => fs.mkdtempSync(join(base, 'directory-'))

/** @param {string} path */
export const tool = (path) => join(ROOT, 'hosts/node_modules', path)

export const YARN = tool('@yarnpkg/cli-dist/bin/yarn.js')

/** Without the settings of `npm run` and of Node's test runner, which a user's project would not have. */
export const ENV = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|NODE_TEST_)/.test(name),
  ),
)

/** @param {string} directory */
const tarballsIn = (directory) =>
  fs.readdirSync(directory).flatMap((name) => (name.endsWith('.tgz') ? [join(directory, name)] : []))

/** A tarball that has the binary in it. */
export function packClone() {
  const directory = newDirectory()
  run('npm', ['pack', '--ignore-scripts', '--pack-destination', directory], { stdio: 'pipe' })
  return tarballsIn(directory)[0]
}

/** Serves a release, and returns the address. Yarn asks for every platform, so the others get empty files. */
export async function serveRelease() {
  const binaries = newDirectory()
  for (const platform of fs.readdirSync(join(ROOT, 'npm')))
    fs.writeFileSync(join(binaries, `glob-reader.${platform}.node`), '')
  const own = `glob-reader.${platformName()}.node`
  fs.copyFileSync(join(ROOT, own), join(binaries, own))
  run(process.execPath, ['scripts/release.mjs', binaries], { stdio: 'pipe' })
  const workerData = ['release', 'release/platforms'].flatMap((directory) =>
    tarballsIn(join(ROOT, directory)),
  )
  const registry = new Worker(join(ROOT, 'scripts/check/local-registry.mjs'), { workerData })
  const [address] = await once(registry, 'message')
  registry.unref()
  return String(address)
}

function newProject() {
  const cwd = newDirectory()
  fs.cpSync(join(ROOT, 'hosts/project'), cwd, { recursive: true })
  fs.writeFileSync(join(cwd, 'package.json'), '{ "private": true }')
  return cwd
}

/** @param {string[]} args */
export function installWithNpm(...args) {
  const cwd = newProject()
  const quick = ['--no-audit', '--no-fund', '--ignore-scripts', '--prefer-offline']
  run('npm', ['install', ...quick, ...args], { cwd, env: ENV, stdio: 'pipe' })
  return cwd
}

/** @param {string} registry */
export function installWithYarn(registry) {
  const cwd = newProject()
  const settings = {
    nodeLinker: 'pnp',
    enableTelemetry: false,
    enableImmutableInstalls: false,
    globalFolder: newDirectory(),
    npmRegistryServer: run('npm', ['config', 'get', 'registry'], { stdio: 'pipe' }).trim(),
    npmScopes: { org: { npmRegistryServer: registry } },
    unsafeHttpWhitelist: [new URL(registry).hostname],
  }
  fs.writeFileSync(join(cwd, '.yarnrc.yml'), JSON.stringify(settings))
  run(process.execPath, [YARN, 'add', '@org/glob-reader'], { cwd, env: ENV, stdio: 'pipe' })
  return cwd
}
