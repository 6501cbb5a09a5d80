/** The caller's X, for a change of A by ± X Xᴴ. */
import { ChollaError, type DenseMatrix, type DType, type Operand, type SparseMatrix } from '@cholla/core'
import { isSingle } from '@cholla/core/internal'
import { nonzerosOf } from '@cholla/sparse/internal'
import { checkSparseOperand } from '../parts/sparse-solve.ts'

/** The nonzeros of X, as a general matrix of the width of `dtype`. `copyOf` checks and copies one that is not sparse. */
export function columnsOfChange(
  x: Operand | SparseMatrix,
  { dtype, rows }: { dtype: DType; rows: number },
  copyOf: (x: Operand) => DenseMatrix,
): SparseMatrix {
  const isSparse = (x as SparseMatrix | undefined)?.format === 'csc'
  const columns = isSparse ? checkSparseOperand('X', x as SparseMatrix, dtype, rows) : nonzerosOf(copyOf(x as Operand))
  // With finite squares, no step of an update can overflow.
  const fits = (value: number): boolean => Number.isFinite(isSingle(dtype) ? Math.fround(value * value) : value * value)
  if (columns.values.every(fits)) return columns
  throw new ChollaError('NON_FINITE', `X Xᴴ overflows ${dtype}. Scale the problem`)
}
