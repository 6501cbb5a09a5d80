import { ChollaError } from '@cholla/core'
import { version } from '../../package.json'

/** All Cholla packages are released together, under one version. */
export const VERSION: string = version

/** An app may serve an old copy of the worker's script, which would misread the jobs of a newer library. */
export function checkVersion(ofCaller: string): void {
  if (ofCaller === VERSION) return
  throw new ChollaError(
    'BACKEND_UNAVAILABLE',
    `createWorker starts the worker of Cholla ${VERSION}, but the library is ${ofCaller}. Serve its own cholla/worker`,
  )
}
