/** The inverse from a Cholesky factor, by halving. Each routine works in place and keeps to one triangle. */
import type { DenseMatrix, Triangle } from '@cholla/core'
import { block, copyInto, widthOf, zeros } from '@cholla/core/internal'
import type { Execution } from '../execution.ts'
import { addGram, multiplyTriangular, solveTriangular } from '../level3/level3.ts'
import { halfOf } from '../level3/operand.ts'

/** A block this small is treated as a full square, which triples its arithmetic but saves many short kernel calls. */
const SMALLEST_BLOCK = 32

/** The diagonal blocks of a triangular matrix, and the block between them: T₂₁ if lower, T₁₂ if upper. */
function split(t: DenseMatrix, triangle: Triangle): Record<'t11' | 'between' | 't22', DenseMatrix> {
  const half = halfOf(t.rows)
  const rest = t.rows - half
  const between = triangle === 'lower' ? block(t, half, 0, rest, half) : block(t, 0, half, half, rest)
  return { t11: block(t, 0, 0, half, half), between, t22: block(t, half, half, rest, rest) }
}

/** The sides from which the first and the second diagonal block multiply the block between them. */
const SIDES = { lower: ['right', 'left'], upper: ['left', 'right'] } as const

/** T = T⁻¹ */
function invertTriangular(execution: Execution, t: DenseMatrix, triangle: Triangle): void {
  const form = { triangle, operation: 'none', unit: false } as const
  const [first, second] = SIDES[triangle]
  if (t.rows <= SMALLEST_BLOCK) {
    const inverse = zeros(t.dtype, t.rows, t.rows)
    for (let j = 0; j < t.rows; j++) inverse.data[widthOf(t.dtype) * j * (t.rows + 1)] = 1
    solveTriangular(execution, t, inverse, { ...form, side: first })
    copyInto(inverse, t, triangle)
    return
  }
  const { t11, between, t22 } = split(t, triangle)
  negate(between)
  solveTriangular(execution, t22, between, { ...form, side: second })
  solveTriangular(execution, t11, between, { ...form, side: first }) // X₂₁ = −L₂₂⁻¹ L₂₁ L₁₁⁻¹
  invertTriangular(execution, t11, triangle)
  invertTriangular(execution, t22, triangle)
}

/** Overwrites L with the lower triangle of Lᴴ L, or U with the upper triangle of U Uᴴ. */
function triangularGram(execution: Execution, t: DenseMatrix, triangle: Triangle): void {
  const form = { triangle, transposed: triangle === 'lower' }
  if (t.rows <= SMALLEST_BLOCK) {
    const square = zeros(t.dtype, t.rows, t.rows)
    copyInto(t, square, triangle)
    execution.kernels.herk(1, square, 0, t, form)
    return
  }
  const { t11, between, t22 } = split(t, triangle)
  const side = SIDES[triangle][1]
  triangularGram(execution, t11, triangle)
  addGram(execution, 1, between, t11, form) //                          X₁₁ = L₁₁ᴴ L₁₁ + L₂₁ᴴ L₂₁
  multiplyTriangular(execution, t22, between, { side, triangle, operation: 'adjoint', unit: false }) // X₂₁ = L₂₂ᴴ L₂₁
  triangularGram(execution, t22, triangle)
}

/** Overwrites L, or U = Lᴴ, with the same triangle of A⁻¹ = L⁻ᴴ L⁻¹. */
export function invertFactored(execution: Execution, factor: DenseMatrix, triangle: Triangle): void {
  invertTriangular(execution, factor, triangle)
  triangularGram(execution, factor, triangle)
}

function negate({ dtype, rows, cols, data, offset, ld }: DenseMatrix): void {
  const width = widthOf(dtype)
  for (let j = 0; j < cols; j++) {
    const start = width * (offset + j * ld)
    for (let at = start; at < start + width * rows; at++) data[at] = 0 - data[at]
  }
}
