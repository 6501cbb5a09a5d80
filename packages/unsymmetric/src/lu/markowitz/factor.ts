/** Right-looking LU that chooses each pivot for sparsity, among those that pass the threshold. */
import { widthOf } from '@cholla/core/internal'
import { allocateIndices } from '@cholla/sparse/internal'
import { zeroPivot } from '../errors.ts'
import { thresholdOf } from '../options.ts'
import type { Problem } from '../problem.ts'
import { Active } from './active.ts'
import { NONE } from './buckets.ts'
import { denseFlops, factorDenseRest } from './dense-rest.ts'
import { PivotSearch } from './search.ts'
import { Elimination } from './step.ts'

/** The dense kernels do about this many operations while a sparse update visits one entry. */
export const FLOPS_PER_VISIT = 40

/** A smaller rest is finished sooner than it is copied. */
const LEAST_DENSE_ORDER = 16

/** About ten milliseconds of work. */
const VISITS_PER_REPORT = 2 ** 22

/** The sparse pivots of a factorization, as rows and columns of the kernel. */
export interface Sequence {
  readonly rows: Int32Array
  readonly columns: Int32Array
}

export interface MarkowitzCourse {
  /** Pivots to try first, for a refactorization. */
  readonly earlier?: Sequence
  /** Whether a factorization that needs this many visits is still worth finishing. */
  readonly isAffordable?: (visits: number) => boolean
}

/** Undefined if it gives up. */
export function factorByMarkowitz(
  problem: Problem,
  { earlier, isAffordable }: MarkowitzCourse,
): { sequence: Sequence; threads: number } | undefined {
  const { execution, kernel, scaled, recorder, report } = problem
  const { settings } = recorder
  const n = kernel.rows.length
  const active = new Active(kernel, scaled.values, widthOf(execution.kernels.dtype))
  const search = new PivotSearch(active, settings, thresholdOf(settings, 'markowitz'))
  const elimination = new Elimination(active, kernel, scaled, recorder)
  const [rows, columns] = [allocateIndices(n), allocateIndices(n)]
  const isDense = ({ order, entries }: Active): boolean =>
    order >= LEAST_DENSE_ORDER && order <= settings.maxDenseOrder && entries >= settings.denseFrom * order * order
  let k = 0
  for (let reported = 0; k < n && !isDense(active); k++) {
    const isRepeated = earlier && k < earlier.rows.length && search.repeat(earlier.rows[k], earlier.columns[k])
    if (active.columnBuckets.first[0] !== NONE || !(isRepeated || search.find())) {
      throw zeroPivot(kernel.columns[shortestColumn(active)], settings.dropTolerance)
    }
    rows[k] = search.row
    columns[k] = search.column
    elimination.eliminate(search.row, search.column)
    if (isAffordable?.(active.work) === false) return undefined
    if (active.work < reported + VISITS_PER_REPORT) continue
    reported = active.work
    report?.(k / n)
  }
  const sequence = { rows: rows.subarray(0, k), columns: columns.subarray(0, k) }
  if (k === n) return { sequence, threads: 1 }
  if (isAffordable?.(active.work + denseFlops(n - k) / FLOPS_PER_VISIT) === false) return undefined
  const reportRest = report && ((fraction: number) => report((k + fraction * (n - k)) / n))
  return { sequence, threads: factorDenseRest(execution, active, kernel, recorder, reportRest) }
}

function shortestColumn({ columnBuckets }: Active): number {
  return columnBuckets.first.find((column) => column !== NONE) as number
}
