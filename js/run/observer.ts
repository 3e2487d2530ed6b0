// The types through which an Observable of Files talks to its consumer.

export interface Subscription {
  /** Stops the work. No callback is called after it. */
  unsubscribe(): void
  /** Whether it has ended, by itself or by `unsubscribe`. */
  readonly closed: boolean
}

export interface Observer<T> {
  /** Called first, before any work. */
  start?(subscription: Subscription): void
  /** Called with each file. */
  next?(value: T): void
  /** Called once with the run's error, or with one that `next` threw. Without it the error is uncaught. */
  error?(error: any): void
  /** Called after the last file. */
  complete?(): void
}
