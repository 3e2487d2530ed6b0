// Measurements that need a new process.

import { join } from 'node:path'
import { ROOT, run } from '../../scripts/tools.mjs'

/**
 * Runs one of the scripts in probes/, and gives the JSON that it printed.
 * @param {string} script
 * @param {string[]} args
 */
export const inNewProcess = (script, ...args) =>
  JSON.parse(run(process.execPath, [join(ROOT, 'bench/probes', script), ...args], { stdio: 'pipe' }))
