// Generates index.d.ts and iterate.d.ts from js/.

import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { runTool } from '../tools.mjs'
import { keepGenerated } from './keep.mjs'

const LOCAL = /^(import|export) (type )?(\{[^}]*\}) from '(\.[^']*)\.js';\n/gm

/**
 * TypeScript before 5.3 cannot parse `with { 'resolution-mode': 'import' }`. Without it, the types of an ES
 * module still resolve from CommonJS, but the import counts as an error under `node16`.
 * @param {string} name
 * @param {string} from
 */
function typeImport(name, from) {
  const [specifier, attributes] = from.split(' with ')
  return `${attributes ? '// @ts-ignore\n' : ''}import type { ${name} }${specifier};\n`
}

/**
 * Joins an entry's declarations with those that it imports. Only the entry's exports stay exported.
 * @param {string} entry
 */
function bundle(entry) {
  const paths = new Set([entry])
  /** @type {Map<string, string>} */
  const imports = new Map()
  let [body, exports] = ['', '']
  for (const path of paths) {
    body += readFileSync(path, 'utf8')
      .replaceAll('\r\n', '\n')
      .replace(LOCAL, (_, keyword, type = '', names, from) => {
        paths.add(join(dirname(path), `${from}.d.ts`))
        if (keyword === 'export') exports += `export ${type}${names};\n`
        return ''
      })
      .replace(/^import (?:type )?\{([^}]*)\}([^;]*);\n/gm, (_, names, from) => {
        for (const name of names.split(',')) imports.set(name.trim(), typeImport(name.trim(), from))
        return ''
      })
      .replace(/^export (\{\};\n)?/gm, '')
  }
  const reference = imports.size > 0 ? '/// <reference types="node" />\n' : ''
  return `// Generated from js/ by \`npm run generate\`.\n${reference}${[...imports.values()].join('')}${body}${exports}`
}

const directory = mkdtempSync(join(tmpdir(), 'declarations-'))
try {
  runTool('typescript', ['--noEmit', 'false', '--emitDeclarationOnly', '--outDir', directory])
  for (const [name, entry] of Object.entries({
    'index.d.ts': 'index.d.ts',
    'iterate.d.ts': 'iterate/index.d.ts',
  })) {
    keepGenerated(name, bundle(join(directory, entry)))
  }
} finally {
  rmSync(directory, { recursive: true })
}
