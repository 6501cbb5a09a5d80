import { readPath } from '@cholla/io/internal/node'
import type { MpsOptions, MpsProgram } from '../mps/interface.ts'
import { parseMpsInput } from '../mps/parse.ts'

/** Reads an MPS file, in fixed or free form, plain or gzipped. In place of a path it takes a stream, such as `process.stdin`. */
export function readMps(path: string | URL | AsyncIterable<Uint8Array>, options: MpsOptions = {}): Promise<MpsProgram> {
  return readPath(path, (open, gunzip) => parseMpsInput(open, gunzip, options))
}
