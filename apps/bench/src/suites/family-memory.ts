/** The peak memory of a factorization in each format, each in a fresh process. */

import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { convert } from 'cholla'
import { type Findings, figure, MEGABYTE, ratio, table } from '../harness/results.ts'
import type { Bench } from '../harness/suite.ts'
import { inTemporaryFolder } from '../locations.ts'
import { runInChild } from '../probes/child.ts'
import { caveatForOrder, type RealMatrix } from '../problems/dense.ts'
import { checkSolution, type System } from '../problems/system.ts'

const FORMATS = ['dense', 'rfp', 'hybrid', 'packed'] as const
type Format = (typeof FORMATS)[number]

const COLUMNS = { format: 'Format', arrays: 'Matrix and factor, MB', peak: 'Peak resident, MB', overFull: 'Over full' }

export async function storageMemory(bench: Bench, system: System<RealMatrix>): Promise<Findings> {
  const n = system.a.rows
  const uses = []
  for (const format of FORMATS) {
    uses.push({ format, ...(await bench.attempt(`n = ${n}, memory, ${format}`, () => megabytesUsed(system, format))) })
  }
  const fullPeak = uses[0].peak || undefined // A tiny problem may not raise the peak at all.
  const rows = uses.map(({ format, arrays, peak }) => ({ format, arrays, peak, overFull: ratio(peak, fullPeak) }))
  return {
    tables: [table(`Memory at n = ${n}, net of an idle library`, COLUMNS, rows)],
    figures: rows
      .slice(1)
      .map(({ format, overFull }) =>
        figure(`n = ${n}: peak memory of ${format} over full`, overFull, { atMost: 0.6 }, caveatForOrder(n)),
      ),
  }
}

function megabytesUsed(system: System<RealMatrix>, format: Format): Promise<Record<'arrays' | 'peak', number>> {
  const { data, ...shape } = convert(system.a, format)
  return inTemporaryFolder(async (folder) => {
    const files = { matrixFile: join(folder, 'a'), vectorFile: join(folder, 'b') }
    await Promise.all([writeFile(files.matrixFile, data), writeFile(files.vectorFile, system.b)])
    const { x, netBytes, factorBytes } = await runInChild('storedSolve', { shape, ...files })
    checkSolution(system, x)
    return { arrays: (data.byteLength + factorBytes) / MEGABYTE, peak: netBytes / MEGABYTE }
  })
}
