/** The matrices of the indefinite suite that MUMPS's real driver cannot factor with its defaults. */
import { ldl, solve } from 'cholla'
import { type Findings, largest, sum, table } from '../harness/results.ts'
import type { Bench } from '../harness/suite.ts'
import { isSingular, type MatrixSource, matrixSet, narrowed } from '../problems/matrices.ts'
import { backwardError, consistentSystemFor, SOLVED } from '../problems/system.ts'

const COLUMNS = {
  matrix: 'Matrix',
  n: 'n',
  rank: 'Rank',
  method: 'Method',
  error: 'Backward error',
  warnings: 'Warnings',
}

export function isSpecial(source: MatrixSource): boolean {
  return isSingular(source) || source.reference?.group === 'complex'
}

export async function specialCases(bench: Bench): Promise<Findings> {
  const set = narrowed(matrixSet(bench.settings, { names: ['zenios', 'qc324'] }), isSpecial)
  if (set.sources.length + set.absent.length === 0) return { tables: [], figures: [] }
  const { rows, figure } = await bench.survey(set, (a, source) => {
    const system = consistentSystemFor(a)
    const { x, method, warnings } = solve(a, system.b)
    const { rank } = ldl(a)
    const codes = warnings.map(({ code }) => code)
    const unreported = isSingular(source) ? Number(rank === a.rows || !codes.includes('SINGULAR')) : null
    return { n: a.rows, rank, method, error: backwardError(system, x), warnings: codes.join(', '), unreported }
  })
  return {
    tables: [table('Singular and complex symmetric matrices, for b = A x', COLUMNS, rows)],
    figures: [
      figure('Singular matrices that rank or solve does not report', sum, (row) => row.unreported, { atMost: 0 }),
      figure('Singular and complex symmetric: largest backward error', largest, (row) => row.error, { atMost: SOLVED }),
    ],
  }
}
