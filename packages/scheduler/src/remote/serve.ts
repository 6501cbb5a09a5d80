/** The script of a worker that can lead a call, or help with one. */

import { collectWhenIdle } from '../memory/ballast.ts'
import { unwrap, wrap } from '../memory/wrap.ts'
import { helpOver, type Programs } from '../pool/helper.ts'
import { openLine } from '../pool/line.ts'
import { parentThread } from '../pool/parent.ts'
import { hireThrough } from '../pool/pool.ts'
import { checkVersion } from '../pool/version.ts'
import { errorText } from '../run/failure.ts'
import { throwIfStopped, watch } from '../run/stop.ts'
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
