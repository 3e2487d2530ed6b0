// Random front matter in the styles that people write, and random edits of its data.

import YAML from 'yaml'
import { below, oneIn, pick, some } from './random.mjs'

const WORDS = ['a', 'two words', 'é日本😀', 'C# 5', "it's", 'https://x.y/z?a=1#b', '2024-01-02']
// oxfmt-ignore
const TRICKY = ['', ' a', 'a ', 'yes', 'No', 'null', '~', '12', '1.10', '12:30', '0x1F', '1e3', '1_000', '.', '---', '+++', '...', 'a\n---\nb', 'a\n+++\nb\n', '}\n}', 'a: b', 'a #b', '#a', '- a', '*a', '&a', '!a', '[a]', '{a}', 'a, b', '"', "'''", '"""', '\\n', '\t', 'a\r\nb', '\u0001', '\u0085', '\u00a0', '\u2028', '\ufeff', '<<', '? a', 'a:', '|', 'one\ntwo\n', 'one\n\ntwo', '__proto__x', 'a.b', '2024-1-2']

const comment = () => (oneIn(4) ? pick([' # note, more', '  # "x" ]']) : '')
const gap = (indent) => (oneIn(5) ? pick(['\n', `${indent}# remark\n`, '\n# section\n']) : '')
const entriesOf = (count, make) =>
  Object.fromEntries(some(0, count, () => [pick([...'abcdefgh', 'long key', 'é']), make()]))

export function data(hasNull, depth = 0, texts = WORDS) {
  if (depth > 0 && (depth > 2 || !oneIn(3)))
    return pick([pick(texts), pick(texts), pick(texts), below(100), 1.5, oneIn(2), hasNull ? null : -1])
  const child = () => data(hasNull, depth + 1, texts)
  if (depth === 0) return { first: child(), ...entriesOf(6, child) }
  return pick([
    () => some(0, 4, child),
    () => some(1, 3, () => entriesOf(3, child)),
    () => entriesOf(3, child),
  ])()
}

const isAtom = (value) => typeof value !== 'object' || value === null

function brackets(value, indent, { atom, key, mayBreak, hasComments }) {
  if (isAtom(value)) return atom(value)
  const breaks = mayBreak(value) && oneIn(3)
  const inner = breaks ? `${indent}  ` : indent
  const style = { atom, key, hasComments, mayBreak: breaks ? mayBreak : () => false }
  const isList = Array.isArray(value)
  const items = Object.entries(value).map(
    ([name, it]) => (isList ? '' : key(name)) + brackets(it, inner, style),
  )
  const [open, close] = isList ? '[]' : '{}'
  const [pad, endsInComma] = [pick(['', ' ']), hasComments && oneIn(2)]
  if (!breaks) return open + pad + items.join(pick([', ', ', ', ','])) + pad + close
  const line = (item, at) =>
    `${hasComments ? gap(inner) : ''}${inner}${item}${at < items.length - 1 || endsInComma ? ',' : ''}${hasComments ? comment() : ''}\n`
  return `${open}\n${items.map(line).join('')}${indent}${close}`
}

function yamlAtom(value, isInFlow) {
  if (typeof value !== 'string') return value === null ? pick(['null', '~']) : String(value)
  return pick([
    isInFlow && /[,#]/.test(value) ? `"${value}"` : value,
    JSON.stringify(value),
    `'${value.replaceAll("'", "''")}'`,
  ])
}

function yamlLines(value, indent, step) {
  const isList = Array.isArray(value)
  const line = ([name, it], at) => {
    const [lead, inner] = [`${at > 0 ? gap(indent) : ''}${indent}${isList ? '-' : `${name}:`}`, indent + step]
    if (it === null && oneIn(2)) return `${lead}${comment()}\n`
    if (typeof it === 'string' && oneIn(6))
      return `${lead} ${pick(['|-', '>-'])}${comment()}\n${inner}${it}\n`
    if (isAtom(it))
      return `${lead} ${oneIn(12) ? '&n ' : ''}${typeof it === 'string' && oneIn(12) ? '!!str ' : ''}${yamlAtom(it)}${comment()}\n`
    const style = {
      atom: (atom) => yamlAtom(atom, true),
      key: (key) => `${key}: `,
      mayBreak: () => true,
      hasComments: true,
    }
    if (Object.keys(it).length === 0 || oneIn(3)) return `${lead} ${brackets(it, inner, style)}${comment()}\n`
    if (isList && !oneIn(5)) return `${lead} ${yamlLines(it, `${indent}  `, step).trimStart()}`
    return `${lead}${comment()}\n${gap(inner)}${yamlLines(it, !isList && Array.isArray(it) && oneIn(2) ? indent : inner, step)}`
  }
  return Object.entries(value).map(line).join('')
}

const tomlKey = (key) => (/^\w+$/.test(key) && !oneIn(8) ? key : `"${key}"`)

function tomlAtom(value) {
  if (typeof value !== 'string') return String(value)
  return pick([
    `"${value}"`,
    `"${value}"`,
    value.includes("'") ? `"""${value}"""` : `'${value}'`,
    `"""\n${value}"""`,
  ])
}

function tomlTable(table, path, prefix = '') {
  let [pairs, tables] = ['', '']
  for (const [name, it] of Object.entries(table)) {
    const key = prefix + tomlKey(name)
    const isTable = (value) => !isAtom(value) && !Array.isArray(value)
    if (isTable(it) && Object.keys(it).length > 0 && oneIn(3)) {
      const inner = tomlTable(it, path, `${key}.`)
      pairs += inner.pairs
      tables += inner.tables
    } else if ((isTable(it) || (Array.isArray(it) && it.length > 0 && it.every(isTable))) && !oneIn(4)) {
      for (const item of [it].flat()) {
        const inner = tomlTable(item, `${path}${key}.`)
        const header = isTable(it) ? `[${path}${key}]` : `[[${path}${key}]]`
        const isImplied = isTable(it) && !inner.pairs && inner.tables && oneIn(2)
        tables += (isImplied ? '' : `${gap('')}${header}${comment()}\n`) + inner.pairs + inner.tables
      }
    } else {
      const style = {
        atom: tomlAtom,
        key: (inner) => `${tomlKey(inner)} = `,
        mayBreak: Array.isArray,
        hasComments: true,
      }
      pairs += `${gap('')}${key}${pick([' = ', ' = ', '='])}${brackets(it, '', style)}${comment()}\n`
    }
  }
  return { pairs, tables }
}

export const WRITERS = {
  yaml: (value) =>
    oneIn(5)
      ? YAML.stringify(value, { lineWidth: 20, indent: 2 + below(3) })
      : gap('') + yamlLines(value, '', pick(['  ', '    '])) + gap(''),
  toml: (value) => Object.values(tomlTable(value, '')).join('') + gap(''),
  json(value) {
    const style = {
      atom: JSON.stringify,
      key: (key) => `"${key}"${pick([': ', ': ', ':'])}`,
      mayBreak: () => true,
    }
    return `${oneIn(2) ? JSON.stringify(value, null, pick([2, '\t'])) : brackets(value, '', style)}\n`
  },
}

/** Makes one edit at any depth, and returns the top key that it lies under. */
export function editAtRandom(root, hasNull) {
  const fresh = () => data(hasNull, 1 + below(3), oneIn(2) ? TRICKY : WORDS)
  let [parent, top] = [root, undefined]
  for (;;) {
    const key = pick(Object.keys(parent))
    if (key !== undefined && !isAtom(parent[key]) && !oneIn(4)) {
      top ??= key
      parent = parent[key]
    } else if (Array.isArray(parent)) {
      const at = below(parent.length + 1)
      // oxfmt-ignore
      pick([() => parent.push(fresh()), () => parent.splice(at, 0, fresh()), () => parent.splice(at, 1), () => parent.splice(at, 1, fresh()), () => parent.reverse(), () => (parent.length = 0)])()
      return top
    } else {
      const name = key === undefined || oneIn(3) ? pick(oneIn(2) ? TRICKY : ['new', 'other']) : key
      if (oneIn(4)) delete parent[name]
      else parent[name] = fresh()
      return top ?? name
    }
  }
}
