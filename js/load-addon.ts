// Finds the binary for this platform: a build beside the package, or else the platform's package.

/** Linux has two C libraries, and trying each binary is quicker than asking which one this is. */
function targets(): string[] {
  const target = `${process.platform}-${process.arch}`
  if (process.platform === 'linux') return [`${target}-gnu`, `${target}-musl`]
  return [process.platform === 'win32' ? `${target}-msvc` : target]
}

export function loadAddon(): unknown {
  const failures: Error[] = []
  const local = targets().map((target) => `../glob-reader.${target}.node`)
  for (const id of [...local, ...targets().map((target) => `@org/glob-reader-${target}`)]) {
    try {
      return require(id)
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') failures.push(error as Error)
    }
  }
  const message =
    `@org/glob-reader has no binary that loads on ${process.platform}-${process.arch}. ` +
    'If optional dependencies were left out, install again with them. To build one, install Rust, ' +
    "run `npm install` and `npm pack` in a clone of the package's repository, and install that tarball." +
    failures.map((failure) => `\n${failure.message}`).join('')
  throw Object.assign(new Error(message, { cause: failures[0] }), { code: 'ERR_NO_BINARY' })
}
