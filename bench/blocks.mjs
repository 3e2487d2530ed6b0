// Front matter as text, written by the independent libraries.

import * as toml from 'smol-toml'
import * as yaml from 'yaml'

/** @typedef {'yaml' | 'toml' | 'json'} Format */

/**
 * @param {Format} format
 * @param {Record<string, unknown>} data
 */
export function delimited(format, data) {
  if (format === 'yaml') return `---\n${yaml.stringify(data, { lineWidth: 0 })}---\n`
  if (format === 'toml') return `+++\n${toml.stringify(data).trimEnd()}\n+++\n`
  return `---json\n${JSON.stringify(data, null, 2)}\n---\n`
}
