/** A triangular solve of any size, as independent strips of B. */
import type { DenseMatrix } from '@cholla/core'
import { block } from '@cholla/core/internal'
import { type KernelSet, LEAF_SIZE, type TriangularForm } from '@cholla/kernels'
import { evenBounds } from '../tiles/tiling.ts'
import { blockOf, halfOf, plain } from './operand.ts'
import { multiplyAlone } from './product.ts'

/** Narrower strips would spend more time fetching T than using it. */
const NARROWEST_STRIP = 64

/** Columns of B for a solve on the left, and rows on the right: an even number of strips where it is wide enough. */
export function stripsOf(b: DenseMatrix, { side }: TriangularForm): DenseMatrix[] {
  const extent = side === 'left' ? b.cols : b.rows
  const count = 2 * Math.ceil(extent / (2 * LEAF_SIZE))
  const width = Math.max(NARROWEST_STRIP, 8 * Math.ceil(extent / Math.max(count, 1) / 8))
  return evenBounds(0, extent, width).map((start, k, starts) => {
    const size = (starts[k + 1] ?? extent) - start
    return side === 'left' ? block(b, 0, start, b.rows, size) : block(b, start, 0, size, b.cols)
  })
}

/** Solves for one strip, by halving T until the kernel takes it. */
export function solveStrip(kernels: KernelSet, t: DenseMatrix, b: DenseMatrix, form: TriangularForm): void {
  const n = t.rows
  if (n <= LEAF_SIZE) {
    kernels.trsm(t, b, form)
    return
  }
  const { side, triangle, operation } = form
  const left = side === 'left'
  const halves = [
    { start: 0, size: halfOf(n) },
    { start: halfOf(n), size: n - halfOf(n) },
  ]
  const isLower = (triangle === 'lower') === (operation === 'none')
  const [first, second] = isLower === left ? halves : halves.reverse()
  const [b1, b2] = [first, second].map(({ start, size }) =>
    left ? block(b, start, 0, size, b.cols) : block(b, 0, start, b.rows, size),
  )
  const [rows, cols] = left ? [second, first] : [first, second]
  const coupling = blockOf({ matrix: t, operation }, rows.start, cols.start, rows.size, cols.size)
  solveStrip(kernels, block(t, first.start, first.start, first.size, first.size), b1, form)
  multiplyAlone(kernels, { alpha: -1, a: left ? coupling : plain(b1), b: left ? plain(b1) : coupling, beta: 1, c: b2 })
  solveStrip(kernels, block(t, second.start, second.start, second.size, second.size), b2, form)
}
