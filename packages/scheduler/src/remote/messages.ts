/** What passes between a caller and the worker that leads its call. */

import { buffersIn } from '../memory/shared-memory.ts'
import type { Wrapped } from '../memory/wrap.ts'
import type { Hiring } from '../pool/line.ts'
import type { StopFlag } from '../run/stop.ts'

export interface Call {
  readonly request: Wrapped<unknown>
  readonly version: string
}

/** What a worker of the crew gets from the caller. */
export type Order = (Call | Hiring) & { readonly stop?: StopFlag }

/** The leader may ask for helpers and report at any time. A result or a failure ends the call. */
export type Reply =
  Hiring | { readonly report: unknown } | { readonly result: Wrapped<unknown> } | { readonly failure: string }

/** A smaller buffer is cloned in no time, and may be a slab that its owner still needs. */
export const LARGE_BYTES: number = 2 ** 21

export function transferable(message: object): ArrayBuffer[] {
  return buffersIn(message).filter((buffer): buffer is ArrayBuffer => {
    return buffer instanceof ArrayBuffer && buffer.byteLength > LARGE_BYTES
  })
}
