// Loads the code that most programs never run at its first use. Compiling it would double the time of the import.
//
// scripts/build/late-parts.mjs makes each late part a file in dist/ that exports one function. That takes what
// the part imports from the main bundle, so both use the same `File` and the same addon.

type Part<Code> = (shared: object) => Code

let shared: () => object

/** The main bundle's entry calls this. */
export function shareWithLateParts(get: () => object): void {
  shared = get
}

/** `load` must spell out its `require`, so that file tracers find the part. A failure is not remembered. */
export function late<Code>(load: () => Part<Code>): () => Code {
  let code: Code | undefined
  return () => {
    try {
      return (code ??= load()(shared()))
    } catch (thrown) {
      const { code, errno, syscall, path, message } = thrown as NodeJS.ErrnoException
      const error = new Error(
        `@org/glob-reader could not load the code for this call, and will try again at the next call: ${message}`,
        { cause: thrown },
      )
      throw Object.assign(error, { code, errno, syscall, path })
    }
  }
}
