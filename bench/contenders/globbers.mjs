// The peers that list files, set to find what we do. Each is imported on demand, as a first call must.

/**
 * @typedef {object} Globber
 * @property {(pattern: string, cwd: string) => string[]} sync
 * @property {(pattern: string, cwd: string) => Promise<string[]>} async
 * @property {(patterns: string[], ignore: string[], cwd: string) => string[]} excluding
 */

/** @type {Record<string, () => Promise<Globber>>} */
export const GLOBBERS = {
  async 'fast-glob'() {
    const { default: glob } = await import('fast-glob')
    return {
      sync: (pattern, cwd) => glob.sync(pattern, { cwd }),
      async: (pattern, cwd) => glob(pattern, { cwd }),
      excluding: (patterns, ignore, cwd) => glob.sync(patterns, { cwd, ignore }),
    }
  },
  async tinyglobby() {
    const { glob, globSync } = await import('tinyglobby')
    return {
      sync: (pattern, cwd) => globSync(pattern, { cwd, expandDirectories: false }),
      async: (pattern, cwd) => glob(pattern, { cwd, expandDirectories: false }),
      excluding: (patterns, ignore, cwd) => globSync(patterns, { cwd, ignore, expandDirectories: false }),
    }
  },
  async globster() {
    const { glob, globSync } = await import('globster')
    return {
      sync: (pattern, cwd) => [...globSync([pattern], { cwd, gitignore: false, followSymbolicLinks: true })],
      async: async (pattern, cwd) => [
        ...(await glob([pattern], { cwd, gitignore: false, followSymbolicLinks: true })),
      ],
      excluding: (patterns, ignore, cwd) => [
        ...globSync([...patterns, ...ignore.map((it) => `!${it}`)], {
          cwd,
          gitignore: false,
          followSymbolicLinks: true,
        }),
      ],
    }
  },
  async glob() {
    const { glob, globSync } = await import('glob')
    return {
      sync: (pattern, cwd) => globSync(pattern, { cwd, nodir: true, follow: true, posix: true }),
      async: (pattern, cwd) => glob(pattern, { cwd, nodir: true, follow: true, posix: true }),
      excluding: (patterns, ignore, cwd) =>
        globSync(patterns, { cwd, ignore, nodir: true, follow: true, posix: true }),
    }
  },
}
