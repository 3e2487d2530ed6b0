// A worker that serves tarballs as an npm registry on the loopback, and posts its address.

import { execFileSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { parentPort, workerData } from 'node:worker_threads'

/** @type {Map<string, string | Buffer>} */
const bodies = new Map()

const server = createServer((request, response) => {
  const body = bodies.get(decodeURIComponent(request.url ?? ''))
  response.writeHead(body ? 200 : 404, { 'content-type': 'application/json' }).end(body ?? '{}')
})

server.listen(0, '127.0.0.1', () => {
  const origin = `http://127.0.0.1:${/** @type {import('node:net').AddressInfo} */ (server.address()).port}`
  for (const path of /** @type {string[]} */ (workerData)) {
    const bytes = readFileSync(path)
    const manifest = JSON.parse(
      execFileSync('tar', ['-xzOf', path, 'package/package.json'], { encoding: 'utf8' }),
    )
    const { name, version } = manifest
    const integrity = `sha512-${createHash('sha512').update(bytes).digest('base64')}`
    const versions = { [version]: { ...manifest, dist: { tarball: `${origin}/${name}.tgz`, integrity } } }
    const time = { [version]: new Date(0).toISOString() }
    bodies.set(`/${name}`, JSON.stringify({ name, 'dist-tags': { latest: version }, versions, time }))
    bodies.set(`/${name}.tgz`, bytes)
  }
  parentPort?.postMessage(origin)
})
