import { accessSync, constants, existsSync, realpathSync, statSync } from 'node:fs'
import { stat, writeFile } from 'node:fs/promises'
import { dirname } from 'node:path'
import { ChollaError } from 'cholla'
import { STANDARD_STREAM } from '../flags/reading.ts'

/** Refuses, before any long work, an output path that cannot be written or that is one of the `inputs`. */
export function checkDestination(path: string, inputs: readonly string[]): void {
  const obstacle = obstacleTo(path, inputs)
  if (obstacle) throw new ChollaError('INVALID_ARGUMENT', `Cannot write '${path}': ${obstacle}`)
}

/** The same for an output that may also be standard output. */
export function checkOutput(output: string, inputs: readonly string[], { json }: { json?: boolean }): void {
  if (output !== STANDARD_STREAM) checkDestination(output, inputs)
  else if (json)
    throw new ChollaError('INVALID_ARGUMENT', 'The result and --json cannot share standard output. Name a file')
}

/** After a failure, `path` is as it was. */
export async function writeWhole(path: string, content: string | Buffer): Promise<void> {
  const { default: replace } = await import('write-file-atomic')
  const existing = await stat(path).catch(() => undefined)
  try {
    // A pipe or a device must not be replaced.
    await (existing && !existing.isFile() ? writeFile(path, content) : replace(path, content))
  } catch (cause) {
    if (!(cause instanceof Error && 'syscall' in cause)) throw cause
    throw new ChollaError('INVALID_ARGUMENT', `Cannot write '${path}': ${cause.message}`, { cause })
  }
}

function obstacleTo(path: string, inputs: readonly string[]): string | undefined {
  if (path === '' || path === STANDARD_STREAM || /[\\/]$/.test(path)) return 'give the name of a file'
  if (!existsSync(path)) return obstacleInFolder(dirname(path))
  const stats = statSync(path)
  if (stats.isDirectory()) return 'it is a folder, not a file'
  if (stats.isFile() && inputs.some((input) => input !== STANDARD_STREAM && isSameFile(input, path)))
    return 'it is an input. Choose another name'
  if (!isWritable(path)) return 'permission denied'
  // A file is replaced by renaming a new one, which takes the right to write in its folder.
  return stats.isFile() ? obstacleInFolder(dirname(realpathSync(path))) : undefined
}

function obstacleInFolder(folder: string): string | undefined {
  if (!existsSync(folder) || !statSync(folder).isDirectory()) return `there is no folder ${folder}`
  return isWritable(folder) ? undefined : `the folder ${folder} is not writable`
}

/** Sees through links and other spellings of a path. */
function isSameFile(first: string, second: string): boolean {
  if (!existsSync(first)) return false
  const [a, b] = [statSync(first, { bigint: true }), statSync(second, { bigint: true })]
  return a.dev === b.dev && a.ino === b.ino
}

function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK)
    return true
  } catch {
    return false
  }
}
