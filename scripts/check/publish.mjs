// Publishes release/ to a registry on the loopback that fails half-way, and then resumes.

import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import { createServer } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { json } from 'node:stream/consumers'
import { promisify } from 'node:util'
import { readJson, ROOT } from '../tools.mjs'

const { name: main, version } = readJson(join(ROOT, 'package.json'))

/** @type {Map<string, any>} */
const packages = new Map()
const platforms = fs.readdirSync(join(ROOT, 'npm')).map((platform) => `${main}-${platform}`)
/** The registry refuses packages once it has this many. */
let capacity = 0

const server = createServer(async (request, response) => {
  const name = decodeURIComponent(request.url ?? '').slice(1)
  response.setHeader('content-type', 'application/json')
  if (request.method !== 'PUT')
    return response.writeHead(packages.has(name) ? 200 : 404).end(JSON.stringify(packages.get(name) ?? {}))
  const document = Object.assign({}, await json(request), { _attachments: undefined })
  const isTaken = !packages.has(name) && packages.size < capacity
  if (isTaken) packages.set(name, document)
  return response.writeHead(isTaken ? 200 : 403).end('{}')
})
await once(server.listen(0, '127.0.0.1').unref(), 'listening')
const host = `//127.0.0.1:${/** @type {import('node:net').AddressInfo} */ (server.address()).port}/`

const base = fs.mkdtempSync(join(tmpdir(), 'check-publish-'))
process.on('exit', () => fs.rmSync(base, { recursive: true, force: true }))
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
const args = ['scripts/release/publish.mjs', 'release/package']
const publish = () => promisify(execFile)(process.execPath, args, { cwd: ROOT, env })

capacity = 3
await assert.rejects(publish(), /E403/)
assert.equal(packages.size, 3)

capacity = Infinity
await publish()
const published = [...packages.keys()]
assert.equal(published.pop(), main)
assert.deepEqual(published.sort(), platforms.sort())

// With everything published, there is nothing left to do.
await publish()

packages.get(platforms[0]).versions[version].gitHead = 'another'
await assert.rejects(publish(), /from another commit/)
console.log('A release that failed half-way is resumed')
