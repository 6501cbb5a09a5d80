/** Where the app's files are. This module sits one folder below the package, both as source and in the bundle. */
import { existsSync, statfsSync } from 'node:fs'
import { mkdtemp, rm } from 'node:fs/promises'
import { homedir, tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const DRIVER_FOLDER: string = fileURLToPath(new URL('../drivers', import.meta.url))

/** The built command, which child processes run again. */
export const PROGRAM: string = fileURLToPath(new URL('../dist/main.js', import.meta.url))

export function cacheFolder(): string {
  return join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'cholla-bench')
}

/** The folder is new, and is removed afterwards. */
export async function inTemporaryFolder<T>(action: (folder: string) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), 'cholla-bench-'))
  return action(folder).finally(() => rm(folder, { recursive: true }))
}

/** What `statfs` calls tmpfs and ramfs on Linux. */
const IN_MEMORY = [0x01021994, 0x858458f6]

export function isInMemory(folder: string): boolean {
  return process.platform === 'linux' && IN_MEMORY.includes(statfsSync(folder).type)
}

/** A temporary folder on a real disk, if one is known. */
export function diskFolder(): string {
  return [tmpdir(), '/var/tmp'].find((folder) => existsSync(folder) && !isInMemory(folder)) ?? tmpdir()
}
