// Installs the package outside the checkout in each way that users can, and runs the main job there.

import { once } from 'node:events'
import fs from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { Worker } from 'node:worker_threads'
import { platformName, readJson, ROOT, run, runTool } from '../tools.mjs'

const base = fs.mkdtempSync(join(tmpdir(), 'check-install-'))
process.on('exit', () => fs.rmSync(base, { recursive: true, force: true }))

// `npm run` passes on the checkout's own settings, which a user's project would not have.
const own = Object.entries(process.env).filter(
  ([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name),
)
const withRust = Object.fromEntries(own)
const rustless = (process.env.PATH ?? '')
  .split(delimiter)
  .filter((directory) => !fs.existsSync(join(directory, 'cargo')))
const withoutRust = { ...withRust, PATH: rustless.join(delimiter) }
const MAX_OTHER_PACKAGES = 4
const INSTALL = ['install', '--no-audit', '--no-fund', '--loglevel=error']

/**
 * @param {string} way
 * @param {string[]} args npm's
 * @param {NodeJS.ProcessEnv} env
 * @param {string} [npmrc]
 */
function check(way, args, env, npmrc = '') {
  const cwd = fs.mkdtempSync(join(base, 'project-'))
  fs.writeFileSync(join(cwd, 'package.json'), '{ "private": true }')
  fs.writeFileSync(join(cwd, '.npmrc'), npmrc)
  fs.copyFileSync(join(ROOT, 'scripts/check/main-job.mjs'), join(cwd, 'main-job.mjs'))
  run('npm', args, { cwd, env, stdio: 'pipe' })
  run(process.execPath, ['main-job.mjs'], { cwd, env })
  const lock = join(cwd, 'package-lock.json')
  const installed = fs.existsSync(lock) ? Object.keys(readJson(lock).packages) : []
  const others = installed.filter((path) => path && !path.includes('@org/glob-reader'))
  if (others.length > MAX_OTHER_PACKAGES) throw new Error(`Installing ${way} adds ${others.join(', ')}`)
  console.log(`The main job runs after installing ${way}`)
}

/** @param {string} directory */
const tarballsIn = (directory) =>
  fs.readdirSync(directory).flatMap((name) => (name.endsWith('.tgz') ? [join(directory, name)] : []))

run('npm', ['pack', '--loglevel=error', '--pack-destination', base])
check('the tarball', [...INSTALL, '--ignore-scripts', ...tarballsIn(base)], withoutRust)

// This takes the last commit. Sharing cargo's directory spares building the dependencies again.
const sharing = { CARGO_TARGET_DIR: join(ROOT, 'target'), ...withRust }
check('a git URL', [...INSTALL, `git+${pathToFileURL(ROOT)}`], sharing)

// A release needs a binary for every platform, so the others get empty files. It must not be left behind.
process.on('exit', () => fs.rmSync(join(ROOT, 'release'), { recursive: true, force: true }))
const binaries = fs.mkdtempSync(join(base, 'binaries-'))
for (const platform of fs.readdirSync(join(ROOT, 'npm'))) {
  const name = `glob-reader.${platform}.node`
  fs.writeFileSync(join(binaries, name), platform === platformName() ? fs.readFileSync(join(ROOT, name)) : '')
}
run(process.execPath, ['scripts/release.mjs', binaries], { stdio: 'pipe' })
const [main, platforms] = ['release', 'release/platforms'].map((directory) =>
  tarballsIn(join(ROOT, directory)),
)
runTool('publint', ['--strict', ...main])
runTool('@arethetypeswrong/cli', ['--profile=node16', '--format=ascii', ...main], { stdio: 'pipe' })
run(process.execPath, ['scripts/check/publish.mjs'])

const registry = new Worker(new URL('local-registry.mjs', import.meta.url), {
  workerData: [...main, ...platforms],
})
const npmrc = `@org:registry=${await once(registry, 'message')}`
registry.unref()
check('the release with npm', [...INSTALL, '@org/glob-reader'], withoutRust, npmrc)
const pnpm = [
  'exec',
  '--yes',
  '--',
  'pnpm@10',
  'add',
  '@org/glob-reader',
  `--store-dir=${join(base, 'store')}`,
]
check('the release with pnpm', pnpm, withoutRust, npmrc)
