// Writes the options of js/options/list.mjs in TypeScript and in Rust.
// Only those that differ from their default cross, as strings: the name, then the value.

import { GROUPS, SUMMARIES } from '../../js/options/list.mjs'

/** @typedef {import('../../js/options/list.mjs').Option} Option */

const NOTICE = 'Generated from js/options/list.mjs by `npm run generate`.'

const groups = Object.entries(GROUPS).map(([group, parts]) => {
  const options = Object.values(parts).flatMap((part) => Object.entries(part))
  return { group, parts, options, crossing: options.filter(([, option]) => option.rust) }
})

/** @param {Option['default']} value */
const inJs = (value) => (typeof value === 'string' ? `'${value}'` : Array.isArray(value) ? '[]' : `${value}`)

/** @param {Option} option */
function comment({ doc, shown, default: fallback }) {
  const lines = Array.from(doc.matchAll(/\S.{0,99}(?= |$)/g), ([line]) => line)
  if (shown || fallback !== undefined) lines.push(`@default ${shown ?? inJs(fallback)}`)
  return `  /**\n${lines.map((line) => `   * ${line}\n`).join('')}   */\n`
}

/** @param {[string, Record<string, Option>]} part */
function toInterface([name, options]) {
  if (!SUMMARIES[name]) throw new Error(`Add ${name} to SUMMARIES in js/options/list.mjs`)
  const fields = Object.entries(options).map(([key, option]) => {
    const type = option.type.includes('=>') ? `(${option.type})` : option.type
    return `${comment(option)}  ${key}?: ${type} | null | undefined\n`
  })
  return `/** ${SUMMARIES[name]} */\nexport interface ${name} {\n${fields.join('')}}\n`
}

/** @param {[string, Option]} entry */
function toCheck([name, { check, default: fallback }]) {
  const [, call, rest] = check.match(/^(\w+)(?:\((.*)\))?$/) ?? []
  const otherwise = fallback === undefined ? '' : ` ?? ${inJs(fallback)}`
  return `    ${name}: checks.${call}('${name}', given.${name}${rest ? `, ${rest}` : ''})${otherwise},\n`
}

/** @param {[string, Option]} entry */
function toPacking([name, { rust, default: fallback }]) {
  const value = `options.${name}`
  const differs = Array.isArray(fallback) ? `${value}.length > 0` : `${value} !== ${inJs(fallback)}`
  const packing = rust?.startsWith('Vec')
    ? `packList(packed, '${name}', ${value})`
    : `packed.push('${name}', String(${value}))`
  return `  if (${differs}) ${packing}\n`
}

/** @type {(group: string, crossing: [string, Option][]) => string} */
const toPacker = (group, crossing) => `
/** @internal */
export function pack${group}Options(options: ReturnType<typeof check${group}Options>): string[] {
  const packed: string[] = []\n${crossing.map(toPacking).join('')}  return packed
}
`

export function optionsInTypeScript() {
  const sections = groups.map(
    ({ group, parts, options, crossing }) => `${Object.entries(parts).map(toInterface).join('\n')}
/** @internal */
export function check${group}Options(given: ${Object.keys(parts).join(' & ')}) {
  return {\n${options.map(toCheck).join('')}  }
}
${crossing.length > 0 ? toPacker(group, crossing) : ''}`,
  )
  return `// ${NOTICE}

import * as checks from './checks.js'
import type { Encoding, Schema, Spec } from './values.js'

/** What is no string, such as a RegExp, stays in JS. */
function packList(packed: string[], name: string, list: readonly unknown[]): void {
  const strings = list.filter((item) => typeof item === 'string')
  packed.push(name, String(strings.length))
  for (const string of strings) packed.push(string)
}

${sections.join('\n')}`
}

/** @param {string | boolean} choice */
const variant = (choice) => String(choice).replace(/^./, (first) => first.toUpperCase())

/** @param {[string, Option]} entry */
function toField([name, { rust, choices, default: fallback }]) {
  const field = `${name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)} "${name}"`
  if (fallback === undefined) return `    ${field}: Option<${rust}> = None,\n`
  if (Array.isArray(fallback) || fallback === '') return `    ${field}: ${rust} = Default::default(),\n`
  const value = typeof fallback === 'number' || !choices ? fallback : `${rust}::${variant(fallback)}`
  return `    ${field}: ${rust} = ${value === Infinity ? 'f64::INFINITY' : value},\n`
}

export function optionsInRust() {
  const enums = groups
    .flatMap(({ crossing }) => crossing)
    .flatMap(([, { rust, choices }]) =>
      choices ? `choices!(${rust}: ${choices.map((it) => `${variant(it)} "${it}"`).join(', ')});\n` : [],
    )
  const structs = groups
    .filter(({ crossing }) => crossing.length > 0)
    .map(({ group, crossing }) => `options! { ${group}Options:\n${crossing.map(toField).join('')}}\n`)
  return `//! ${NOTICE}

use super::unpack::{choices, options};
use crate::text::Encoding;

${enums.join('')}\n${structs.join('\n')}`
}
