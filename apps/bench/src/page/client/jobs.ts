/** Runs a job in a worker of its own. Ending the worker stops the job at any point, and frees its memory. */
import { addBallast, buffersIn, isSharedBuffer } from '@cholla/scheduler/internal'
import { ChollaError, type ProgressListener } from 'cholla'
import { PATHS } from '../paths.ts'
import type { JOBS, JobName, Reply } from '../worker/jobs.ts'

type Input<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0]
type Result<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>

export async function runJob<Name extends JobName>(
  name: Name,
  input: Input<Name>,
  signal: AbortSignal,
  onProgress?: ProgressListener,
): Promise<Result<Name>> {
  signal.throwIfAborted()
  const worker = new Worker(PATHS.jobs)
  const listening = new AbortController()
  try {
    return await new Promise<Result<Name>>((resolve, reject) => {
      signal.addEventListener('abort', () => reject(signal.reason), { signal: listening.signal })
      worker.onerror = ({ message }) =>
        reject(new Error(message ?? 'A worker did not load. Is cholla-bench page still running?'))
      worker.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
        if ('progress' in reply) onProgress?.(reply.progress)
        else if ('failure' in reply) {
          const { code, message } = reply.failure
          reject(code ? new ChollaError(code, message) : new Error(message))
        } else {
          buffersIn(reply).filter(isSharedBuffer).forEach(addBallast)
          resolve(reply.result as Result<Name>)
        }
      }
      worker.postMessage({ name, input })
    })
  } finally {
    listening.abort()
    worker.onmessage = null
    worker.terminate()
  }
}
