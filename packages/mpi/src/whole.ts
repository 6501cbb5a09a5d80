/** Between a matrix that one rank holds whole and a distributed one. For small cases: every rank gets a copy on the way. */
import type { BandMatrix, DenseMatrix, DType, Scalar, Triangle, Values } from '@cholla/core'
import {
  allocate,
  block,
  checkCount,
  checkOptionKeys,
  copyInto,
  invalidArgument,
  widthOf,
  zeros,
} from '@cholla/core/internal'
import { copyAdjoint } from '@cholla/dense/internal'
import { convert } from '@cholla/storage'
import { agreed, shared } from './agree.ts'
import { BandRows, type DistributedBand, distributedBand } from './band/matrix.ts'
import type { Communicator } from './binding/communicator.ts'
import { DenseFactor, type DistributedDenseFactor } from './dense/factor.ts'
import { type DistributedDense, distributedDense, type GridOptions, Tiles } from './dense/matrix.ts'
import { notDistributed } from './entries.ts'
import { failTogether, groupOf } from './world.ts'

/** The options of `scatter`. */
export interface ScatterOptions extends GridOptions {
  /** The rank that has the matrix. By default 0. */
  root?: number
  /** Reads only this triangle of a dense matrix. Without it, both must agree up to rounding. */
  triangle?: Triangle
}

/** Distributes the dense or band matrix of one rank. Every rank must call it, and the others may pass `undefined`. */
export function scatter<D extends DType>(
  communicator: Communicator,
  a: DenseMatrix<D> | undefined,
  options?: ScatterOptions,
): DistributedDense<D>
export function scatter<D extends DType>(
  communicator: Communicator,
  a: BandMatrix<D> | undefined,
  options?: Pick<ScatterOptions, 'root'>,
): DistributedBand<D>
export function scatter(
  communicator: Communicator,
  a: DenseMatrix | BandMatrix | undefined,
  options: ScatterOptions = {},
): DistributedDense | DistributedBand {
  const group = groupOf(communicator)
  const read = (): { root: number; lower?: BandMatrix } => {
    checkOptionKeys(options, ['root', 'triangle', 'blockSize', 'gridRows'], 'scatter')
    const { root = 0, triangle } = options
    checkCount('root', root)
    if (root >= group.size) throw invalidArgument('root', `a rank from 0 to ${group.size - 1}`, root)
    if (root !== group.rank) return { root }
    if (a?.format !== 'dense' && a?.format !== 'band') throw invalidArgument('A', 'a dense or band matrix', a)
    if (a.format === 'band') checkOptionKeys(options, ['root'], 'scatter of a band')
    const stored = a.format === 'band' ? a : convert(a, 'band', { triangle, bandwidth: Math.max(0, a.rows - 1) })
    return { root, lower: convert(stored, 'band', { triangle: 'lower', bandwidth: stored.bandwidth }) }
  }
  const { root, lower } = agreed(group, read, (found) => `scatter from rank ${found.root}`)
  const own = lower && {
    ...lower,
    data: undefined,
    format: a?.format,
    triangle: a?.format === 'band' ? a.triangle : options.triangle,
  }
  const { format, dtype, rows: order, bandwidth, ld, triangle } = shared(group, own, root) as NonNullable<typeof own>
  const data = agreed(
    group,
    () => lower?.data ?? allocate(dtype, ld * order),
    () => 'scatter',
  )
  group.broadcast(data, root)
  const entry = (row: number, col: number): Scalar =>
    entryOf(data, widthOf(dtype), Math.abs(row - col) + Math.min(row, col) * ld, row < col)
  const init = { rows: order, dtype, triangle, entry }
  if (format === 'band') return distributedBand(communicator, { ...init, bandwidth })
  return distributedDense(communicator, { ...init, blockSize: options.blockSize, gridRows: options.gridRows })
}

function entryOf(data: Values, width: number, at: number, isMirrored: boolean): Scalar {
  return width === 1 ? data[at] : { re: data[2 * at], im: isMirrored ? -data[2 * at + 1] : data[2 * at + 1] }
}

/**
 * The whole matrix, on every rank. Of a dense factor it gives L, or U = Lᴴ if the matrix was given by its upper triangle.
 * Every rank must call it.
 */
export function gather<D extends DType>(a: DistributedDense<D> | DistributedDenseFactor<D>): DenseMatrix<D>
export function gather<D extends DType>(a: DistributedBand<D>): BandMatrix<D>
export function gather(a: DistributedDense | DistributedDenseFactor | DistributedBand): DenseMatrix | BandMatrix {
  if (a instanceof BandRows) return gatherBand(a)
  const tiles: unknown = a instanceof DenseFactor ? a.l : a
  if (!(tiles instanceof Tiles)) return failTogether(notDistributed('gather', ', or the factor of a dense one'))
  const { dtype, rows: order, blockSize, grid, triangle } = tiles as Tiles
  const whole = agreed(
    grid.all,
    () => zeros(dtype, order, order),
    () => `gather of ${tiles.name}`,
  )
  for (const [row, col, tile] of tiles.own()) {
    copyInto(
      tile,
      block(whole, row * blockSize, col * blockSize, tile.rows, tile.cols),
      row === col ? 'lower' : undefined,
    )
  }
  grid.all.allReduce(whole.data, 'sum')
  if (tiles !== a && triangle === 'lower') return whole
  const mirrored = tiles === a ? whole : zeros(dtype, order, order)
  copyAdjoint(whole, 'lower', mirrored)
  return mirrored
}

function gatherBand(a: BandRows): BandMatrix {
  const { dtype, rows: order, bandwidth, triangle, group, local, localRows } = a
  const width = widthOf(dtype)
  const data = agreed(
    group,
    () => allocate(dtype, order * (bandwidth + 1)),
    () => `gather of ${a.name}`,
  )
  const first = Math.max(0, localRows.start - bandwidth)
  const at = (j: number): number => width * (local.offset + j * (bandwidth + 1))
  data.set(local.data.subarray(at(first), at(localRows.end)), width * first * (bandwidth + 1))
  group.allReduce(data, 'sum')
  const lower = {
    format: 'band',
    dtype,
    rows: order,
    cols: order,
    triangle: 'lower',
    bandwidth,
    ld: bandwidth + 1,
    data,
  } as const
  return convert(lower, 'band', { triangle, bandwidth })
}
