/** What one task of a factorization or an inversion does to its tile. */
import { widthOf } from '@cholla/core/internal'
import { finishes, type Operated, type TileTask } from '@cholla/dense/internal'
import { addTileGram, addTileProduct, flipped, solveTile } from './algebra.ts'
import { heldTriangle, type Workbench } from './workbench.ts'

/** Gives the column of the matrix whose pivot failed, or −1. */
export function factorTile(bench: Workbench, task: TileTask): number {
  const { kernels, tiling } = bench
  const { row, col, from, to } = task
  const tile = bench.load(0, row, col)
  for (let p = from; p < to; p++) {
    const left = bench.load(1, row, p)
    if (row === col) addTileGram(kernels, -1, left, tile)
    else addTileProduct(kernels, -1, left, flipped(bench.load(2, col, p)), tile) // Aᵢⱼ −= Lᵢₚ Lⱼₚᴴ
  }
  let failed = -1
  if (finishes(tiling, task)) {
    if (row === col) failed = kernels.potrf(tile.matrix, heldTriangle(tile))
    else solveTile(kernels, bench.load(1, col, col), false, flipped(tile)) // Lᵢⱼᴴ = Lⱼⱼ⁻¹ Aᵢⱼᴴ
  }
  bench.store(tile, row, col)
  return failed < 0 ? failed : tiling.bounds[col] + failed
}

/** Replaces Lᵢⱼ by Xᵢⱼ = Lᵢᵢ⁻¹ (δᵢⱼ I − Σ Lᵢₚ Xₚⱼ), over j ≤ p < i, so that X = L⁻¹. */
export function invertTile(bench: Workbench, row: number, col: number): void {
  const tile = bench.blank(0, row, col)
  if (row === col) setUnitDiagonal(tile)
  for (let p = col; p < row; p++) {
    addTileProduct(bench.kernels, -1, bench.load(1, row, p), bench.load(2, p, col, true), tile)
  }
  solveTile(bench.kernels, bench.load(1, row, row), false, tile)
  bench.store(tile, row, col)
}

/** Replaces Xᵢⱼ by Σ Xₚᵢᴴ Xₚⱼ, over p ≥ i, which is a tile of Xᴴ X. */
export function squareTile(bench: Workbench, row: number, col: number): void {
  const tile = bench.blank(0, row, col)
  for (let p = row; p < bench.tiling.pivotTiles; p++) {
    const left = flipped(bench.load(1, p, row, true))
    if (row === col) addTileGram(bench.kernels, 1, left, tile)
    else addTileProduct(bench.kernels, 1, left, bench.load(2, p, col), tile)
  }
  bench.store(tile, row, col)
}

function setUnitDiagonal({ matrix: { dtype, rows, data, offset, ld } }: Operated): void {
  for (let k = 0; k < rows; k++) data[widthOf(dtype) * (offset + k * (ld + 1))] = 1
}
