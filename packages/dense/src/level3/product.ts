/** A product of any size, as independent tiles of C. */
import type { DenseMatrix, Scalar, Triangle } from '@cholla/core'
import { block, copyInto, realPart } from '@cholla/core/internal'
import { type KernelSet, LEAF_SIZE } from '@cholla/kernels'
import { viewLike } from '@cholla/kernels/internal'
import { evenBounds } from '../tiles/tiling.ts'
import { blockOf, columnsOf, type Operated } from './operand.ts'

/** C = α A B + β C */
export interface Product {
  readonly alpha: Scalar
  readonly a: Operated
  readonly b: Operated
  readonly beta: Scalar
  readonly c: DenseMatrix
  /** Only this triangle of C is read and written. C may be taller than wide for `'lower'`, and wider for `'upper'`. */
  readonly triangle?: Triangle
  /** Set when C is square, B is Aᴴ or Aᵀ and there is a `triangle`. Under `'herk'`, α, β and the diagonal are real. */
  readonly rank?: 'herk' | 'syrk'
}

export interface Tile {
  readonly row: number
  readonly col: number
  readonly rows: number
  readonly cols: number
}

/** They depend on the shape alone. In a triangle, each is square on the diagonal or lies wholly to one side of it. */
export function tilesOf({ c, triangle }: Pick<Product, 'c' | 'triangle'>): Tile[] {
  const corner = triangle === undefined ? 0 : Math.min(c.rows, c.cols)
  const boundsOf = (size: number): number[] => [
    ...evenBounds(0, corner, LEAF_SIZE),
    ...evenBounds(corner, size, LEAF_SIZE),
    size,
  ]
  const [down, across] = [boundsOf(c.rows), boundsOf(c.cols)]
  const tiles: Tile[] = []
  for (let j = 0; j + 1 < across.length; j++) {
    for (let i = 0; i + 1 < down.length; i++) {
      if (triangle === 'lower' ? i < j : triangle === 'upper' && i > j) continue
      tiles.push({ row: down[i], col: across[j], rows: down[i + 1] - down[i], cols: across[j + 1] - across[j] })
    }
  }
  return tiles
}

/** Keeps the tile in the scratch while it sums over the inner dimension. */
export function multiplyTile(kernels: KernelSet, product: Product, { row, col, rows, cols }: Tile): void {
  const { alpha, a, b, c, rank } = product
  const triangle = row === col ? product.triangle : undefined
  const depth = columnsOf(a)
  const home = block(c, row, col, rows, cols)
  const tile = depth > LEAF_SIZE && kernels.copiesOperands ? viewLike(home, kernels.scratch, 0) : home
  if (tile !== home && product.beta !== 0) copyInto(home, tile, triangle)
  const cuts = depth > 0 ? [...evenBounds(0, depth, LEAF_SIZE), depth] : [0, 0]
  for (let k = 1; k < cuts.length; k++) {
    const beta = k === 1 ? product.beta : 1
    const left = blockOf(a, row, cuts[k - 1], rows, cuts[k] - cuts[k - 1]).matrix
    if (triangle && rank) {
      const form = { triangle, transposed: a.operation !== 'none' }
      if (rank === 'herk') kernels.herk(realPart(alpha), left, realPart(beta), tile, form)
      else kernels.syrk(alpha, left, beta, tile, form)
    } else {
      const right = blockOf(b, cuts[k - 1], col, cuts[k] - cuts[k - 1], cols).matrix
      const form = { a: a.operation, b: b.operation }
      if (triangle) kernels.gemmt(alpha, left, right, beta, tile, { ...form, triangle })
      else kernels.gemm(alpha, left, right, beta, tile, form)
    }
  }
  if (tile !== home) copyInto(tile, home, triangle)
}

export function multiplyAlone(kernels: KernelSet, product: Product): void {
  for (const tile of tilesOf(product)) multiplyTile(kernels, product, tile)
}
