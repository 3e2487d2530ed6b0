// Runs the linters, the formatters' checks and the type checker.

import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { createLinter } from 'actionlint'
import { ROOT, run, runTool } from '../tools.mjs'

for (const manifest of ['Cargo.toml', 'fuzz/Cargo.toml'])
  run('cargo', ['fmt', '--check', '--manifest-path', manifest])
for (const features of [[], ['--all-features']])
  run('cargo', ['clippy', '--locked', '--quiet', '--all-targets', ...features, '--', '-D', 'warnings'])

runTool('oxlint', ['--deny-warnings'])
runTool('oxfmt', ['--check'])
runTool('typescript', [])
run(process.execPath, ['scripts/generate/declarations.mjs'])
run(process.execPath, ['scripts/generate/reference.mjs'])
run(process.execPath, ['scripts/check/circles.mjs'])
runTool('typescript', ['--project', 'jsconfig.json'])

const workflow = '.github/workflows/ci.yml'
const findings = (await createLinter())(readFileSync(join(ROOT, workflow), 'utf8'), workflow)
// Its list of GitHub's machines is older than those that the workflow uses.
const problems = findings.filter(({ kind }) => kind !== 'runner-label')
if (problems.length > 0)
  throw new Error(problems.map(({ line, message }) => `${workflow}:${line}: ${message}`).join('\n'))
