// The types through which an Observable of Files talks to its consumer.

/** The handle that `subscribe` returns. */
export interface Subscription {
  /** Stops the reading. No callback is called afterwards. */
  unsubscribe(): void
  /** Whether the subscription has completed, failed or been cancelled. */
  readonly closed: boolean
}

/** The callbacks of a subscription. */
export interface Observer<T> {
  /** Called before the search starts. */
  start?(subscription: Subscription): void
  /** Called with each file. */
  next?(value: T): void
  /** Called once if the search fails or `next` throws. Without it, the error is an uncaught exception. */
  error?(error: any): void
  /** Called after the last file. */
  complete?(): void
}
