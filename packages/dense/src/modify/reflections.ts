/**
 * A change of high rank, by blocks of Householder reflections, which are hyperbolic for a downdate. With a the diagonal
 * entry of a column l of L, ξ the row of X beside it, r = √(a² ± ‖ξ‖²) and v = ξ / (a + r), a reflection is
 * l′ = (a l ± X ξᴴ) / r, then X′ = X − (l + l′) v. For a block of columns, W = L + L′ therefore solves W T = L ± X Vᴴ,
 * where T is upper triangular, with r / (a + r) on its diagonal and ± V Vᴴ above. No entry of T or V exceeds 1 and T is
 * never inverted, so a downdate keeps the stability of the mixed form.
 */
import type { DenseMatrix } from '@cholla/core'
import { block, copyInto, modulus, widthOf } from '@cholla/core/internal'
import type { TriangularForm } from '@cholla/kernels'
import type { Execution } from '../execution.ts'
import { addGram, multiplyAdd, solveTriangular } from '../level3/level3.ts'
import { adjointOf, plain } from '../level3/operand.ts'
import { workMatrix } from '../matrix/work.ts'
import { newDiagonal, type Sign } from './pivot.ts'

/** A block of b columns adds b / 4k to the work of rank k, while a narrow one copies X more often. */
const NARROW_BLOCK = 16
const WIDE_BLOCK = 48

const RIGHT_UPPER: TriangularForm = { side: 'right', triangle: 'upper', operation: 'none', unit: false }

interface Sweep {
  readonly execution: Execution
  readonly sign: Sign
  readonly l: DenseMatrix
  /** Each row of X turns into its v. */
  readonly x: DenseMatrix
  /** Room for W. */
  readonly sums: DenseMatrix
}

/** Overwrites `l` with the factor of L Lᴴ ± X Xᴴ, and destroys `x`. */
export function reflectInto(execution: Execution, l: DenseMatrix, x: DenseMatrix, sign: Sign): void {
  const { dtype, rows: n } = l
  const size = x.cols < WIDE_BLOCK ? NARROW_BLOCK : WIDE_BLOCK
  const sweep = { execution, sign, l, x, sums: workMatrix(execution, dtype, n, size) }
  const room = workMatrix(execution, dtype, size, size)
  for (let first = 0; first < n; first += size) {
    const count = Math.min(size, n - first)
    const t = block(room, 0, 0, count, count)
    room.data.fill(0)
    addCouplings(sweep, first, t, reflectDiagonalBlock(sweep, first, t))
    reflectRows(sweep, first, t, n)
  }
}

/** Makes the reflections of a block one by one, and gives the diagonal of T. */
function reflectDiagonalBlock(sweep: Sweep, first: number, t: DenseMatrix): number[] {
  const single = block(t, 0, 0, 1, 1)
  return Array.from({ length: t.rows }, (_, k) => {
    const weight = makeReflection(sweep, first + k)
    single.data[0] = weight
    reflectRows(sweep, first + k, single, first + t.rows)
    return weight
  })
}

/** Fills in T, from V and its own diagonal. */
function addCouplings({ execution, sign, x }: Sweep, first: number, t: DenseMatrix, diagonal: number[]): void {
  addGram(execution, sign, block(x, first, 0, t.rows, x.cols), t, { triangle: 'upper', transposed: false })
  for (let k = 0; k < t.rows; k++) t.data[widthOf(t.dtype) * k * (t.ld + 1)] = diagonal[k]
}

/** Sets the diagonal entry of column j to r and row j of X to v. Gives r / (a + r). */
function makeReflection({ sign, l, x }: Sweep, j: number): number {
  const width = widthOf(l.dtype)
  const [start, step] = [width * (x.offset + j), width * x.ld]
  const end = start + x.cols * step
  let size = 0
  for (let at = start; at < end; at += step) {
    size = modulus(size, width === 2 ? modulus(x.data[at], x.data[at + 1]) : x.data[at])
  }
  const top = width * (l.offset + j + j * l.ld)
  const a = l.data[top]
  const r = newDiagonal(l.dtype, a, size, sign, j)
  l.data[top] = r
  for (let at = start; at < end; at += step) {
    for (let part = 0; part < width; part++) x.data[at + part] /= a + r
  }
  return r / (a + r)
}

/** Applies the reflections of the columns from `first`, as many as T has, to the rows below them and above `end`. */
function reflectRows({ execution, sign, l, x, sums }: Sweep, first: number, t: DenseMatrix, end: number): void {
  const top = first + t.rows
  if (top === end) return
  const v = block(x, first, 0, t.rows, x.cols)
  const rest = block(x, top, 0, end - top, x.cols)
  const panel = block(l, top, first, end - top, t.rows)
  const w = block(sums, 0, 0, end - top, t.rows)
  copyInto(panel, w)
  multiplyAdd(execution, { alpha: sign, a: plain(rest), b: adjointOf(v), beta: 1, c: w })
  solveTriangular(execution, t, w, RIGHT_UPPER) // W = (L ± X Vᴴ) T⁻¹
  multiplyAdd(execution, { alpha: -1, a: plain(w), b: plain(v), beta: 1, c: rest }) // X′ = X − W V
  subtractFrom(w, panel) // L′ = W − L
}

/** B = A − B */
function subtractFrom(a: DenseMatrix, b: DenseMatrix): void {
  const width = widthOf(a.dtype)
  const [from, to] = [a.data, b.data]
  for (let j = 0; j < a.cols; j++) {
    const start = width * (a.offset + j * a.ld)
    const end = start + width * a.rows
    for (let p = start, q = width * (b.offset + j * b.ld); p < end; p++, q++) to[q] = from[p] - to[q]
  }
}
