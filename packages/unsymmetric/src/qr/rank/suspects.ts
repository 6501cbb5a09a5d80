/**
 * The columns to blame when R₁₁ is nearly singular: those on which the near null space of A is largest (Foster; Chan).
 * That space comes from inverse iteration with the R of [A; δ I]. It has the pattern of the R of A, and amplifies all
 * null vectors by 1 / δ, so none overflows or drowns the others.
 */
import type { DenseMatrix, SparseMatrix } from '@cholla/core'
import { allocate, block, bytesPerEntry, checkFactorFits, copyOf, widthOf, zeros } from '@cholla/core/internal'
import { factorWithPivoting, Householder, largestNumber, sizeAt } from '@cholla/dense/internal'
import { csc } from '@cholla/sparse/internal'
import { analyzeColumns } from '../analysis/analyze.ts'
import { factorFronts, type Pass, type Request } from '../fronts/factor.ts'
import { randomBlock } from './gain.ts'
import { basicInverse } from './inverse.ts'

/** The tolerance over δ. Each substitution separates null vectors from those above the tolerance by this factor. */
export const CONTRAST = 16

const SUBSTITUTIONS = 4

/** Vectors beyond those that are expected to be null. If all turn out null, the search starts again with more. */
const SPARE_VECTORS = 4

/** The search takes time in the square of its vectors, and gets no more spare ones than this. */
const MAX_SPARE_VECTORS = 256

interface Search extends Pick<Request, 'execution' | 'maxFactorBytes'> {
  /** The singular values sought are at most this. */
  readonly tolerance: number
  /** The norms of the columns. Empty ones are not sought. */
  readonly norms: Float64Array
  readonly expected: number
}

/** The suspects, with the clearest last. */
export function suspectColumns(a: SparseMatrix, permutation: Int32Array, search: Search): Int32Array {
  const { execution, maxFactorBytes, tolerance, norms } = search
  const stacked = withDiagonalBelow(a, (j) => (norms[j] === 0 ? 1 : tolerance / CONTRAST))
  const request = { execution, maxFactorBytes, keepQ: false, toleranceOf: (): number => 0 }
  const pass = factorFronts(stacked, analyzeColumns(stacked, permutation), request)
  const rank = pass.independent.length
  for (let spare = SPARE_VECTORS + (search.expected >> 3); ; spare *= 4) {
    const count = Math.min(search.expected + spare, rank)
    checkFactorFits(pass.bytes + 4 * bytesPerEntry(a.dtype) * a.cols * count, search)
    const vectors = nearNullVectors(pass, count, tolerance)
    if (vectors.rows < count || count === rank || spare >= MAX_SPARE_VECTORS)
      return factorWithPivoting(execution, vectors).slice(0, vectors.rows).reverse()
  }
}

/** Up to `count` orthogonal rows, each as long as its singular value is below the tolerance. */
function nearNullVectors(pass: Pass, count: number, tolerance: number): DenseMatrix {
  const { dtype } = pass.store
  const [inverse, width] = [basicInverse(pass), widthOf(dtype)]
  let x = randomBlock(dtype, pass.analysis.order.length, count)
  let gains: number[] = []
  for (let step = 0; step < SUBSTITUTIONS; step++) {
    const reflections = new Householder(pass.execution, step % 2 === 0 ? inverse.applyAdjoint(x) : inverse.apply(x))
    if (!Number.isFinite(largestNumber(reflections.a.data))) return zeros(dtype, 0, 0)
    reflections.factor()
    gains = Array.from({ length: count }, (_, k) => tolerance * sizeAt(reflections.a, k, k))
    x = zeros(dtype, reflections.a.rows, count)
    for (let k = 0; k < count; k++) x.data[width * (k + k * x.ld)] = 1
    reflections.apply(x, 'none')
  }
  const found = [...gains.keys()].filter((k) => gains[k] >= 1)
  const rows = zeros(dtype, found.length, x.rows)
  for (const [i, k] of found.entries()) {
    const { data } = copyOf(block(x, 0, k, x.rows, 1))
    for (let j = 0; j < x.rows; j++) {
      for (let part = 0; part < width; part++)
        rows.data[width * (i + j * rows.ld) + part] = gains[k] * data[width * j + part]
    }
  }
  return rows
}

function withDiagonalBelow(a: SparseMatrix, entryAt: (column: number) => number): SparseMatrix {
  const { dtype, rows, cols } = a
  const width = widthOf(dtype)
  const colPtr = a.colPtr.map((start, j) => start + j)
  const [rowIndex, values] = [new Int32Array(colPtr[cols]), allocate(dtype, colPtr[cols])]
  for (let j = 0; j < cols; j++) {
    rowIndex.set(a.rowIndex.subarray(a.colPtr[j], a.colPtr[j + 1]), colPtr[j])
    values.set(a.values.subarray(width * a.colPtr[j], width * a.colPtr[j + 1]), width * colPtr[j])
    rowIndex[colPtr[j + 1] - 1] = rows + j
    values[width * (colPtr[j + 1] - 1)] = entryAt(j)
  }
  return csc(dtype, { rows: rows + cols, cols, colPtr, rowIndex }, values, 'general')
}
