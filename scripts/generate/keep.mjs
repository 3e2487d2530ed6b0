// Generated files are committed, so that cargo and editors work in a fresh clone.

import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from '../tools.mjs'

/**
 * Writes the file with `--generate`, and otherwise fails if it has drifted from its source.
 * @param {string} path
 * @param {string} text
 */
export function keepGenerated(path, text) {
  if (process.argv.includes('--generate')) writeFileSync(join(ROOT, path), text)
  else if (readFileSync(join(ROOT, path), 'utf8') !== text)
    throw new Error(`${path} has drifted from what it is generated from: run \`npm run generate\``)
}
