/** One reading of a file, in a process whose peak memory is that of the reading. */
import { readMatrix } from 'cholla/node'
import { peakResidentBytes } from './memory.ts'

export type FileReading = Record<'milliseconds' | 'netBytes' | 'entries' | 'sum', number>

export async function readFileOnce({ path }: { path: string }): Promise<FileReading> {
  const idleBytes = peakResidentBytes()
  const start = performance.now()
  const a = await readMatrix(path)
  const milliseconds = performance.now() - start
  const netBytes = peakResidentBytes() - idleBytes
  const values = a.format === 'csc' ? a.values : a.data
  return { milliseconds, netBytes, entries: values.length, sum: sumOf(values) }
}

export function sumOf(values: ArrayLike<number>): number {
  let sum = 0
  for (let k = 0; k < values.length; k++) sum += values[k]
  return sum
}
