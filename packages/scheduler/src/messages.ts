/** What the pool posts to a helper. Nothing is posted back: helpers answer through shared memory. */
import type { RunMemory } from './shared-run.ts'

/** The first message. */
export interface Greeting {
  /** One word, in which the helper counts the greeting and the invitations that it has read. */
  readonly received: Int32Array
}

export interface Invitation {
  readonly memory: RunMemory
  readonly seat: number
  /** The text of a program that is new to the helper, or else its number among those sent so far. */
  readonly program: string | number
  readonly job: unknown
}

/** `null` only tests that the helper is there. */
export type Message = Greeting | Invitation | null
