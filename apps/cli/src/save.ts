/** Writing a matrix to a file or to standard output. */
import { once } from 'node:events'
import { ChollaError, type Matrix } from 'cholla'
import { formatMatrix, type WriteOptions } from 'cholla/io'
import { writeMatrix } from 'cholla/node'
import { Option } from 'commander'
import { checkDestination } from './destination.ts'
import { withCleanInterrupt } from './interrupt.ts'
import { STANDARD_STREAM } from './reading.ts'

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

/** Refuses, before any long work, an output that cannot be written. */
export function checkOutput(output: string, inputs: readonly string[], { json }: SaveFlags): void {
  if (output !== STANDARD_STREAM) checkDestination(output, inputs)
  else if (json)
    throw new ChollaError('INVALID_ARGUMENT', 'A matrix and --json cannot share standard output. Name a file')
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
