// Writes the types of what src/binding exports, from the notes that napi-derive leaves as it compiles.

import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from '../tools.mjs'

/** For `NAPI_TYPE_DEF_TMP_FOLDER`. */
export const NOTES = join(ROOT, 'target', 'binding-types')

export function addonInTypeScript() {
  /** @type {{ kind: string, name: string, def: string, js_doc: string }[]} */
  const items = readFileSync(join(NOTES, 'glob-reader'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
    .sort((a, b) => (a.name < b.name ? -1 : 1))
  /** @param {string} text */
  const indented = (text) => text.replace(/^(?=.)/gm, '  ')
  const interfaces = items
    .filter(({ kind }) => kind === 'interface')
    .map(({ name, def, js_doc }) => `${js_doc}export interface ${name} {\n${indented(def)}\n}\n\n`)
  const members = items
    .filter(({ kind }) => kind === 'fn' || kind === 'const')
    .map(({ def, js_doc }) => js_doc + def.replace(/^(export )?(declare )?(function|const) /, ''))
  return `// Generated from src/binding by \`npm run generate\`.

export type External<Name> = { readonly external: Name }

${interfaces.join('')}export interface Addon {\n${indented(members.join('\n'))}\n}\n`
    .replace(/ExternalObject<(\w+)>/g, "External<'$1'>")
    .replaceAll('\r', '')
}
