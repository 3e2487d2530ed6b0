// Bundles the parts that js/late.ts compiles at their first use. esbuild cannot split CommonJS, so each part
// gets what it shares with the main bundle as an argument.

import { relative, resolve } from 'node:path'

import { ROOT } from '../tools.mjs'

/** @typedef {typeof import('esbuild')} Esbuild */

const PARTS = {
  build: 'js/build/index.ts',
  changes: 'js/changes/index.ts',
  consume: 'js/run/consume.ts',
  file: 'js/file/methods.ts',
  matching: 'js/matching/index.ts',
}

/** The import has to scan all of this text. Names stay, for stack traces. */
export const COMPACT = {
  minifyWhitespace: true,
  minifySyntax: true,
  // Node prints the line that an uncaught error was thrown in.
  lineLimit: 100,
  legalComments: /** @type {const} */ ('none'),
}

/** These have no state, so each bundle takes only the functions that it needs. */
const COPIED = /^js\/(arguments\.ts|options\/|changes\/(arguments|stoppable)\.ts)/
const SHARED_IMPORT = /^import \{([^}]*)\} from "shared:([^"]*)";\n/gm

/**
 * Gives the code of each part, and the names that they import from each module of the main bundle.
 * @param {Esbuild} esbuild
 * @param {import('esbuild').BuildOptions} options
 * @param {string[]} mainModules
 */
export async function bundleLateParts({ build, transform }, options, mainModules) {
  /** @type {import('esbuild').Plugin} */
  const sharing = {
    name: 'sharing',
    setup: ({ onResolve }) =>
      onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
        const module = relative(ROOT, resolve(resolveDir, path)).replaceAll('\\', '/').replace(/\.js$/, '.ts')
        const isShared = mainModules.includes(module) && !COPIED.test(module)
        return isShared ? { path: `shared:${module}`, external: true } : undefined
      }),
  }
  /** @type {Map<string, string>[]} */
  const [codes, shared, owners] = [new Map(), new Map(), new Map()]
  for (const [name, entry] of Object.entries(PARTS)) {
    const { outputFiles, metafile } = await build({
      ...options,
      entryPoints: [entry],
      format: 'esm',
      plugins: [sharing],
      write: false,
      metafile: true,
    })
    for (const module of Object.keys(metafile.inputs).filter((it) => !COPIED.test(it))) {
      if (owners.has(module)) throw new Error(`${module} would be in both ${owners.get(module)} and ${name}`)
      owners.set(module, name)
    }
    const source = outputFiles[0].text.replace(SHARED_IMPORT, (_, names, module) => {
      for (const [imported] of names.matchAll(/(?<=^|,)\s*\w+/g)) shared.set(imported.trim(), module)
      return `const {${names.replaceAll(' as ', ': ')}} = shared;\n`
    })
    // In an ES module, esbuild has put a stand-in of its own for `require`.
    const plain = source.replace(/^var __require = [^]*?^\}\);\n/m, '').replaceAll('__require(', 'require(')
    codes.set(name, (await transform(plain, { format: 'cjs', platform: 'neutral', ...COMPACT })).code)
  }
  return { codes, shared }
}
