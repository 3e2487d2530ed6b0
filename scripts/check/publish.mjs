// Publishes release/ to a registry on the loopback that fails half-way, and then resumes.
// Like npm's, that registry hides a new version for a while.

import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import { createServer } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { json } from 'node:stream/consumers'
import { promisify } from 'node:util'
import { parseTriple } from '@napi-rs/cli'
import { readJson, ROOT } from '../tools.mjs'

const base = fs.mkdtempSync(join(tmpdir(), 'check-publish-'))
process.on('exit', () => fs.rmSync(base, { recursive: true, force: true }))

// Each platform starts npm several times, so a copy of the release keeps only four of them.
const release = join(base, 'package')
fs.cpSync(join(ROOT, 'release/package'), release, { recursive: true })
const manifest = readJson(join(release, 'package.json'))
const { name: main, version } = manifest
for (const target of manifest.napi.targets.splice(4)) {
  const platform = parseTriple(target).platformArchABI
  fs.rmSync(join(release, 'npm', platform), { recursive: true })
  delete manifest.optionalDependencies[`${main}-${platform}`]
}
fs.writeFileSync(join(release, 'package.json'), JSON.stringify(manifest))

/** @type {Map<string, any>} */
const packages = new Map()
const platforms = fs.readdirSync(join(release, 'npm')).map((platform) => `${main}-${platform}`)
/** The registry refuses packages once it has this many. */
let capacity = 0
/**
 * The packages that are still being scanned, each with the request that ends its scan. One that ends
 * with a PUT has refused a second attempt by then.
 * @type {Map<string, 'GET' | 'PUT'>}
 */
const scanning = new Map()
const PUBLISHED = JSON.stringify({
  error: `You cannot publish over the previously published versions: ${version}.`,
})
const STAGED = JSON.stringify({ error: `Cannot publish over previously staged version "${version}".` })

const server = createServer(async (request, response) => {
  const name = decodeURIComponent(request.url ?? '').slice(1)
  response.setHeader('content-type', 'application/json')
  const isHidden = scanning.has(name)
  if (scanning.get(name) === request.method) scanning.delete(name)
  if (request.method !== 'PUT') {
    const shown = isHidden ? undefined : packages.get(name)
    return response.writeHead(shown ? 200 : 404).end(JSON.stringify(shown ?? {}))
  }
  const document = Object.assign({}, await json(request), { _attachments: undefined })
  if (isHidden) return response.writeHead(409).end(STAGED)
  if (packages.has(name)) return response.writeHead(403).end(PUBLISHED)
  if (name === main) assert.deepEqual([...scanning], [], 'The main package came before its binaries')
  const isTaken = packages.size < capacity
  if (isTaken) packages.set(name, document)
  if (isTaken && packages.size > 3) scanning.set(name, 'GET')
  return response.writeHead(isTaken ? 200 : 403).end('{}')
})
await once(server.listen(0, '127.0.0.1').unref(), 'listening')
const host = `//127.0.0.1:${/** @type {import('node:net').AddressInfo} */ (server.address()).port}/`

fs.writeFileSync(join(base, 'npmrc'), `${host}:_authToken=none`)
// None of the user's settings or tokens, so that nothing can reach a real registry.
const env = {
  PATH: process.env.PATH,
  HOME: base,
  npm_config_userconfig: join(base, 'npmrc'),
  npm_config_registry: `http:${host}`,
  'npm_config_@org:registry': `http:${host}`,
  npm_config_update_notifier: 'false',
}
const args = ['scripts/release/publish.mjs', release]
const publish = () => promisify(execFile)(process.execPath, args, { cwd: ROOT, env })

capacity = 3
await assert.rejects(publish(), /E403/)
assert.equal(packages.size, 3)

capacity = Infinity
scanning.set([...packages.keys()][0], 'PUT')
await publish()
assert.equal(scanning.size, 0)
const published = [...packages.keys()]
assert.equal(published.pop(), main)
assert.deepEqual(published.sort(), platforms.sort())

// With everything published, there is nothing left to do.
await publish()

packages.get(platforms[0]).versions[version].gitHead = 'another'
await assert.rejects(publish(), /from another commit/)
console.log('A release that failed half-way is resumed')
