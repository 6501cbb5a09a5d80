/** Writing a matrix to a file or to standard output. */
import { once } from 'node:events'
import type { Matrix } from 'cholla'
import { formatMatrix, type WriteOptions } from 'cholla/io'
import { writeMatrix } from 'cholla/node'
import { Option } from 'commander'
import { STANDARD_STREAM } from '../flags/reading.ts'
import { withCleanInterrupt } from './interrupt.ts'

const FORMATS = {
  mtx: { format: 'matrix-market' },
  rb: { format: 'rutherford-boeing' },
  hb: { format: 'harwell-boeing' },
  csv: { format: 'table', delimiter: ',' },
  tsv: { format: 'table', delimiter: '\t' },
  txt: { format: 'table', delimiter: ' ' },
} as const

export interface SaveFlags {
  json?: boolean
  to?: keyof typeof FORMATS
}

export function formatOption(): Option {
  return new Option('--to <format>', 'the format to write (default: by the name, or mtx)').choices(Object.keys(FORMATS))
}

export async function saveMatrix(output: string, a: Matrix, { to }: SaveFlags, options?: WriteOptions): Promise<void> {
  const chosen = { ...options, ...(to && FORMATS[to]) }
  if (output !== STANDARD_STREAM) return withCleanInterrupt((signal) => writeMatrix(output, a, { ...chosen, signal }))
  try {
    for (const chunk of formatMatrix(a, chosen)) if (!process.stdout.write(chunk)) await once(process.stdout, 'drain')
  } catch (error) {
    // A reader such as `head` may leave before the output ends.
    if (!(error instanceof Error && 'code' in error && error.code === 'EPIPE')) throw error
  }
}
