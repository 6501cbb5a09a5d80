/** Keeps the event loop turning while a file is read, and ends the reading when a signal says so. */

import { ChollaError } from '@cholla/core'
import { nextTurn } from '@cholla/core/internal'

/** About a frame, so that a page can draw its progress and take a click. */
const TURN_MILLISECONDS = 16

function aborted(signal: AbortSignal): ChollaError {
  return new ChollaError('ABORTED', 'The reading was aborted', { cause: signal.reason })
}

/** Settles as `pending` does, or fails as soon as `signal` is aborted. */
export function unlessAborted<T>(pending: T | Promise<T>, signal: AbortSignal | undefined): T | Promise<T> {
  if (signal === undefined) return pending
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(aborted(signal))
    if (signal.aborted) abort()
    signal.addEventListener('abort', abort)
    Promise.resolve(pending)
      .then(resolve, reject)
      .finally(() => signal.removeEventListener('abort', abort))
  })
}

/** Awaiting chunks that are already in memory lets no event in, so this pauses between them now and then. */
export async function* interruptible<T>(chunks: AsyncIterable<T>, signal?: AbortSignal): AsyncGenerator<T, void> {
  let resumed = performance.now()
  for await (const chunk of chunks) {
    if (performance.now() - resumed > TURN_MILLISECONDS) {
      await nextTurn()
      resumed = performance.now()
    }
    if (signal?.aborted) throw aborted(signal)
    yield chunk
  }
}
