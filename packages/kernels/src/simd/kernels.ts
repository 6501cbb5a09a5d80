/** The kernel set on WebAssembly SIMD: stage the operands, call the module, and copy the output back. */
import type { DenseMatrix, DType, Scalar, Triangle } from '@cholla/core'
import { block, copyInto, imaginaryPart, isComplex, realPart } from '@cholla/core/internal'
import { type KernelSet, LEAF_SIZE, MAX_PANEL_ROWS, type Operation, type RankForm } from '../contract.ts'
import { SLOT_ENTRIES, STAGED_INDICES } from './memory.ts'
import { instantiate } from './module.ts'
import { checkSize, Stage } from './staging.ts'

/** Columns of a panel are staged in pieces of about this many entries, which stay in the second cache. */
const PANEL_PIECE = SLOT_ENTRIES / 10

export function createSimdKernels(dtype: DType): KernelSet {
  const wasm = instantiate(dtype)
  const stage = new Stage(dtype)

  function input(slot: 0 | 1, a: DenseMatrix, operation: Operation, triangle?: Triangle): DenseMatrix {
    checkSize(a)
    const place = stage.bring(slot, a, triangle)
    stage.describe(slot, place, operation)
    return place
  }

  function output(c: DenseMatrix, isRead: boolean, triangle?: Triangle): DenseMatrix {
    checkSize(c)
    const place = isRead ? stage.bring(2, c, triangle) : stage.reserve(2, c)
    stage.describe(2, place, 'none', triangle)
    return place
  }

  function giveBack(place: DenseMatrix, c: DenseMatrix, triangle?: Triangle): void {
    if (place !== c) copyInto(place, c, triangle)
  }

  function multiplyInto(alpha: Scalar, beta: Scalar, c: DenseMatrix, triangle?: Triangle): void {
    const place = output(c, beta !== 0, triangle)
    wasm.gemm(realPart(alpha), imaginaryPart(alpha), realPart(beta), imaginaryPart(beta))
    giveBack(place, c, triangle)
  }

  /** Makes A and its `flipped` self the two factors of a product. */
  function inputTwice(a: DenseMatrix, flipped: Operation, { transposed }: RankForm): void {
    stage.describe(1, input(0, a, transposed ? flipped : 'none'), transposed ? 'none' : flipped)
  }

  function substitute(panel: DenseMatrix, x: DenseMatrix, forward: boolean): void {
    const { rows, cols } = panel
    checkSize(panel, MAX_PANEL_ROWS)
    const place = stage.bring(2, x)
    stage.describe(2, place, 'none')
    const width = stage.holds(panel) ? cols : Math.ceil(PANEL_PIECE / rows)
    for (let done = 0; done < cols; done += width) {
      const count = Math.min(width, cols - done)
      const first = forward ? done : cols - done - count
      const piece = count === cols ? panel : block(panel, first, first, rows - first, count)
      stage.describe(0, stage.bringPanel(piece, 'lower'), 'none')
      if (forward) wasm.forwardSolve(first)
      else wasm.backwardSolve(first)
    }
    giveBack(place, x)
  }

  return {
    name: 'simd',
    dtype,
    scratch: stage.values,
    copiesOperands: true,

    gemm(alpha, a, b, beta, c, form): void {
      input(0, a, form.a)
      input(1, b, form.b)
      multiplyInto(alpha, beta, c)
    },

    gemmt(alpha, a, b, beta, c, form): void {
      input(0, a, form.a)
      input(1, b, form.b)
      multiplyInto(alpha, beta, c, form.triangle)
    },

    herk(alpha, a, beta, c, form): void {
      inputTwice(a, 'adjoint', form)
      multiplyInto(alpha, beta, c, form.triangle)
      if (isComplex(dtype)) for (let j = 0; j < c.cols; j++) c.data[2 * (c.offset + j + j * c.ld) + 1] = 0
    },

    syrk(alpha, a, beta, c, form): void {
      inputTwice(a, 'transpose', form)
      multiplyInto(alpha, beta, c, form.triangle)
    },

    gemv(alpha, a, x, y, operation): void {
      const { rows, cols } = a
      checkSize(a, MAX_PANEL_ROWS)
      if (rows === 0 || alpha === 0) return
      stage.describe(1, stage.bring(1, x), 'none')
      const place = stage.bring(2, y)
      stage.describe(2, place, 'none')
      const width = stage.holds(a) ? cols : Math.ceil(PANEL_PIECE / rows)
      for (let first = 0; first < cols; first += width) {
        stage.describe(0, stage.bringPanel(block(a, 0, first, rows, Math.min(width, cols - first))), 'none')
        wasm.gemv(
          realPart(alpha),
          imaginaryPart(alpha),
          operation === 'none' ? 0 : 1,
          operation === 'adjoint' ? 1 : 0,
          first,
        )
      }
      giveBack(place, y)
    },

    trsm(t, b, { side, triangle, operation, unit }): void {
      input(0, t, operation, triangle)
      const place = output(b, true)
      const lower = (triangle === 'lower') === (operation === 'none')
      wasm.trsm(side === 'left' ? 1 : 0, lower ? 1 : 0, unit ? 1 : 0)
      giveBack(place, b)
    },

    potrf(a, triangle): number {
      const place = output(a, true, triangle)
      const failed = wasm.potrf()
      giveBack(place, a, triangle)
      return failed
    },

    pivotPanel(panel, d, swaps, { hermitian, threshold, tolerance, dropsZeros, perturbation }): number {
      checkSize(panel, Math.floor(LEAF_SIZE ** 2 / Math.max(1, panel.cols)))
      const pivots = input(0, d, 'none')
      const place = stage.bring(2, panel, 'lower')
      stage.describe(2, place, 'none')
      const done = wasm.pivotPanel(STAGED_INDICES, +hermitian, threshold, tolerance, +dropsZeros, perturbation)
      stage.takeIndices(swaps, done)
      giveBack(pivots, d)
      giveBack(place, panel, 'lower')
      return done
    },

    scaleByPivots(source, d, target, { hermitian, inverse, limit }): number {
      input(0, source, 'none')
      input(1, d, 'none')
      const place = output(target, false)
      const passed = wasm.scaleByPivots(+hermitian, +inverse, limit)
      giveBack(place, target)
      return passed
    },

    extendAdd(source, target, { positions, first, row, col, targetRow, targetCol }): void {
      input(0, source, 'none', row === col ? 'lower' : undefined)
      const place = output(target, true)
      const rows = stage.bringIndices(0, positions, first + row, source.rows)
      const cols =
        row === col && source.cols <= source.rows ? rows : stage.bringIndices(1, positions, first + col, source.cols)
      wasm.extendAdd(rows, cols, targetRow, targetCol, row - col)
      giveBack(place, target)
    },

    forwardSolve: (panel, x) => substitute(panel, x, true),
    backwardSolve: (panel, x) => substitute(panel, x, false),
  }
}
