// Compiles the code that most programs never run at its first use, since that would double the time of the import.
//
// scripts/build/late-parts.mjs puts each part into the main bundle as text, so that nothing is read from the
// package's directory after the import. A part gets what it imports from the main bundle as `shared`, so both use
// the same `File` and the same addon.

let texts: Record<string, () => string>
let shared: () => object

/** The main bundle's entry calls this. */
export function provideLateParts(textsByName: typeof texts, getShared: () => object): void {
  texts = textsByName
  shared = getShared
}

const PARAMETERS = ['module', 'require', '__filename', 'shared']

function compile(name: string): Function {
  const body = `'use strict';${texts[name]!()}\n//# sourceURL=glob-reader:${name}`
  try {
    // Unlike `node:vm`, this stays in the realm of a test runner's sandbox.
    return new Function(...PARAMETERS, body)
  } catch {
    // Node was started with --disallow-code-generation-from-strings.
    return (require('node:vm') as typeof import('node:vm')).compileFunction(body, PARAMETERS)
  }
}

export function late<Exports>(name: string): () => Exports {
  let exports: Exports | undefined
  return () => {
    if (exports) return exports
    const part = { exports: {} as Exports }
    compile(name)(part, require, __filename, shared())
    return (exports = part.exports)
  }
}

/** For the late parts. Not every host lets code that was compiled from text use `import()`. */
export function importUrl(url: string): Promise<unknown> {
  return import(url)
}
