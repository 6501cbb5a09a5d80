/** Starts workers, in Node and in browsers, and hides the difference. */
import { invalidArgument } from '@cholla/core/internal'
import type { WorkerFactory } from './threads.ts'

/** The text of a script, or the caller's way to start a worker. */
export type WorkerSource = string | WorkerFactory

export interface WorkerEvents {
  onMessage?(message: unknown): void
  /** The worker failed to start, or died. This may be called twice. */
  onEnd(cause: unknown): void
}

export interface Spawned {
  post(message: unknown, transfer?: object[]): void
  /** Whether a Node process waits for this worker. At first it does not. */
  keepAlive(isNeeded: boolean): void
  terminate(): void
}

interface NodeWorker {
  postMessage(message: unknown, transfer?: ArrayBuffer[]): void
  on(event: string, listener: (value: unknown) => void): this
  ref(): void
  unref(): void
  terminate(): unknown
}

/** Throws where workers cannot be started. */
export function spawn(source: WorkerSource, events: WorkerEvents): Spawned {
  const worker = typeof source === 'string' ? fromText(source) : fromFactory(source)
  return 'unref' in worker ? inNode(worker, events) : inBrowser(worker, events)
}

const scriptUrls = new Map<string, string>()

function fromText(script: string): Worker | NodeWorker {
  const threads = globalThis.process?.getBuiltinModule?.('node:worker_threads')
  // The parent's flags are for its own entry point: loaders, --input-type and the like would break or slow this one.
  if (threads) return new threads.Worker(script, { eval: true, execArgv: [] })
  const url = scriptUrls.get(script) ?? URL.createObjectURL(new Blob([script], { type: 'text/javascript' }))
  scriptUrls.set(script, url)
  return new Worker(url)
}

function fromFactory(createWorker: WorkerFactory): Worker | NodeWorker {
  const worker = createWorker()
  if (typeof worker?.terminate === 'function') return worker as Worker | NodeWorker
  throw invalidArgument('The result of createWorker', 'a new Worker', worker)
}

function inNode(worker: NodeWorker, { onMessage, onEnd }: WorkerEvents): Spawned {
  if (onMessage) worker.on('message', onMessage)
  worker.on('error', onEnd).on('exit', (code) => onEnd(`exit code ${code}`))
  worker.unref()
  return {
    post: (message, transfer) => worker.postMessage(message, transfer as ArrayBuffer[]),
    keepAlive: (isNeeded) => (isNeeded ? worker.ref() : worker.unref()),
    terminate: () => void worker.terminate(),
  }
}

/** A browser's worker can fail to start, but does not die alone: running out of memory ends the whole page. */
function inBrowser(worker: Worker, { onMessage, onEnd }: WorkerEvents): Spawned {
  worker.addEventListener('message', ({ data }) => onMessage?.(data))
  worker.addEventListener('error', (event) => {
    event.preventDefault()
    worker.terminate()
    onEnd(event.message ?? 'its script did not load')
  })
  return {
    post: (message, transfer = []) => worker.postMessage(message, transfer),
    keepAlive: () => {},
    terminate: () => worker.terminate(),
  }
}
