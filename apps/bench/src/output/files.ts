/** The files that a report goes to. */
import { accessSync, constants, existsSync, realpathSync, statSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { ChollaError } from '@cholla/core'
import writeFileAtomic from 'write-file-atomic'
import { messageOf } from '../harness/race.ts'

/** Catches `--html a.mtx b.mtx`, where the report's name was forgotten. */
const MATRIX_FILE = /\.(mtx|mps)(\.gz)?$/i

/** Refuses, before the run, a path that cannot be written or that would cost an input or another report. */
export function checkDestinations(paths: readonly string[], inputs: readonly string[]): void {
  const taken = new Set(inputs.filter(existsSync).map((input) => realpathSync(input)))
  for (const path of paths) {
    try {
      taken.add(writableFile(path, taken))
    } catch (cause) {
      throw cannotWrite(path, cause)
    }
  }
}

/** After a failure, `path` is as it was. */
export async function writeWhole(path: string, text: string): Promise<void> {
  await writeFileAtomic(path, `${text}\n`).catch((cause) => {
    throw cannotWrite(path, cause)
  })
}

/** Where `path` leads, through any links. */
function writableFile(path: string, taken: ReadonlySet<string>): string {
  if (/^$|^-|[\\/]$/.test(path)) throw new Error('give the name of a file')
  if (!existsSync(dirname(path)) || !statSync(dirname(path)).isDirectory()) {
    throw new Error(`there is no folder ${dirname(path)}`)
  }
  const existing = statSync(path, { throwIfNoEntry: false })
  if (existing && !existing.isFile())
    throw new Error(`it is ${existing.isDirectory() ? 'a folder' : 'a device or a pipe'}`)
  const file = existing ? realpathSync(path) : join(realpathSync(dirname(path)), basename(path))
  if (MATRIX_FILE.test(file)) throw new Error('that is the name of a matrix file or a model')
  if (taken.has(file)) throw new Error('this run already uses that file')
  if (existing) accessSync(file, constants.W_OK)
  accessSync(dirname(file), constants.W_OK) // The finished file is renamed into place.
  return file
}

function cannotWrite(path: string, cause: unknown): ChollaError {
  return new ChollaError('INVALID_ARGUMENT', `Cannot write '${path}': ${messageOf(cause)}`, { cause })
}
