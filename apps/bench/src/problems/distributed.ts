/** The systems that ranks fill from a formula. `drivers/scalapack.c` has the same one. */
import type { Triangle } from '@cholla/core'
import { checkBackwardError } from './system.ts'

export interface Shape {
  readonly order: number
  /** Absent for a dense matrix. */
  readonly bandwidth?: number
}

/** A band takes only the triangle. */
interface Layout {
  readonly triangle?: Triangle
  readonly blockSize?: number
  readonly gridRows?: number
}

export type Distributed = Shape & Layout

/** The order of the dense matrix at which the targets are stated. */
export const TARGET_ORDER = 4000
export const QUICK_ORDER = 1000

/** A dense matrix and a band. At `TARGET_ORDER` the band has 200,000 rows and a bandwidth of 100. */
export function shapesFor(order: number): [dense: Shape, band: Required<Shape>] {
  return [{ order }, { order: 50 * order, bandwidth: Math.min(100, order) }]
}

export function nameOf({ order, bandwidth }: Shape): string {
  const n = order.toLocaleString('en-US')
  return bandwidth === undefined ? `dense, n = ${n}` : `band, n = ${n}, bandwidth ${bandwidth}`
}

/** The argument of a driver's `load`. Zero leaves a choice to the solver. */
export function encoded({ order, bandwidth, triangle, blockSize = 0, gridRows = 0 }: Distributed): Int32Array {
  const [isBand, isUpper] = [bandwidth !== undefined, triangle === 'upper'].map(Number)
  return Int32Array.of(order, isBand, bandwidth ?? order - 1, isUpper, blockSize, gridRows)
}

export function decoded([order, isBand, bandwidth, isUpper, blockSize, gridRows]: Int32Array): Distributed {
  const triangle = isUpper ? 'upper' : 'lower'
  if (isBand) return { order, triangle, bandwidth }
  return { order, triangle, blockSize: blockSize || undefined, gridRows: gridRows || undefined }
}

/** Entries off the diagonal are below ½, so the diagonal dominates. Each is exact, in C too. */
export function entriesOf({ order, bandwidth = order - 1 }: Shape): (i: number, j: number) => number {
  return (i, j) => (i === j ? bandwidth + 1 : (((((i + 1) % 1021) * ((j + 1) % 1021)) % 1021) - 510) / 1024)
}

export function rightHandSide({ order }: Shape): Float64Array {
  return new Float64Array(order).map((_, k) => Math.cos(k + 1))
}

/** As `checkSolution`, without forming the matrix. */
export function checkDistributed(shape: Shape, x: Float64Array): void {
  const { order, bandwidth = order - 1 } = shape
  const [entry, b] = [entriesOf(shape), rightHandSide(shape)]
  const [product, sums] = [new Float64Array(order), new Float64Array(order)]
  for (let j = 0; j < order; j++) {
    for (let i = j + 1, last = Math.min(order - 1, j + bandwidth); i <= last; i++) {
      const value = entry(i, j)
      product[i] += value * x[j]
      product[j] += value * x[i]
      sums[i] += Math.abs(value)
      sums[j] += Math.abs(value)
    }
    product[j] += entry(j, j) * x[j]
    sums[j] += entry(j, j)
  }
  const norm = (v: Float64Array): number => v.reduce((most, value) => Math.max(most, Math.abs(value)), 0)
  checkBackwardError(norm(b.map((value, k) => value - product[k])) / (norm(sums) * norm(x) + norm(b)), 'float64')
}
