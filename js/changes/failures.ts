// A watch tries a failing path again and again, and tells `onError` of it only once.

type Failure = NodeJS.ErrnoException

export class Failures {
  /** The codes that have been reported for each path. */
  readonly #reported = new Map<string, Set<string | undefined>>()

  /** What `onError` has thrown for is not remembered, since the caller may catch that and go on. */
  once(onError: (error: Error) => void): (error: Failure) => void {
    return (error) => {
      const { path, code, syscall } = error
      if (path === undefined || !syscall) return onError(error)
      const codes = this.#reported.get(path) ?? new Set()
      if (!codes.has(code)) onError(error)
      this.#reported.set(path, codes.add(code))
    }
  }

  /** A failure that has passed is news again if it comes back. */
  forgetPassed(isFailing: (path: string) => boolean): void {
    for (const path of this.#reported.keys()) if (!isFailing(path)) this.#reported.delete(path)
  }
}
