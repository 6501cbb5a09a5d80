/** Starts threads from text, in Node and in browsers. */
import type { Message } from './messages.ts'

export interface Thread {
  post(message: Message): void
  /** False once the thread runs no more code. In Node this needs no turn of the event loop. */
  isAlive(): boolean
}

/** Throws where threads cannot be started. */
export function spawn(script: string): Thread {
  return typeof globalThis.process?.getBuiltinModule === 'function' ? spawnInNode(script) : spawnInBrowser(script)
}

/**
 * However a worker ends, Node closes its ports, and `postMessage` returns `true` only while the other end is open.
 * That is how a blocked caller learns of a death. A runtime that returns nothing leaves us with the exit event.
 */
function spawnInNode(script: string): Thread {
  const { MessageChannel, Worker } = process.getBuiltinModule('node:worker_threads')
  const { port1: port, port2: workerPort } = new MessageChannel()
  const isDelivered = (): boolean => (port.postMessage(null) as unknown) === true
  const reportsDelivery = isDelivered()
  // The parent's flags are for its own entry point: loaders, --input-type and the like would break or slow this one.
  const worker = new Worker(script, { eval: true, execArgv: [], workerData: workerPort, transferList: [workerPort] })
  let exited = false
  const onEnd = (): void => {
    exited = true
  }
  worker.on('error', onEnd).on('exit', onEnd).unref()
  return {
    post: (message) => port.postMessage(message),
    isAlive: () => !exited && (!reportsDelivery || isDelivered()),
  }
}

let scriptUrl: string | undefined

/** A browser's worker can fail to start, but does not die alone: running out of memory ends the whole page. */
function spawnInBrowser(script: string): Thread {
  scriptUrl ??= URL.createObjectURL(new Blob([script], { type: 'text/javascript' }))
  const worker = new Worker(scriptUrl)
  let failed = false
  worker.addEventListener('error', (event) => {
    event.preventDefault()
    worker.terminate()
    failed = true
  })
  return { post: (message) => worker.postMessage(message), isAlive: () => !failed }
}
