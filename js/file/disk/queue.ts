// Hands operations to Rust's queue, which keeps their order, and hands their outcomes back in that order.

import type { External, Outcome } from '../../native/addon.js'
import { native } from '../../native/index.js'
import { copyInTurns } from '../buffers.js'
import type { Operation } from '../source.js'

/** Gets the outcome, also of a failure, before that of any later operation is handled. */
type Finish<T> = (outcome: Outcome) => T

let queue: External<'SharedQueue'> | undefined
let lastTicket = 0
let isListening = false
const pending = new Map<number, Finish<void>>()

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

async function listen(): Promise<void> {
  isListening = true
  while (pending.size > 0) {
    await native.whenAnyIsOver(queue!)
    const outcomes = native.takeOutcomes(queue!)
    // A sync call that comes meanwhile delivers these before its own.
    for (const outcome of outcomes) arrived.push(outcome)
    // If there is no memory for one, its own read fails when it tries again.
    for (const { batch } of outcomes) if (batch?.large) await copyInTurns(batch.large).catch(() => {})
    deliver([])
  }
  isListening = false
}

function expect<T>(
  ticket: number,
  finish: Finish<T>,
  resolve: (result: T) => void,
  reject: (error: unknown) => void,
): void {
  pending.set(ticket, (outcome) => {
    try {
      resolve(finish(outcome))
    } catch (error) {
      reject(error)
    }
  })
}

/** Gives what `finish` returns, or a promise of that. An async write that is over at once gives no promise. */
export function perform<T>(operation: Operation, isSync: boolean, finish: Finish<T>): T | Promise<T> {
  const ticket = (lastTicket = (lastTicket + 1) >>> 0)
  let outcomes: Outcome[] | undefined
  try {
    const answer = native.perform((queue ??= native.createQueue()), ticket, isSync, ...operation)
    outcomes =
      typeof answer === 'number' ? [{ ticket, changes: [{ newVersion: answer }] }] : (answer ?? undefined)
  } catch (error) {
    return finish({ ticket, error: error as Error, changes: [] })
  }
  if (!outcomes)
    return new Promise((resolve, reject) => {
      expect(ticket, finish, resolve, reject)
      if (!isListening) void listen()
    })
  if (pending.size === 0) return finish(outcomes[0]!)

  let result: T | undefined
  const errors: unknown[] = []
  expect(
    ticket,
    finish,
    (value) => (result = value),
    (error) => errors.push(error),
  )
  deliver(outcomes)
  if (errors.length > 0) throw errors[0]
  return result as T
}
