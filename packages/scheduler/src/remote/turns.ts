/** Calls start in the order in which they came, as soon as the cores that they want are free. */
import { availableCores } from '../pool/threads.ts'
import { onAbort } from './abort.ts'

interface Turn {
  readonly cores: number
  start(): void
}

const waiting: Turn[] = []
let busyCores = 0

/** Runs `work` in its turn. If `signal` aborts before then, this rejects with its reason. */
export async function inTurn<T>(threads: number, signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T> {
  const cores = Math.min(threads, availableCores())
  await awaitCores(cores, signal)
  try {
    return await work()
  } finally {
    busyCores -= cores
    admit()
  }
}

function awaitCores(cores: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve, reject) => {
    const stopListening = onAbort(signal, () => {
      waiting.splice(waiting.indexOf(turn), 1)
      reject(signal?.reason)
      admit()
    })
    const start = (): void => {
      stopListening()
      resolve()
    }
    const turn = { cores, start }
    waiting.push(turn)
    admit()
  })
}

function admit(): void {
  while (waiting.length > 0 && busyCores + waiting[0].cores <= availableCores()) {
    busyCores += waiting[0].cores
    waiting.shift()?.start()
  }
}
