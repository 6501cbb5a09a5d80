/**
 * Bands that fit the kernels. A window of columns is held in the scratch, with a panel's width of zeros below each.
 * Then every panel is a plain rectangle, and is factored where it lies.
 */
import type { BandMatrix, DenseMatrix } from '@cholla/core'
import { block, view, widthOf } from '@cholla/core/internal'
import type { KernelSet } from '@cholla/kernels'
import { LOWER_RANK, RIGHT_LOWER_ADJOINT } from '@cholla/kernels/internal'
import { copyEntries } from '../layout/copy.ts'
import { layoutOf } from '../layout/formats.ts'
import { boxOf, linesOfView, uniformLayout } from '../layout/region.ts'

/** Wider panels multiply more zeros, and narrower ones give the kernels too little to do in a call. */
const PANEL_WIDTH = 32

/** The columns that a window factors. With those that they update, it fits the scratch at any bandwidth up to a leaf's. */
const WINDOW_COLUMNS = 1024

/** Overwrites `a` with L. Gives the first pivot that is not positive, or −1. */
export function factorByWindows(kernels: KernelSet, a: BandMatrix, onProgress?: (fraction: number) => void): number {
  const stored = layoutOf(a)
  const { dtype, order: n, bandwidth } = stored
  const height = bandwidth + PANEL_WIDTH
  for (let first = 0; first < n; first += WINDOW_COLUMNS) {
    const end = Math.min(n, first + WINDOW_COLUMNS + bandwidth)
    const box = boxOf(first, end, first, end)
    const window = view(dtype, end - first, end - first, kernels.scratch, 0, height - 1)
    const held = uniformLayout(dtype, n, bandwidth, linesOfView(window, 'lower', first, first))
    kernels.scratch.fill(0, 0, widthOf(dtype) * height * window.cols)
    copyEntries(stored, held, box)
    const failed = factorPanels(kernels, window, bandwidth)
    if (failed >= 0) return first + failed
    copyEntries(held, stored, box)
    onProgress?.(Math.min(1, (first + WINDOW_COLUMNS) / n))
  }
  return -1
}

function factorPanels(kernels: KernelSet, window: DenseMatrix, bandwidth: number): number {
  const pivots = Math.min(WINDOW_COLUMNS, window.cols)
  for (let first = 0; first < pivots; first += PANEL_WIDTH) {
    const width = Math.min(PANEL_WIDTH, pivots - first)
    const next = first + width
    const reach = Math.min(bandwidth, window.rows - next)
    const diagonal = block(window, first, first, width, width)
    const failed = kernels.potrf(diagonal, 'lower')
    if (failed >= 0) return first + failed
    if (reach === 0) continue
    const below = block(window, next, first, reach, width)
    kernels.trsm(diagonal, below, RIGHT_LOWER_ADJOINT) // L₂₁ = A₂₁ L₁₁⁻ᴴ
    kernels.herk(-1, below, 1, block(window, next, next, reach, reach), LOWER_RANK) // A₂₂ −= L₂₁ L₂₁ᴴ
  }
  return -1
}
