// The command line; docs/performance.md describes it.

import { resolve } from 'node:path'
import { parseArgs } from 'node:util'

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    against: { type: 'string' },
    chart: { type: 'boolean' },
    cold: { type: 'boolean' },
    'current-node': { type: 'boolean' },
    only: { type: 'string' },
    pages: { type: 'string' },
    rounds: { type: 'string' },
    suffix: { type: 'string', default: '' },
  },
})
if (values.rounds !== undefined && !/^[1-9]\d*$/.test(values.rounds))
  throw new Error('--rounds takes a whole number from 1')

/**
 * npm runs a script in the package's directory, but paths are meant from where it was called.
 * @param {string | undefined} path
 */
const fromCaller = (path) => path && resolve(process.env.INIT_CWD ?? '.', path)

export const flags = {
  ...values,
  against: fromCaller(values.against),
  directory: fromCaller(positionals[0]),
  pages: fromCaller(values.pages),
  rounds: values.rounds ? Number(values.rounds) : undefined,
}
