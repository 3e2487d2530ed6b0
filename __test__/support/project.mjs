// A project outside the checkout that depends on this package.

import assert from 'node:assert/strict'
import fs from 'node:fs'
import { runTool } from '../../scripts/tools.mjs'
import { can } from './abilities.mjs'
import { ROOT, tree } from './tree.mjs'

const PEERS = [
  'gulp',
  'rehype-stringify',
  'remark-parse',
  'remark-rehype',
  'rxjs',
  'unified',
  'valibot',
  'vfile',
  'vinyl',
  'zod',
]

/** In place of a link: a package that hands on what the real one exports to `import`. */
function standIn(name, entries = ['']) {
  const exports = Object.fromEntries(entries.map((entry) => [`.${entry}`, `.${entry}/index.mjs`]))
  const modules = entries.map((entry) => {
    const url = JSON.stringify(import.meta.resolve(name + entry))
    const code = `export * from ${url}; import * as all from ${url}; export default all.default`
    return [`node_modules/${name}${entry}/index.mjs`, code]
  })
  return [[`node_modules/${name}/package.json`, JSON.stringify({ exports })], ...modules]
}

export function project(files) {
  if (!can('junctions')) {
    const ours = standIn('@org/glob-reader', ['', '/iterate'])
    return tree([...Object.entries(files), ...ours, ...PEERS.flatMap((name) => standIn(name))])
  }
  const root = tree([...Object.entries(files), 'node_modules/@org/'])
  fs.symlinkSync(ROOT, `${root}/node_modules/@org/glob-reader`, 'junction')
  for (const name of ['@types', ...PEERS])
    fs.symlinkSync(`${ROOT}node_modules/${name}`, `${root}/node_modules/${name}`, 'junction')
  return root
}

export function assertCompiles(root, options) {
  const compilerOptions = { strict: true, noEmit: true, target: 'es2023', types: ['node'], ...options }
  fs.writeFileSync(`${root}/tsconfig.json`, JSON.stringify({ compilerOptions, include: ['*.*ts', '*.mjs'] }))
  assert.equal(runTool('typescript', ['--project', root], { stdio: 'pipe' }), '')
}
