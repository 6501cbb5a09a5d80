/** A triangular solve or product of any size, as independent strips of B. */
import type { DenseMatrix } from '@cholla/core'
import { block, copyInto, widthOf } from '@cholla/core/internal'
import { type KernelSet, LEAF_SIZE, type TriangularForm } from '@cholla/kernels'
import { viewLike } from '@cholla/kernels/internal'
import { evenBounds } from '../tiles/tiling.ts'
import { blockOf, halfOf, plain } from './operand.ts'
import { multiplyAlone, type Product } from './product.ts'

/** Narrower strips would spend more time fetching T than using it. */
const NARROWEST_STRIP = 64

/** A product takes a triangle in panels this wide. Wider ones multiply more zeros, and narrower ones pack B more often. */
const PANEL = 48

export const UPPER: TriangularForm = { side: 'left', triangle: 'upper', operation: 'none', unit: false }

/** Columns of B for T on the left, and rows on the right: an even number of strips where it is wide enough. */
export function stripsOf(b: DenseMatrix, { side }: Pick<TriangularForm, 'side'>): DenseMatrix[] {
  const extent = side === 'left' ? b.cols : b.rows
  const count = 2 * Math.ceil(extent / (2 * LEAF_SIZE))
  const width = Math.max(NARROWEST_STRIP, 8 * Math.ceil(extent / Math.max(count, 1) / 8))
  return evenBounds(0, extent, width).map((start, k, starts) => {
    const size = (starts[k + 1] ?? extent) - start
    return side === 'left' ? block(b, 0, start, b.rows, size) : block(b, start, 0, size, b.cols)
  })
}

/** The rows of B (on the left) or its columns (on the right) that meet a range of T. */
function partOf(b: DenseMatrix, { side }: TriangularForm, start: number, size: number): DenseMatrix {
  return side === 'left' ? block(b, start, 0, size, b.cols) : block(b, 0, start, b.rows, size)
}

/** Whether each part of the result depends on the parts of B before it, rather than on those after it. */
function runsForward({ side, triangle, operation }: TriangularForm): boolean {
  const isLower = (triangle === 'lower') === (operation === 'none')
  return isLower === (side === 'left')
}

interface Half {
  readonly t: DenseMatrix
  readonly b: DenseMatrix
}

/** The half that stands alone, the half that depends on it, and the product that adds the first to the second. */
function split(t: DenseMatrix, b: DenseMatrix, form: TriangularForm): [Half, Half, Omit<Product, 'alpha'>] {
  const middle = halfOf(t.rows)
  const ranges = [
    { start: 0, size: middle },
    { start: middle, size: t.rows - middle },
  ]
  if (!runsForward(form)) ranges.reverse()
  const [first, second] = ranges.map(({ start, size }) => ({
    t: block(t, start, start, size, size),
    b: partOf(b, form, start, size),
  }))
  const [cols, rows] = form.side === 'left' ? ranges : [ranges[1], ranges[0]]
  const coupling = blockOf({ matrix: t, operation: form.operation }, rows.start, cols.start, rows.size, cols.size)
  const [left, right] = form.side === 'left' ? [coupling, plain(first.b)] : [plain(first.b), coupling]
  return [first, second, { a: left, b: right, beta: 1, c: second.b }]
}

/** Solves for one strip, by halving T until the kernel takes it. */
export function solveStrip(kernels: KernelSet, t: DenseMatrix, b: DenseMatrix, form: TriangularForm): void {
  if (t.rows <= LEAF_SIZE) {
    kernels.trsm(t, b, form)
    return
  }
  const [first, second, coupling] = split(t, b, form)
  solveStrip(kernels, first.t, first.b, form)
  multiplyAlone(kernels, { ...coupling, alpha: -1 })
  solveStrip(kernels, second.t, second.b, form)
}

/** Multiplies one strip, by the steps of the solve in reverse. */
export function multiplyStrip(kernels: KernelSet, t: DenseMatrix, b: DenseMatrix, form: TriangularForm): void {
  if (t.rows <= LEAF_SIZE) {
    multiplyLeaf(kernels, t, b, form)
    return
  }
  const [first, second, coupling] = split(t, b, form)
  multiplyStrip(kernels, second.t, second.b, form)
  multiplyAlone(kernels, { ...coupling, alpha: 1 })
  multiplyStrip(kernels, first.t, first.b, form)
}

/** From copies of T and B in the scratch, one general product for each panel of T, without the zeros beyond it. */
function multiplyLeaf(kernels: KernelSet, t: DenseMatrix, b: DenseMatrix, form: TriangularForm): void {
  const n = t.rows
  const { side, operation } = form
  const filled = { matrix: viewLike(t, kernels.scratch, 0), operation }
  const old = viewLike(b, kernels.scratch, (n + 10) * n)
  fillTriangle(t, filled.matrix, form)
  copyInto(b, old)
  for (let start = 0; start < n; start += PANEL) {
    const size = Math.min(PANEL, n - start)
    const [from, depth] = runsForward(form) ? [0, start + size] : [start, n - start]
    const [source, target] = [partOf(old, form, from, depth), partOf(b, form, start, size)]
    if (side === 'left') {
      kernels.gemm(1, blockOf(filled, start, from, size, depth).matrix, source, 0, target, { a: operation, b: 'none' })
    } else {
      kernels.gemm(1, source, blockOf(filled, from, start, depth, size).matrix, 0, target, { a: 'none', b: operation })
    }
  }
}

/** Writes T in full, with its zeros and any unit diagonal. */
function fillTriangle(t: DenseMatrix, target: DenseMatrix, { triangle, unit }: TriangularForm): void {
  const n = t.rows
  const { data, offset, ld } = target
  const width = widthOf(t.dtype)
  data.fill(0, width * offset, width * (offset + n * ld))
  if (!unit) copyInto(t, target, triangle)
  else if (n > 0) {
    const [row, col] = triangle === 'lower' ? [1, 0] : [0, 1]
    copyInto(block(t, row, col, n - 1, n - 1), block(target, row, col, n - 1, n - 1), triangle)
    for (let j = 0; j < n; j++) data[width * (offset + j + j * ld)] = 1
  }
}
