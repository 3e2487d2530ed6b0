// scripts/build/bundle.mjs also pastes this file into the entry for `import`, so it imports nothing.

export function noBinary(advice: string, cause?: Error): Error {
  const message = `@org/glob-reader has no binary that loads on ${process.platform}-${process.arch}. ${advice}`
  return Object.assign(new Error(message, cause && { cause }), { code: 'ERR_NO_BINARY' })
}

export function bundled(): Error {
  return noBinary(
    'The package was bundled, which leaves its binary behind. ' +
      'Mark @org/glob-reader as external in the bundler, and install it where the bundle runs.',
  )
}
