// Puts the packages of a release together. The CLI edits package.json in place, so it works on a copy:
// in the checkout, `npm ci` would fail on optional dependencies that are not published yet.

import { cpSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { NapiCli } from '@napi-rs/cli'
import { readJson, ROOT, run } from '../tools.mjs'

/**
 * Adds the licence and the origin of the code, which the CLI does not put into a package.
 * @param {string} directory
 * @param {object} [fields] Further changes to its manifest.
 */
function completePackage(directory, fields) {
  const { GITHUB_REPOSITORY, GITHUB_SERVER_URL } = process.env
  const origin = {
    // npm checks this against the workflow that publishes.
    repository: GITHUB_REPOSITORY && {
      type: 'git',
      url: `git+${GITHUB_SERVER_URL}/${GITHUB_REPOSITORY}.git`,
    },
    // publish.mjs tells by this whether a published version belongs to this release.
    gitHead: run('git', ['rev-parse', 'HEAD'], { stdio: 'pipe' }).trim(),
  }
  const path = join(directory, 'package.json')
  const manifest = { ...readJson(path), ...origin, ...fields }
  // npm refuses a prerelease without a tag, since it would become `latest`.
  if (/^[\d.]+-/.test(manifest.version)) manifest.publishConfig = { ...manifest.publishConfig, tag: 'next' }
  writeFileSync(path, JSON.stringify(manifest, null, 2))
  cpSync(join(ROOT, 'LICENSE'), join(directory, 'LICENSE'))
}

/**
 * @param {string} binaries
 * @param {string} cwd Becomes the main package, with those of the platforms in its `npm` directory.
 */
export async function stage(binaries, cwd) {
  /** @type {{ version: string, files: string[] }} */
  const main = readJson(join(ROOT, 'package.json'))
  const { GITHUB_REF_TYPE, GITHUB_REF_NAME } = process.env
  if (GITHUB_REF_TYPE === 'tag' && GITHUB_REF_NAME !== `v${main.version}`)
    throw new Error(`The tag is ${GITHUB_REF_NAME}, but package.json has the version ${main.version}`)

  // Only a tarball that is packed from a clone has the binary in the main package.
  const files = main.files.filter((file) => !file.endsWith('.node'))
  for (const file of [...files, 'package.json', 'README.md', 'npm'])
    cpSync(join(ROOT, file), join(cwd, file), { recursive: true })
  completePackage(cwd, { files, scripts: undefined, devDependencies: undefined })
  for (const platform of readdirSync(join(cwd, 'npm'))) completePackage(join(cwd, 'npm', platform))

  const napi = new NapiCli()
  await napi.artifacts({ cwd, outputDir: binaries })
  // This sets the platforms' versions, and makes them optional dependencies of the main package.
  await napi.prePublish({ cwd, ghRelease: false, skipOptionalPublish: true })
}
