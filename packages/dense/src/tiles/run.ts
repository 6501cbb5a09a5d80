import type { DenseMatrix } from '@cholla/core'
import { copyInto } from '@cholla/core/internal'
import type { KernelSet } from '@cholla/kernels'
import { LOWER_RANK, RIGHT_LOWER_ADJOINT, TIMES_ADJOINT, viewLike } from '@cholla/kernels/internal'
import { finishes, type TileTask } from './tasks.ts'
import type { Tiling } from './tiling.ts'

/** The lower triangle of a matrix as tiles, wherever they are stored. */
export interface TiledMatrix {
  readonly tiling: Tiling
  tile(row: number, col: number): DenseMatrix
  /** Writes the first values of a tile. Without this method they are in the tile already. */
  assemble?(row: number, col: number, target: DenseMatrix): void
}

/** Gives the column of the matrix whose pivot failed, or −1. */
export function runTileTask(kernels: KernelSet, matrix: TiledMatrix, task: TileTask): number {
  const { row, col, from, to } = task
  const home = matrix.tile(row, col)
  const triangle = row === col ? 'lower' : undefined
  const isNew = from === 0 && matrix.assemble !== undefined
  const tile = isNew || kernels.copiesOperands ? viewLike(home, kernels.scratch, 0) : home
  if (isNew) matrix.assemble?.(row, col, tile)
  else if (tile !== home) copyInto(home, tile, triangle)

  for (let p = from; p < to; p++) {
    if (row === col)
      kernels.herk(-1, matrix.tile(row, p), 1, tile, LOWER_RANK) //            Aⱼⱼ −= Lⱼₚ Lⱼₚᴴ
    else kernels.gemm(-1, matrix.tile(row, p), matrix.tile(col, p), 1, tile, TIMES_ADJOINT) // Aᵢⱼ −= Lᵢₚ Lⱼₚᴴ
  }
  let failed = -1
  if (finishes(matrix.tiling, task)) {
    if (row === col) failed = kernels.potrf(tile, 'lower')
    else kernels.trsm(matrix.tile(col, col), tile, RIGHT_LOWER_ADJOINT) // Lᵢⱼ = Aᵢⱼ Lⱼⱼ⁻ᴴ
  }
  if (tile !== home) copyInto(tile, home, triangle)
  return failed < 0 ? failed : matrix.tiling.bounds[col] + failed
}
