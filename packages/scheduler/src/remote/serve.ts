/** The script of a worker that can lead a call, or help with one. */

import { errorText } from '../failure.ts'
import { helpOver, type Programs } from '../helper.ts'
import { openLine } from '../line.ts'
import { parentThread } from '../parent.ts'
import { hireThrough } from '../pool.ts'
import { collectWhenIdle } from '../shared-memory.ts'
import { throwIfStopped, watch } from '../stop.ts'
import { checkVersion } from '../version.ts'
import { unwrap, wrap } from '../wrap.ts'
import { type Call, type Order, type Reply, transferable } from './messages.ts'

/** Carries out a request. Large arrays in its result move to the caller, so it must keep none of them. */
export type Handler = (request: never, report: (progress: unknown) => void) => Promise<unknown>

export function serve(programs: Programs, handle: Handler): void {
  const parent = parentThread()
  const reply = (message: Reply, transfer?: Transferable[]): void => parent.postMessage(message, transfer)

  function report(progress: unknown): void {
    throwIfStopped()
    reply({ report: progress })
  }

  async function lead({ request, version }: Call): Promise<void> {
    try {
      checkVersion(version)
      // In a browser, a worker starts only while its parent is idle. The caller is, and this thread is not.
      hireThrough(() => openLine(true, (hiring) => reply(hiring, [hiring.port])))
      const answer = { result: wrap(await handle(unwrap(request) as never, report)) }
      reply(answer, transferable(answer))
    } catch (error) {
      reply({ failure: errorText(error) })
    }
    collectWhenIdle()
  }

  parent.addEventListener('message', ({ data }: MessageEvent<Order>) => {
    if (data.stop) watch(data.stop)
    if ('port' in data) helpOver(data.port, programs)
    else void lead(data)
  })
}
