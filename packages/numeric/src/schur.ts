/** The Schur complement of a sparse Hermitian or complex symmetric matrix, and the two halves of a solve around it. */
import {
  ChollaError,
  type DenseMatrix,
  type DType,
  type FactorStats,
  type Operand,
  type ResultFor,
  type SparseMatrix,
} from '@cholla/core'
import {
  bytesPerEntry,
  checkFactorFits,
  checkFinite,
  checkOptionKeys,
  copyOperand,
  isComplex,
  resultFor,
  unitRoundoff,
  widthOf,
  zeros,
} from '@cholla/core/internal'
import { checkInRange, executionFor } from '@cholla/dense/internal'
import { diagonalOf, multiply, submatrix } from '@cholla/sparse'
import { checkIndices } from '@cholla/sparse/internal'
import type { Analysis } from '@cholla/symbolic'
import { sparseCholesky } from './cholesky/factor.ts'
import type { SparseCholeskyFactor } from './cholesky/interface.ts'
import { sparseLdl } from './ldl/factor.ts'
import { ldlLower, type SparseLdlOptions } from './ldl/options.ts'
import { PIVOTING_KEYS, SPARSE_LDL_KEYS } from './options.ts'
import type { SparseFactor } from './parts/base.ts'
import { moveRows } from './solve/rows.ts'
import { analysisFor, type SparseFactorOptions } from './structure.ts'

/** `ordering` and `analysis` are those of A₁₁. */
export type SchurOptions = Omit<SparseFactorOptions, 'shift'> & Pick<SparseLdlOptions, 'symmetry'>

const OPTION_KEYS = /* @__PURE__ */ SPARSE_LDL_KEYS.filter((key) => key !== 'shift' && !PIVOTING_KEYS.includes(key))

/** In units of 1 / ε. Beyond this, LDLᵀ looks for zero pivots. */
const SUSPECT_STRETCH = 1e-4

/** Index 2 stands for the chosen unknowns, in the order given, and 1 for the others, ascending. */
export interface SchurComplement<D extends DType = DType> {
  readonly dtype: D
  /** S = A₂₂ − A₂₁ A₁₁⁻¹ A₁₂, with both triangles. */
  readonly matrix: DenseMatrix<D>
  /** Of A₁₁, for another matrix with the same pattern and unknowns. */
  readonly analysis: Analysis
  /** Of the factor of A₁₁. */
  readonly stats: FactorStats
  /** b₂ − A₂₁ A₁₁⁻¹ b₁, which is S x₂. */
  reduce<B extends Operand>(b: B): ResultFor<B, D>
  /** The whole of x, from b and x₂. */
  expand<B extends Operand>(b: B, chosen: Operand): ResultFor<B, D>
  /** An estimate of the reciprocal condition of A₁₁, on which the accuracy of S depends. */
  rcond(): number
  /** Frees the files of a factor that is out of core. */
  close(): void
}

/** Eliminates all but `unknowns`, by Cholesky if it can and else by LDLᵀ. Throws `SINGULAR` if A₁₁ is. */
export function schurComplement<D extends DType>(
  a: SparseMatrix<D>,
  unknowns: ArrayLike<number>,
  options: SchurOptions = {},
): SchurComplement<D> {
  checkOptionKeys(options, OPTION_KEYS, 'schurComplement')
  const { triangle, symmetry, ...rest } = options
  const lower = ldlLower(a, { triangle, symmetry })
  const { dtype, rows: n } = lower
  const [others, chosen] = split(unknowns, n)
  checkFactorFits(2 * bytesPerEntry(dtype) * chosen.length ** 2, options)
  const [a11, a12, a21] = [
    submatrix(lower, others, others),
    submatrix(lower, others, chosen),
    submatrix(lower, chosen, others),
  ]
  const isHermitian = !isComplex(dtype) || lower.symmetry === 'hermitian'
  const analysis = analysisFor(a11, executionFor(dtype, rest).threads, rest)
  const factor = factorOf(a11, isHermitian, { ...rest, ordering: undefined, analysis })
  const matrix = denseLower(submatrix(lower, chosen, chosen))
  try {
    factor.subtractCondensed(a12, matrix)
    mirror(matrix, isHermitian)
    checkInRange('Schur complement', matrix)
  } catch (error) {
    factor.close()
    if (!(error instanceof ChollaError) || error.code !== 'SINGULAR') throw error
    throw new ChollaError(
      'SINGULAR',
      'The block of the other unknowns is singular, so there is no Schur complement. Choose more unknowns',
      { cause: error },
    )
  }

  const checked = (name: string, operand: Operand, rows: number): DenseMatrix<D> => {
    const copy = copyOperand(name, operand, dtype, rows)
    checkFinite(name, copy)
    return copy
  }
  const solve = (b: DenseMatrix<D>): DenseMatrix<D> => factor.solve<DenseMatrix>(b)
  return {
    dtype,
    matrix,
    analysis,
    stats: factor.stats,
    reduce<B extends Operand>(b: B): ResultFor<B, D> {
      const whole = checked('b', b, n)
      return resultFor(b, minusProduct(rowsOf(whole, chosen), a21, solve(rowsOf(whole, others))))
    },
    expand<B extends Operand>(b: B, part: Operand): ResultFor<B, D> {
      const [x, x2] = [checked('b', b, n), checked('The chosen part of x', part, chosen.length)]
      if (x2.cols !== x.cols)
        throw new ChollaError('INVALID_ARGUMENT', `b has ${x.cols} columns, but the chosen part of x has ${x2.cols}`)
      moveRows(solve(minusProduct(rowsOf(x, others), a12, x2)), 'to', x, others)
      moveRows(x2, 'to', x, chosen)
      return resultFor(b, x)
    },
    rcond: () => factor.rcond(),
    close: () => factor.close(),
  }
}

function split(unknowns: ArrayLike<number>, n: number): [others: Int32Array, chosen: Int32Array] {
  checkIndices('unknowns', unknowns, 0, n)
  const chosen = Int32Array.from(unknowns)
  const isChosen = new Uint8Array(n)
  for (const i of chosen) if (isChosen[i]++) throw new ChollaError('INVALID_ARGUMENT', `unknowns holds ${i} twice`)
  return [new Int32Array(n).map((_, i) => i).filter((i) => !isChosen[i]), chosen]
}

function factorOf<D extends DType>(
  a: SparseMatrix<D>,
  isHermitian: boolean,
  options: SparseFactorOptions,
): SparseFactor<D> {
  try {
    const definite = isHermitian ? sparseCholesky(a, options) : undefined
    if (definite && !mayHideZeros(a, definite)) return definite as object as SparseFactor<D>
    definite?.close()
  } catch (error) {
    if (!(error instanceof ChollaError) || error.code !== 'NOT_POSITIVE_DEFINITE') throw error
  }
  return sparseLdl(a, options) as object as SparseFactor<D>
}

/** Rounding can pass a singular matrix as definite. On a unit diagonal, its inverse then stretches a vector by about 1 / ε. */
function mayHideZeros(a: SparseMatrix, factor: SparseCholeskyFactor): boolean {
  const width = widthOf(a.dtype)
  const roots = diagonalOf(a).map((_, at, diagonal) => Math.sqrt(diagonal[at - (at % width)]))
  const x = factor.solve(roots.map((root, at) => root * (1.5 + Math.cos(at * at))))
  return x.some((entry, at) => Math.abs(entry) * roots[at] * unitRoundoff(a.dtype) > SUSPECT_STRETCH)
}

function denseLower<D extends DType>({ dtype, cols, colPtr, rowIndex, values }: SparseMatrix<D>): DenseMatrix<D> {
  const lower = zeros(dtype, cols, cols)
  const shift = widthOf(dtype) - 1
  for (let j = 0, at = 0; j < cols; j++) {
    for (; at < colPtr[j + 1] << shift; at++)
      lower.data[widthOf(dtype) * (rowIndex[at >> shift] + j * cols) + (at & shift)] = values[at]
  }
  return lower
}

/** Fills the upper triangle from the lower one. */
function mirror(s: DenseMatrix, isHermitian: boolean): void {
  const { rows: n, data } = s
  const width = widthOf(s.dtype)
  for (let j = 0; j < n; j++) {
    if (width === 2 && isHermitian) data[2 * j * (n + 1) + 1] = 0
    for (let i = j + 1; i < n; i++) {
      data[width * (j + i * n)] = data[width * (i + j * n)]
      if (width === 2) data[2 * (j + i * n) + 1] = (isHermitian ? -1 : 1) * data[2 * (i + j * n) + 1]
    }
  }
}

function rowsOf<D extends DType>(whole: DenseMatrix<D>, rows: Int32Array): DenseMatrix<D> {
  const part = zeros(whole.dtype, rows.length, whole.cols)
  moveRows(part, 'from', whole, rows)
  return part
}

/** B − A X, in the memory of B. */
function minusProduct<D extends DType>(b: DenseMatrix<D>, a: SparseMatrix<D>, x: DenseMatrix<D>): DenseMatrix<D> {
  const product = multiply(a, x) as DenseMatrix
  for (let at = 0; at < b.data.length; at++) b.data[at] -= product.data[at]
  checkInRange('result', b)
  return b
}
