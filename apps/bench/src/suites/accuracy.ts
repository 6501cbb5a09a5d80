import { cholesky, solve } from 'cholla'
import { type Findings, largest, table } from '../harness/results.ts'
import type { Bench, Suite } from '../harness/suite.ts'
import { matrixSet } from '../problems/matrices.ts'
import { backwardError, systemFor } from '../problems/system.ts'

const COLUMNS = {
  matrix: 'Matrix',
  n: 'n',
  error: 'Backward error\nof solve',
  unrefinedError: 'Backward error\nunrefined',
  logDet: 'logDet',
  logDetError: 'Error of\nlogDet',
}

/** The corpus gives logDet to 1e-6 of its size, or of this if it is smaller. */
const SMALLEST_LOG_DET_SCALE = 1000

export const accuracy: Suite = {
  name: 'accuracy',
  summary: 'backward error and logDet on the positive definite matrices of the corpus',
  peers: [],
  needs: 'definite',
  async run(bench: Bench): Promise<Findings> {
    const set = matrixSet(bench.settings, { groups: ['spd'], names: ['mhd1280b'] })
    const { rows, figure } = await bench.survey(set, (a, { reference }) => {
      const system = systemFor(a)
      const factor = cholesky(a)
      const logDet = factor.logDet()
      const expected = reference?.logDet
      return {
        n: a.rows,
        unrefinedError: backwardError(system, factor.solve(system.b)),
        error: backwardError(system, solve(a, system.b).x),
        logDet,
        logDetError: expected === undefined ? null : logDetError(logDet, expected),
      }
    })
    return {
      tables: [table('Accuracy, for b(i) = cos(i)', COLUMNS, rows)],
      figures: [
        figure('Largest backward error of solve', largest, (row) => row.error, { atMost: 1e-14 }),
        figure('Largest backward error without refinement', largest, (row) => row.unrefinedError),
        figure('Largest error of logDet, where the corpus gives it', largest, (row) => row.logDetError, {
          atMost: 1e-6,
        }),
      ],
    }
  },
}

function logDetError(found: number, expected: number): number {
  return Math.abs(found - expected) / Math.max(SMALLEST_LOG_DET_SCALE, Math.abs(expected))
}
