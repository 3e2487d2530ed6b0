// Fails unless a binary loads on the oldest glibc that Node supports: node scripts/release/glibc.mjs BINARY

import { resolve } from 'node:path'
import { OLDEST_GLIBC, run } from '../tools.mjs'

const [binary] = process.argv.slice(2)
if (!binary) throw new Error('Usage: node scripts/release/glibc.mjs BINARY')

/** @param {string} table */
const read = (table) =>
  run('readelf', ['--wide', table, resolve(binary)], { stdio: 'pipe', env: { ...process.env, LC_ALL: 'C' } })

const versions = Array.from(read('--version-info').matchAll(/Name: GLIBC_(\S+)/g), ([, version]) => version)
if (versions.length === 0) throw new Error(`${binary} is not linked against glibc`)
// A name such as ABI_DT_RELR sorts after all numbers, and is newer than 2.28 too.
const newer = versions.filter((version) => version.localeCompare(OLDEST_GLIBC, 'en', { numeric: true }) > 0)

const symbols = read('--dyn-syms')
const needs = newer.map((version) => {
  const users = symbols.split(/\s+/).filter((symbol) => symbol.endsWith(`@GLIBC_${version}`))
  return `GLIBC_${version}: ${users.map((symbol) => symbol.split('@')[0]).join(', ')}`
})
// A function that the linker's glibc lacks is left without a version, as are those that Node provides.
for (const [, symbol] of symbols.matchAll(/ GLOBAL +\w+ +UND ([^@\s]+)$/gm))
  if (!/^(napi|node_api|uv)_/.test(symbol)) needs.push(`${symbol}, which the linker did not find`)

if (needs.length > 0) throw new Error(`${binary} needs more than glibc ${OLDEST_GLIBC}:\n${needs.join('\n')}`)
console.log(`${binary} needs no more than glibc ${OLDEST_GLIBC}`)
