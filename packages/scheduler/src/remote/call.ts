/** Has a worker carry out a whole call, while this thread's event loop stays free. */
import { ChollaError } from '@cholla/core'
import { invalidArgument } from '@cholla/core/internal'
import type { WorkerFactory } from '../pool/threads.ts'
import { onAbort } from './abort.ts'
import { Crew } from './crew.ts'
import { Parcel } from './parcel.ts'
import { inTurn } from './turns.ts'

export interface RemoteOptions<Report> {
  /** Gives the text of a script that calls `serve`. It is not needed with `createWorker`. */
  loadScript(): Promise<string>
  createWorker: WorkerFactory | undefined
  /** The threads that the call may keep busy. */
  threads: number
  signal: AbortSignal | undefined
  onReport: ((report: Report) => void) | undefined
}

/** The first one that is idle takes a call, so the later ones seldom need helpers. */
const crews = new Map<Crew, 'idle' | 'busy'>()

export async function callRemotely<Result, Report>(request: object, options: RemoteOptions<Report>): Promise<Result> {
  const { signal, threads } = options
  if (signal !== undefined && typeof signal?.throwIfAborted !== 'function') {
    throw invalidArgument('signal', 'an AbortSignal', signal)
  }
  try {
    signal?.throwIfAborted()
    const parcel = new Parcel(request)
    return (await inTurn(threads, signal, () => deliver(parcel, options))) as Result
  } catch (error) {
    if (!signal?.aborted || error !== signal.reason) throw error
    throw new ChollaError('ABORTED', 'The call was aborted by its signal', { cause: error })
  }
}

async function deliver<Report>(parcel: Parcel, options: RemoteOptions<Report>): Promise<unknown> {
  const { signal, onReport } = options
  await parcel.fill(signal)
  const source = options.createWorker ?? (await options.loadScript())
  signal?.throwIfAborted()
  const crew = idleCrew() ?? new Crew(source)
  const stopListening = onAbort(signal, () => crew.disband(signal?.reason))
  crews.set(crew, 'busy')
  try {
    return await crew.call(parcel.contents, (report) => onReport?.(report as Report))
  } finally {
    crews.set(crew, 'idle')
    stopListening()
  }
}

function idleCrew(): Crew | undefined {
  for (const [crew, state] of crews) {
    if (crew.isDisbanded) crews.delete(crew)
    else if (state === 'idle') return crew
  }
  return undefined
}
