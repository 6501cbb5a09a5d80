/** The solve for one right-hand side. Each front works on a dense copy of its rows at the start of the scratch. */
import type { Values } from '@cholla/core'
import { view, widthOf } from '@cholla/core/internal'
import type { KernelSet } from '@cholla/kernels'
import { type FrontRows, isLarge } from '@cholla/symbolic/internal'
import { type Panels, panelsOf } from '../storage.ts'
import { divideByPivots } from './diagonal.ts'
import { PanelWindow } from './panel-window.ts'

/** x = L⁻ᴴ L⁻¹ x, with D⁻¹ between if there is one, in the order of elimination. */
export function solveOne(kernels: KernelSet, storage: Panels, x: Values): void {
  sweepUp(kernels, storage, x)
  if (storage.inverse)
    divideByPivots(storage.inverse, view(storage.dtype, 1, storage.fronts.firstColumn[storage.fronts.count], x), 1)
  sweepDown(kernels, storage, x)
}

function sweepUp(kernels: KernelSet, storage: Panels, x: Values): void {
  const { dtype, fronts } = storage
  const { scratch } = kernels
  const width = widthOf(dtype)
  const window = new PanelWindow(kernels, storage, 1)
  for (let f = 0; f < fronts.count; f++) {
    gather(fronts, f, width, x, scratch)
    if (isLarge(fronts, f)) {
      for (const { first, matrix } of panelsOf(storage, f)) {
        kernels.forwardSolve(matrix, view(dtype, matrix.rows, 1, scratch, first))
      }
    } else {
      const panel = window.panel(f)
      kernels.forwardSolve(panel, view(dtype, panel.rows, 1, scratch))
    }
    scatterPivots(fronts, f, width, scratch, x)
    scatterBoundary(fronts, f, width, scratch, x)
  }
}

function sweepDown(kernels: KernelSet, storage: Panels, x: Values): void {
  const { dtype, fronts } = storage
  const { scratch } = kernels
  const width = widthOf(dtype)
  const window = new PanelWindow(kernels, storage, -1)
  for (let f = fronts.count - 1; f >= 0; f--) {
    gather(fronts, f, width, x, scratch)
    if (isLarge(fronts, f)) {
      for (const { first, matrix } of panelsOf(storage, f).reverse()) {
        kernels.backwardSolve(matrix, view(dtype, matrix.rows, 1, scratch, first))
      }
    } else {
      const panel = window.panel(f)
      kernels.backwardSolve(panel, view(dtype, panel.rows, 1, scratch))
    }
    scatterPivots(fronts, f, width, scratch, x)
  }
}

function gather(
  { firstColumn, boundaryPtr, boundary }: FrontRows,
  f: number,
  width: number,
  x: Values,
  local: Values,
): void {
  let to = 0
  for (let from = width * firstColumn[f], end = width * firstColumn[f + 1]; from < end; from++) local[to++] = x[from]
  for (let at = boundaryPtr[f], end = boundaryPtr[f + 1]; at < end; at++) {
    local[to++] = x[width * boundary[at]]
    if (width === 2) local[to++] = x[2 * boundary[at] + 1]
  }
}

function scatterPivots({ firstColumn }: FrontRows, f: number, width: number, local: Values, x: Values): void {
  for (let from = 0, to = width * firstColumn[f], end = width * firstColumn[f + 1]; to < end; to++)
    x[to] = local[from++]
}

function scatterBoundary(fronts: FrontRows, f: number, width: number, local: Values, x: Values): void {
  const { firstColumn, boundaryPtr, boundary } = fronts
  let from = width * (firstColumn[f + 1] - firstColumn[f])
  for (let at = boundaryPtr[f], end = boundaryPtr[f + 1]; at < end; at++) {
    x[width * boundary[at]] = local[from++]
    if (width === 2) x[2 * boundary[at] + 1] = local[from++]
  }
}
