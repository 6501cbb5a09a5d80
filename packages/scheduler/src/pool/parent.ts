/** A worker's channel to the thread that started it. */
export interface Parent {
  postMessage(message: unknown, transfer?: Transferable[]): void
  addEventListener(type: 'message', listener: (event: MessageEvent) => void, options?: { once: boolean }): void
}

export function parentThread(): Parent {
  const inNode: unknown = globalThis.process?.getBuiltinModule?.('node:worker_threads').parentPort
  return (inNode ?? globalThis) as Parent
}
