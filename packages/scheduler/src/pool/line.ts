/** The channel from a pool to one of its helpers. Any thread can start the helper, and hand it the other end. */
import type { Message } from './messages.ts'
import { spawn, type WorkerSource } from './spawn.ts'

export interface Line {
  /** Whether the helper has the library's programs, and needs only their names. */
  readonly hasPrograms: boolean
  post(message: Message): void
  /** False once the helper runs no more code. In Node this needs no turn of the event loop. */
  isAlive(): boolean
  /** The helper reads what has been posted, and then has nothing to stay for. */
  close(): void
}

/** What makes a worker a helper. */
export interface Hiring {
  readonly port: InstanceType<typeof MessagePort>
}

/**
 * However a worker ends, Node closes its ports, and `postMessage` returns `true` only while the other end is open.
 * That is how a blocked caller learns of a death. A runtime that returns nothing leaves us with `onEnd`.
 */
export function openLine(hasPrograms: boolean, deliver: (hiring: Hiring, onEnd: () => void) => void): Line {
  const { port1, port2 } = new MessageChannel()
  const isDelivered = (): boolean => (port1.postMessage(null) as unknown) === true
  const reportsDelivery = isDelivered()
  let hasEnded = false
  deliver({ port: port2 }, () => {
    hasEnded = true
  })
  return {
    hasPrograms,
    post: (message) => port1.postMessage(message),
    isAlive: () => !hasEnded && (!reportsDelivery || isDelivered()),
    close: () => port1.close(),
  }
}

/** Starts a helper of this thread's own. */
export function lineTo(source: WorkerSource): Line {
  return openLine(typeof source !== 'string', (hiring, onEnd) => spawn(source, { onEnd }).post(hiring, [hiring.port]))
}
