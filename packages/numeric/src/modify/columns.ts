/** The caller's X, for a change of A by ± X Xᴴ. */
import { ChollaError, type DenseMatrix, type DType, type Operand, type SparseMatrix } from '@cholla/core'
import { allocate, isSingle, widthOf } from '@cholla/core/internal'
import { allocateIndices, csc } from '@cholla/sparse/internal'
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

function nonzerosOf({ dtype, rows, cols, data }: DenseMatrix): SparseMatrix {
  const width = widthOf(dtype)
  const colPtr = allocateIndices(cols + 1)
  const [rowIndex, values] = [allocateIndices(rows * cols), allocate(dtype, rows * cols)]
  let count = 0
  for (let j = 0, at = 0; j < cols; colPtr[++j] = count) {
    for (let i = 0; i < rows; i++, at += width) {
      if (data[at] === 0 && data[at + width - 1] === 0) continue
      for (let part = 0; part < width; part++) values[width * count + part] = data[at + part]
      rowIndex[count++] = i
    }
  }
  return csc(
    dtype,
    { rows, cols, colPtr, rowIndex: rowIndex.subarray(0, count) },
    values.subarray(0, width * count),
    'general',
  )
}
