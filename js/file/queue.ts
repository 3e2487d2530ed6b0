// Hands operations to Rust's queue, which keeps their order, and hands their outcomes back in that order.

import type { External, Operation, Outcome } from '../addon.js'
import { native } from '../native.js'

/** An operation that is checked and ready. */
export interface Task<T = undefined> {
  operation: Operation
  /** Is called with 1 and then with -1, if other code can run while it is under way. */
  noteUnderWay?(count: number): void
  /** Gets the outcome, also of a failure. */
  finish(outcome: Outcome): T
}

let queue: External<'SharedQueue'> | undefined
let lastTicket = 0
let isListening = false
const pending = new Map<number, (outcome: Outcome) => void>()
/** Finishing one runs users' code, which may bring in more. */
const arrived: Outcome[] = []
let nextArrived = 0

function deliver(outcomes: Outcome[]): void {
  for (const outcome of outcomes) arrived.push(outcome)
  while (nextArrived < arrived.length) {
    const outcome = arrived[nextArrived++]!
    const settle = pending.get(outcome.ticket)!
    pending.delete(outcome.ticket)
    settle(outcome)
  }
  arrived.length = nextArrived = 0
}

function conclude<T>(task: Task<T>, outcome: Outcome): T {
  const result = task.finish(outcome)
  if (outcome.error) throw outcome.error
  return result
}

function expect<T>(
  ticket: number,
  task: Task<T>,
  resolve: (result: T) => void,
  reject: (error: unknown) => void,
) {
  task.noteUnderWay?.(1)
  pending.set(ticket, (outcome) => {
    try {
      task.noteUnderWay?.(-1)
      resolve(conclude(task, outcome))
    } catch (error) {
      reject(error)
    }
  })
}

async function listen(): Promise<void> {
  isListening = true
  while (pending.size > 0) {
    await native.whenAnyIsOver(queue!)
    deliver(native.takeOutcomes(queue!))
  }
  isListening = false
}

const takeTicket = (): number => (lastTicket = (lastTicket + 1) >>> 0)

/** There is no task for a File that is `dry`. */
export function perform<T>(task: Task<T> | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    if (!task) return resolve(undefined as T)
    const ticket = takeTicket()
    native.submit((queue ??= native.createQueue()), ticket, task.operation)
    expect(ticket, task, resolve, reject)
    if (!isListening) void listen()
  })
}

export function performSync<T>(task: Task<T> | undefined): T {
  let result = undefined as T
  if (!task) return result
  const ticket = takeTicket()
  const outcomes = native.runNow((queue ??= native.createQueue()), ticket, task.operation)
  if (pending.size === 0) return conclude(task, outcomes[0]!)
  const errors: unknown[] = []
  expect(
    ticket,
    task,
    (value) => (result = value),
    (error) => errors.push(error),
  )
  deliver(outcomes)
  if (errors.length > 0) throw errors[0]
  return result
}
