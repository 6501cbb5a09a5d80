/** What the pool posts to a helper. Nothing is posted back: helpers answer through shared memory. */

import type { Wrapped } from '../memory/wrap.ts'
import type { RunMemory } from '../run/shared-run.ts'

/** The first message. */
export interface Greeting {
  /** One word, in which the helper adds up the weights of the messages that it has read. */
  readonly received: Int32Array
  readonly weight: number
}

export interface Invitation {
  readonly memory: RunMemory
  readonly seat: number
  /** The KiB that the message keeps alive until it is read. */
  readonly weight: number
  /** The text of a program that is new to the helper, its number among those sent so far, or one that it has by name. */
  readonly program: string | number | { readonly name: string; readonly version: string }
  readonly job: Wrapped<unknown>
  /**
   * The shared buffers in this message that the helper has not had before. Only they get ballast: a known buffer takes
   * no more memory, and weighing it again would bring a garbage collection at every run.
   */
  readonly fresh: readonly SharedArrayBuffer[]
}

/** `null` only tests that the helper is there. */
export type Message = Greeting | Invitation | null
