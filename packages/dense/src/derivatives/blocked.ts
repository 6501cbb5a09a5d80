/**
 * Murray's blocked rules (section 4): each step of a partitioned factorization is differentiated, and the smallest
 * diagonal blocks take the symbolic rule. The steps are L₁₁ L₁₁ᴴ = A₁₁, L₂₁ = A₂₁ L₁₁⁻ᴴ and L₂₂ L₂₂ᴴ = A₂₂ − L₂₁ L₂₁ᴴ.
 * Splitting in half puts most of the 2n³/3 operations into a few large products, which threads share well.
 */
import type { DenseMatrix } from '@cholla/core'
import { block } from '@cholla/core/internal'
import { RIGHT_LOWER, RIGHT_LOWER_ADJOINT } from '@cholla/kernels/internal'
import type { Execution } from '../execution.ts'
import { multiplyAdd, solveTriangular } from '../level3/level3.ts'
import { adjointOf, halfOf, plain } from '../level3/operand.ts'
import { forwardSymbolic, mirror, reverseSymbolic } from './symbolic.ts'

/** The symbolic rule does 4.5 times the arithmetic, in fewer calls. Up to this order, the calls cost more. */
const SYMBOLIC_ORDER = 32

/** A product with a triangle goes by strips this wide: it multiplies few zeros, and copies its other operand seldom. */
const STRIP = 192

function split(a: DenseMatrix): [a11: DenseMatrix, a21: DenseMatrix, a22: DenseMatrix] {
  const half = halfOf(a.rows)
  const rest = a.rows - half
  return [block(a, 0, 0, half, half), block(a, half, 0, rest, half), block(a, half, half, rest, rest)]
}

/** Overwrites the lower triangle of Ȧ with L̇. There must be zeros above it. */
export function forwardBlocked(execution: Execution, l: DenseMatrix, dot: DenseMatrix): void {
  if (l.rows <= SYMBOLIC_ORDER) {
    forwardSymbolic(execution, l, dot)
    return
  }
  const [l11, l21, l22] = split(l)
  const [dot11, dot21, dot22] = split(dot)
  forwardBlocked(execution, l11, dot11)
  subtractTimesAdjoint(execution, l21, dot11, dot21)
  solveTriangular(execution, l11, dot21, RIGHT_LOWER_ADJOINT) // L̇₂₁ = (Ȧ₂₁ − L₂₁ L̇₁₁ᴴ) L₁₁⁻ᴴ
  const fromSchur = { alpha: -1, beta: 1, c: dot22, triangle: 'lower' } as const
  multiplyAdd(execution, { ...fromSchur, a: plain(dot21), b: adjointOf(l21) }) // Ȧ₂₂ −= L̇₂₁ L₂₁ᴴ + L₂₁ L̇₂₁ᴴ
  multiplyAdd(execution, { ...fromSchur, a: plain(l21), b: adjointOf(dot21) })
  forwardBlocked(execution, l22, dot22)
}

/** C −= A Tᴴ, for a lower triangular T with zeros above its diagonal. */
function subtractTimesAdjoint(execution: Execution, a: DenseMatrix, t: DenseMatrix, c: DenseMatrix): void {
  for (let first = 0; first < t.rows; first += STRIP) {
    const end = Math.min(first + STRIP, t.rows)
    multiplyAdd(execution, {
      alpha: -1,
      a: plain(block(a, 0, 0, a.rows, end)),
      b: adjointOf(block(t, first, 0, end - first, end)),
      beta: 1,
      c: block(c, 0, first, c.rows, end - first),
    })
  }
}

/** Overwrites the lower triangle of L̄ with that of Ā, and uses the space above it. */
export function reverseBlocked(execution: Execution, l: DenseMatrix, bar: DenseMatrix): void {
  if (l.rows <= SYMBOLIC_ORDER) {
    reverseSymbolic(execution, l, bar)
    return
  }
  const [l11, l21, l22] = split(l)
  const [bar11, bar21, bar22] = split(bar)
  reverseBlocked(execution, l22, bar22)
  mirror(bar22)
  multiplyAdd(execution, { alpha: -1, a: plain(bar22), b: plain(l21), beta: 0.5, c: bar21 })
  solveTriangular(execution, l11, bar21, RIGHT_LOWER) // Ā₂₁ = (½ L̄₂₁ − Ā₂₂ L₂₁) L₁₁⁻¹
  multiplyAdd(execution, { alpha: -2, a: adjointOf(bar21), b: plain(l21), beta: 1, c: bar11, triangle: 'lower' })
  reverseBlocked(execution, l11, bar11) // from L̄₁₁ − 2 Ā₂₁ᴴ L₂₁
}
