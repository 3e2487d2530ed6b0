// Runs the linters, the formatters' checks and the type checker.

import { run, runTool } from './tools.mjs'

run('cargo', ['fmt', '--all', '--check'])
for (const features of [[], ['--features=portable']])
  run('cargo', ['clippy', '--locked', '--quiet', '--all-targets', ...features, '--', '-D', 'warnings'])

runTool('oxlint', ['--deny-warnings'])
runTool('oxfmt', ['--check'])
runTool('typescript', [])
run(process.execPath, ['scripts/declarations.mjs', '--check'])
runTool('typescript', ['--project', 'jsconfig.json'])
