/** Solves and products that pass once over the tiles, for at most `LEAF_SIZE` columns. */
import type { DenseMatrix } from '@cholla/core'
import { block, widthOf } from '@cholla/core/internal'
import { type Operated, plain, tileSize } from '@cholla/dense/internal'
import { addTileProduct, flipped, solveTile } from './algebra.ts'
import type { Workbench } from './workbench.ts'

/** What a stored lower triangle L stands for in a product: L, Lᴴ, or the Hermitian matrix that has it as a triangle. */
export type Reading = 'lower' | 'adjoint' | 'hermitian'

function rowsOf({ tiling }: Workbench, x: DenseMatrix, tile: number): Operated {
  return plain(block(x, tiling.bounds[tile], 0, tileSize(tiling, tile), x.cols))
}

/** X = L⁻¹ X */
export function sweepForward(bench: Workbench, x: DenseMatrix): void {
  const { kernels, tiling } = bench
  for (let row = 0; row < tiling.pivotTiles; row++) {
    const part = rowsOf(bench, x, row)
    for (let col = tiling.firstColumn[row]; col < row; col++) {
      addTileProduct(kernels, -1, bench.load(0, row, col), rowsOf(bench, x, col), part)
    }
    solveTile(kernels, bench.load(0, row, row), false, part)
  }
}

/** X = L⁻ᴴ X */
export function sweepBackward(bench: Workbench, x: DenseMatrix): void {
  const { kernels, tiling } = bench
  for (let row = tiling.pivotTiles - 1; row >= 0; row--) {
    const part = rowsOf(bench, x, row)
    solveTile(kernels, bench.load(0, row, row), true, part)
    for (let col = tiling.firstColumn[row]; col < row; col++) {
      addTileProduct(kernels, -1, flipped(bench.load(0, row, col)), part, rowsOf(bench, x, col))
    }
  }
}

/** Y += A X */
export function sweepProduct(bench: Workbench, reading: Reading, x: DenseMatrix, y: DenseMatrix): void {
  const { kernels, tiling } = bench
  for (let row = 0; row < tiling.pivotTiles; row++) {
    for (let col = tiling.firstColumn[row]; col <= row; col++) {
      const tile = bench.load(0, row, col, true)
      if (row === col && reading === 'hermitian') halveDiagonal(tile.matrix)
      if (reading !== 'adjoint') addTileProduct(kernels, 1, tile, rowsOf(bench, x, col), rowsOf(bench, y, row))
      if (reading !== 'lower') addTileProduct(kernels, 1, flipped(tile), rowsOf(bench, x, row), rowsOf(bench, y, col))
    }
  }
}

/** Then the triangle and its adjoint add up to the Hermitian tile. */
function halveDiagonal({ dtype, rows, data, offset, ld }: DenseMatrix): void {
  for (let k = 0; k < rows; k++) data[widthOf(dtype) * (offset + k * (ld + 1))] /= 2
}
