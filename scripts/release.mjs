// Packs a release into release/: node scripts/release.mjs BINARIES [--partial]
// BINARIES is a directory with each platform's `.node` file. With `--partial`, some may be missing.

import { cpSync, existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { readJson, ROOT, run } from './tools.mjs'

const binaries = resolve(process.argv[2] ?? ROOT)
const out = join(ROOT, 'release')
const main = readJson(join(ROOT, 'package.json'))
const { GITHUB_REF_TYPE, GITHUB_REF_NAME, GITHUB_REPOSITORY, GITHUB_SERVER_URL } = process.env

if (GITHUB_REF_TYPE === 'tag' && GITHUB_REF_NAME !== `v${main.version}`)
  throw new Error(`The tag is ${GITHUB_REF_NAME}, but package.json has the version ${main.version}`)

// npm checks this against the workflow that publishes.
const repository = GITHUB_REPOSITORY && {
  type: 'git',
  url: `git+${GITHUB_SERVER_URL}/${GITHUB_REPOSITORY}.git`,
}

// scripts/publish.mjs tells by this whether a published version belongs to this release.
const gitHead = run('git', ['rev-parse', 'HEAD'], { stdio: 'pipe' }).trim()

/**
 * @param {object} manifest
 * @param {string} from
 * @param {string[]} files
 * @param {string} destination
 */
function pack(manifest, from, files, destination) {
  const stage = join(out, 'stage')
  for (const file of files) cpSync(join(from, file), join(stage, file), { recursive: true })
  cpSync(join(ROOT, 'LICENSE'), join(stage, 'LICENSE'))
  const whole = { ...manifest, version: main.version, repository, gitHead }
  writeFileSync(join(stage, 'package.json'), JSON.stringify(whole, null, 2))
  mkdirSync(destination, { recursive: true })
  run('npm', ['pack', '--loglevel=error', '--pack-destination', destination], { cwd: stage })
  rmSync(stage, { recursive: true })
}

rmSync(out, { recursive: true, force: true })
const platforms = readdirSync(join(ROOT, 'npm')).map((name) =>
  readJson(join(ROOT, 'npm', name, 'package.json')),
)
for (const platform of platforms) {
  if (existsSync(join(binaries, platform.main)))
    pack(platform, binaries, platform.files, join(out, 'platforms'))
  else if (!process.argv.includes('--partial'))
    throw new Error(`${platform.main} is missing from ${binaries}`)
}

// Added only here, since `npm ci` fails on optional dependencies that are not published yet.
const optionalDependencies = Object.fromEntries(platforms.map(({ name }) => [name, main.version]))
const files = /** @type {string[]} */ (main.files).filter((file) => !file.endsWith('.node'))
const manifest = { ...main, files, optionalDependencies, scripts: undefined, devDependencies: undefined }
pack(manifest, ROOT, [...files, 'README.md'], out)
