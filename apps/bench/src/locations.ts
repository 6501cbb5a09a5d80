/** Where the app's files are. This module sits one folder below the package, both as source and in the bundle. */
import { homedir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const DRIVER_FOLDER: string = fileURLToPath(new URL('../drivers', import.meta.url))

/** The built command, which child processes run again. */
export const PROGRAM: string = fileURLToPath(new URL('../dist/main.js', import.meta.url))

export function cacheFolder(): string {
  return join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'cholla-bench')
}
