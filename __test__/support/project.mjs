// A project outside the checkout that depends on this package.

import assert from 'node:assert/strict'
import fs from 'node:fs'
import { runTool } from '../../scripts/tools.mjs'
import { ROOT, tree } from './tree.mjs'

export function project(files) {
  const root = tree([...Object.entries(files), 'node_modules/@org/'])
  fs.symlinkSync(ROOT, `${root}/node_modules/@org/glob-reader`, 'junction')
  for (const name of [
    '@types',
    'rehype-stringify',
    'remark-parse',
    'remark-rehype',
    'rxjs',
    'unified',
    'valibot',
    'vfile',
    'zod',
  ])
    fs.symlinkSync(`${ROOT}node_modules/${name}`, `${root}/node_modules/${name}`, 'junction')
  return root
}

export function assertCompiles(root, options) {
  const compilerOptions = { strict: true, noEmit: true, target: 'es2023', types: ['node'], ...options }
  fs.writeFileSync(`${root}/tsconfig.json`, JSON.stringify({ compilerOptions, include: ['*.*ts'] }))
  assert.equal(runTool('typescript', ['--project', root], { stdio: 'pipe' }), '')
}
