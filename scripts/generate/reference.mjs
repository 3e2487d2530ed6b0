// Writes the manual's tables of options from js/options/list.mjs. A table stands between the lines
// `<!-- options: NAME -->` and `<!-- /options -->`, where NAME is one of the list's interfaces.

import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { GROUPS } from '../../js/options/list.mjs'
import { ROOT } from '../tools.mjs'
import { keepGenerated } from './keep.mjs'

/** @typedef {import('../../js/options/list.mjs').Option} Option */

const MARKED = /^(<!-- options: (\w+) -->\n)[^]*?^(<!-- \/options -->)$/gm

const interfaces = new Map(Object.values(GROUPS).flatMap((parts) => Object.entries(parts)))

/** @param {Option} option */
function defaultOf({ shown, default: fallback }) {
  // `shown` is either one expression, such as `process.cwd()`, or words.
  if (shown) return /[ `]/.test(shown) ? shown : `\`${shown}\``
  if (fallback === undefined) return 'none'
  return `\`${typeof fallback === 'string' ? `'${fallback}'` : Array.isArray(fallback) ? '[]' : fallback}\``
}

/** @param {[string, Option]} entry */
function toRow([name, option]) {
  const cells = [
    `\`${name}\``,
    `\`${option.type.replaceAll('readonly ', '')}\``,
    defaultOf(option),
    option.doc,
  ]
  return `| ${cells.map((cell) => cell.replaceAll('|', '\\|').replace(/\s*\n\s*/g, ' ')).join(' | ')} |\n`
}

/** @param {Record<string, Option>} options */
const toTable = (options) =>
  `| Option | Type | Default | Description |\n|-|-|-|-|\n${Object.entries(options).map(toRow).join('')}`

const unlisted = new Set(interfaces.keys())
for (const name of readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'))) {
  const path = `docs/${name}`
  const text = readFileSync(join(ROOT, path), 'utf8').replace(MARKED, (_, start, wanted, end) => {
    const options = interfaces.get(wanted)
    if (!options) throw new Error(`${path} asks for ${wanted}, which is not in js/options/list.mjs`)
    unlisted.delete(wanted)
    return `${start}\n${toTable(options)}\n${end}`
  })
  keepGenerated(path, text)
}

if (unlisted.size > 0) {
  const [name] = unlisted
  throw new Error(
    `No page of docs/ lists ${name}: add \`<!-- options: ${name} -->\` and \`<!-- /options -->\``,
  )
}
