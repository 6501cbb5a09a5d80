/** Substitution with a sparse triangular matrix. */
import { ChollaError, type DType, type Operand, type SparseMatrix, type Triangle } from '@cholla/core'
import {
  checkChoice,
  checkFinite,
  checkFlag,
  checkOptionKeys,
  checkSquare,
  isComplex,
  OPERATIONS,
  TRIANGLES,
  widthOf,
} from '@cholla/core/internal'
import { allocateIndices, findEntry } from '../csc/csc.ts'
import { addMultiple } from '../csc/entry.ts'
import { toGeneral } from '../csc/triangles.ts'
import { operand } from './arguments.ts'
import { joinParts, narrowResult, type PromotedResult, promotedDType, splitParts, widenOperand } from './operands.ts'
import { checkOverflow } from './results.ts'

/** The options of `solveTriangular`. */
export interface TriangularSolveOptions {
  /** Where the entries of T lie. By default it is found from them. */
  triangle?: Triangle
  /** Solves with T for `'none'` (the default), with Tᵀ for `'transpose'` and with Tᴴ for `'adjoint'`. */
  operation?: 'none' | 'transpose' | 'adjoint'
  /** Take the diagonal as ones, whatever is stored there. By default `false`. */
  unit?: boolean
}

interface System {
  readonly t: SparseMatrix
  readonly isLower: boolean
  readonly operation: TriangularSolveOptions['operation']
  /** The position of each diagonal entry, unless they are taken as ones. */
  readonly pivots: Int32Array | undefined
}

/** Solves T x = b for a sparse triangular T. The sums run in double precision, and the result has the precision of T. */
export function solveTriangular<D extends DType, B extends Operand>(
  t: SparseMatrix<D>,
  b: B,
  options: TriangularSolveOptions = {},
): PromotedResult<B, D> {
  checkOptionKeys(options, ['triangle', 'operation', 'unit'], 'solveTriangular')
  const { triangle, operation = 'none', unit = false } = options
  if (triangle !== undefined) checkChoice('triangle', triangle, TRIANGLES)
  checkChoice('operation', operation, OPERATIONS)
  checkFlag('unit', unit)
  const whole = toGeneral(operand('T', t))
  checkSquare('T', t)
  const given = widenOperand('b', b, t.dtype, t.rows)
  checkFinite('b', given)
  const isLower = checkedTriangle(whole, triangle) === 'lower'
  const system = { t: whole, isLower, operation, pivots: unit ? undefined : pivotsOf(whole) }
  const isSplit = isComplex(given.dtype) && !isComplex(t.dtype)
  const x = isSplit ? splitParts(given) : given
  const length = widthOf(t.dtype) * t.rows
  for (let k = 0; k < x.cols; k++) substitute(system, x.data.subarray(k * length, (k + 1) * length))
  checkOverflow('The solution', promotedDType(t.dtype, given), x.data)
  return narrowResult(b, t.dtype, isSplit ? joinParts(x) : x)
}

function isZero({ dtype, values }: SparseMatrix, p: number): boolean {
  return isComplex(dtype) ? values[2 * p] === 0 && values[2 * p + 1] === 0 : values[p] === 0
}

/** The triangle that holds all the nonzeros of `t`, which must be the `expected` one if there is one. */
function checkedTriangle(t: SparseMatrix, expected: Triangle | undefined): Triangle {
  let triangle = expected
  for (let j = 0, p = 0; j < t.cols; j++) {
    for (; p < t.colPtr[j + 1]; p++) {
      const i = t.rowIndex[p]
      const side = i > j ? 'lower' : 'upper'
      if (i === j || side === triangle || isZero(t, p)) continue
      triangle ??= side
      if (side === triangle) continue
      throw new ChollaError(
        'INVALID_ARGUMENT',
        `T is not ${triangle} triangular: it has an entry at (${i}, ${j}). Take a triangle with tril or triu, or use solve`,
      )
    }
  }
  return triangle ?? 'lower'
}

function pivotsOf(t: SparseMatrix): Int32Array {
  const pivots = allocateIndices(t.cols)
  for (let j = 0; j < t.cols; j++) {
    const p = findEntry(t, j, j)
    if (p < 0 || isZero(t, p)) {
      const message = `T is singular: diagonal entry ${j} (counting from 0) is zero. If ones are implied, pass unit: true`
      throw new ChollaError('SINGULAR', message, { index: j })
    }
    pivots[j] = p
  }
  return pivots
}

/** Overwrites x with op(T)⁻¹ x. A column of T is subtracted from x, or as a row of Tᵀ it is multiplied by x. */
function substitute({ t, isLower, operation, pivots }: System, x: Float64Array): void {
  const { cols: n, colPtr, rowIndex, values } = t
  const [complex, width] = [isComplex(t.dtype), widthOf(t.dtype)]
  const byColumns = operation === 'none'
  const sign = operation === 'adjoint' ? -1 : 1
  for (let step = 0; step < n; step++) {
    const j = isLower === byColumns ? step : n - 1 - step
    if (byColumns && pivots) divide(complex, x, j, values, pivots[j], sign)
    for (let p = colPtr[j], end = colPtr[j + 1]; p < end; p++) {
      const i = rowIndex[p]
      if (i === j) continue
      const im = sign * values[width * p + width - 1]
      addMultiple(complex, -values[width * p], -im, x, byColumns ? j : i, x, byColumns ? i : j)
    }
    if (!byColumns && pivots) divide(complex, x, j, values, pivots[j], sign)
  }
}

/** x[j] /= values[p], conjugated if `sign` is −1. The divisor is scaled first, so that its square cannot overflow. */
function divide(
  complex: boolean,
  x: Float64Array,
  j: number,
  values: ArrayLike<number>,
  p: number,
  sign: number,
): void {
  if (!complex) {
    x[j] /= values[p]
    return
  }
  const size = Math.max(Math.abs(values[2 * p]), Math.abs(values[2 * p + 1]))
  const re = values[2 * p] / size
  const im = (sign * values[2 * p + 1]) / size
  const square = re * re + im * im
  const xRe = x[2 * j] / square
  const xIm = x[2 * j + 1] / square
  x[2 * j] = (xRe * re + xIm * im) / size
  x[2 * j + 1] = (xIm * re - xRe * im) / size
}
