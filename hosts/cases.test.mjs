// The installed package inside the real tools. `npm run check:hosts` installs them and runs this.

import fs from 'node:fs'
import { join } from 'node:path'
import { describe, test } from 'node:test'
import { readJson, ROOT } from '../scripts/tools.mjs'
import {
  installWithNpm,
  installWithYarn,
  newDirectory,
  packClone,
  serveRelease,
  tool,
  YARN,
} from './install.mjs'
import { assertJobRuns, assertNoBinary, execute } from './job.mjs'

const NODE = process.execPath
const NEW_NODE = tool('node/bin/node')
const ENTRIES = ['import.mjs', 'require.cjs']
const IN_PAIRS = { concurrency: 2 }

const registry = await serveRelease()
const RELEASE = [`--@org:registry=${registry}`, '@org/glob-reader']
const project = installWithNpm(...RELEASE)

describe('Jest', IN_PAIRS, () => {
  for (const suffix of ['-29', '']) {
    const jest = tool(`jest${suffix}`)
    for (const environment of ['node', 'jsdom']) {
      for (const timers of ['real', 'fake']) {
        const config = {
          testMatch: ['**/jest.test.cjs'],
          testEnvironment: environment === 'node' ? 'node' : tool(`jest-environment-jsdom${suffix}`),
          fakeTimers: { enableGlobally: timers === 'fake' },
          testTimeout: 30_000,
          cacheDirectory: newDirectory(),
          watchman: false,
        }
        test(`${readJson(join(jest, 'package.json')).version}, ${environment}, ${timers} timers`, () =>
          assertJobRuns(project, [NODE, join(jest, 'bin/jest.js'), '--config', JSON.stringify(config)]))
      }
    }
  }
})

describe('Vitest', IN_PAIRS, () => {
  for (const pool of ['forks', 'threads', 'vmForks', 'vmThreads']) {
    for (const timers of ['real', 'fake']) {
      const command = [NEW_NODE, tool('vitest/vitest.mjs'), 'run', '--no-cache', `--pool=${pool}`]
      test(`${pool}, ${timers} timers`, () => assertJobRuns(project, command, { TIMERS: timers }))
    }
  }
})

test("node:test's fake timers", () =>
  assertJobRuns(project, [NEW_NODE, '--require=./node-fake-timers.cjs', 'import.mjs']))

describe('module loaders', IN_PAIRS, () => {
  const plugAndPlay = installWithYarn(registry)
  for (const entry of ENTRIES)
    test(`Yarn PnP, ${entry}`, () => assertJobRuns(plugAndPlay, [NODE, YARN, 'node', entry]))
  for (const entry of ['tsx.cts', 'import.mjs'])
    test(`tsx, ${entry}`, () => assertJobRuns(project, [NODE, tool('tsx/dist/cli.mjs'), entry]))
  test("messages have the program's class", () => assertJobRuns(project, [NEW_NODE, 'same-class.mjs']))
})

describe('@vercel/nft', () => {
  const projects = { "the platform's package": project, 'a binary of its own': installWithNpm(packClone()) }
  for (const [binary, cwd] of Object.entries(projects)) {
    for (const entry of ENTRIES) {
      test(`${entry}, with ${binary}`, async () => {
        await execute(cwd, [NODE, tool('@vercel/nft/out/cli.js'), 'build', entry])
        // Away from the project, whose node_modules would make up for what was missed.
        const traced = newDirectory()
        fs.renameSync(join(cwd, 'dist'), traced)
        await assertJobRuns(traced, [NODE, entry])
      })
    }
  }
})

/**
 * @typedef {{ entry: string, format: string, directory: string, name: string, external?: string }} Bundling
 * @type {Record<string, (bundling: Bundling) => string[]>}
 */
const BUNDLERS = {
  esbuild: ({ entry, format, directory, name, external }) => [
    tool('.bin/esbuild'),
    entry,
    '--bundle',
    '--platform=node',
    `--format=${format}`,
    `--outfile=${join(directory, name)}`,
    ...(external ? [`--external:${external}`] : []),
  ],
  Bun: ({ entry, format, directory, name, external }) => [
    tool('.bin/bun'),
    'build',
    entry,
    '--target=node',
    `--format=${format}`,
    `--outfile=${join(directory, name)}`,
    ...(external ? [`--external=${external}`] : []),
  ],
  webpack: ({ entry, format, directory, name, external }) => [
    NODE,
    join(ROOT, 'hosts/webpack.cjs'),
    JSON.stringify({
      mode: 'production',
      optimization: { minimize: false },
      target: 'node20',
      entry: `./${entry}`,
      output: { path: directory, filename: name, module: format === 'esm' },
      experiments: { outputModule: format === 'esm' },
      externalsType: format === 'esm' ? 'module' : 'commonjs',
      externals: external ? [external] : [],
    }),
  ],
  ncc: ({ entry, directory, external }) => [
    NODE,
    tool('@vercel/ncc/dist/ncc/cli.js'),
    'build',
    entry,
    '--no-cache',
    `--out=${directory}`,
    ...(external ? [`--external=${external}`] : []),
  ],
}

describe('bundlers', IN_PAIRS, () => {
  for (const [bundler, commandFor] of Object.entries(BUNDLERS)) {
    for (const entry of ENTRIES) {
      const formatOfEntry = entry.endsWith('.mjs') ? 'esm' : 'cjs'
      // ncc has no option for the format.
      for (const format of bundler === 'ncc' ? [formatOfEntry] : ['esm', 'cjs']) {
        const name = format === 'esm' ? 'index.mjs' : 'index.cjs'

        test(`${bundler}, ${entry} to ${format}: the error says to mark it external`, async () => {
          // Bundlers write the sources' paths into a bundle, and those are gone where it is deployed.
          const [sources, directory] = [newDirectory(), newDirectory()]
          fs.cpSync(project, sources, { recursive: true })
          await execute(sources, commandFor({ entry, format, directory, name }))
          fs.rmSync(sources, { recursive: true })
          await assertNoBinary(directory, [NODE, name], /was bundled.* as external/)
        })

        // esbuild cannot turn a `require` of any external package into an import.
        if (bundler === 'esbuild' && entry === 'require.cjs' && format === 'esm') continue
        test(`${bundler}, ${entry} to ${format}: it works as an external`, async () => {
          const directory = newDirectory()
          await execute(project, commandFor({ entry, format, directory, name, external: '@org/glob-reader' }))
          fs.symlinkSync(join(project, 'node_modules'), join(directory, 'node_modules'))
          await assertJobRuns(directory, [NODE, name])
        })
      }
    }
  }
})

describe('the permission model', IN_PAIRS, () => {
  const node = [NEW_NODE, '--permission', `--allow-fs-read=${project}`]
  for (const entry of ENTRIES) {
    test(`${entry} with --allow-addons, and no right to the pages`, () =>
      assertJobRuns(project, [...node, '--allow-addons', entry]))
    test(`${entry} without it`, () => assertNoBinary(project, [...node, entry], /with --allow-addons/))
  }
  test("without the right to read the platform's package", () => {
    const readable = ['require.cjs', 'job.cjs', 'node_modules/@org/glob-reader/*']
    const rights = readable.map((path) => `--allow-fs-read=${join(project, path)}`)
    const command = [NEW_NODE, '--permission', '--allow-addons', ...rights, 'require.cjs']
    return assertNoBinary(project, command, /--allow-fs-read/)
  })
})

test('without optional dependencies, the error says so', () =>
  assertNoBinary(installWithNpm('--omit=optional', ...RELEASE), [NODE, 'import.mjs'], /optional dependency/))

test('the oldest TypeScript that the manual names compiles the declarations', () => {
  const typeRoots = join(ROOT, 'node_modules/@types')
  const options = ['--strict', '--noEmit', '--target', 'es2022', '--module', 'nodenext']
  const types = ['--typeRoots', typeRoots, '--types', 'node']
  return execute(project, [NODE, tool('typescript/bin/tsc'), ...options, ...types, 'types.mts', 'types.cts'])
})
