const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const

/**
 * Lets `work` clean up after Ctrl-C or a request to end, and then dies of that signal, as a shell expects. A handler
 * runs only when the event loop turns, so this must not enclose a factorization.
 */
export async function withCleanInterrupt(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const controller = new AbortController()
  const abort = (name: NodeJS.Signals): void => controller.abort(name)
  for (const name of SIGNALS) process.on(name, abort)
  try {
    await work(controller.signal)
  } finally {
    for (const name of SIGNALS) process.off(name, abort)
    if (controller.signal.aborted) process.kill(process.pid, controller.signal.reason)
  }
}
