/** A Hermitian matrix on a grid of ranks. Tile (I, J) of its lower triangle lies on rank (I mod rows, J mod cols). */
import { totalmem } from 'node:os'
import { ChollaError, type DenseMatrix, type DType, type Triangle, type Values } from '@cholla/core'
import { allocate, bytesPerEntry, checkCount, invalidArgument, sizeText, view, widthOf } from '@cholla/core/internal'
import { copyAdjoint } from '@cholla/dense/internal'
import { LEAF_SIZE } from '@cholla/kernels'
import { agreed } from '../agree.ts'
import type { Communicator, Group } from '../binding/communicator.ts'
import { type HermitianInit, sourceOf } from '../entries.ts'
import { groupOf } from '../world.ts'

/** How the tiles of a dense matrix are dealt to the ranks. */
export interface GridOptions {
  /** The order of a tile, up to 384. By default 256. */
  blockSize?: number
  /**
   * The rows of the grid, which must divide the ranks. By default the grid is as square as can be, and no taller than
   * wide.
   */
  gridRows?: number
}

/** A Hermitian matrix whose tiles are dealt to a grid of ranks. */
export interface DistributedDense<D extends DType = DType> {
  readonly format: 'distributed-dense'
  readonly dtype: D
  readonly rows: number
  readonly cols: number
  readonly triangle: Triangle
  /** The memory of the entries on this rank. */
  readonly localBytes: number
}

/** Large enough for the kernels to be near their peak, and small enough to keep two ranks even from an order of 3000. */
const BLOCK_SIZE = 256

/** The ranks of this one's row of the grid, and of its column. Its place in each is its column and its row. */
export interface Grid {
  readonly all: Group
  readonly across: Group
  readonly down: Group
}

/** MPI has few communicators to give, so matrices share them. */
const grids = new WeakMap<Group, Map<number, Grid>>()

function gridOf(all: Group, rows: number): Grid {
  const known = grids.get(all) ?? new Map<number, Grid>()
  const cols = all.size / rows
  const grid = known.get(rows) ?? {
    all,
    across: all.split(Math.floor(all.rank / cols)),
    down: all.split(all.rank % cols),
  }
  grids.set(all, known.set(rows, grid))
  return grid
}

/** Each rank fills its own tiles from `entry`, so none ever holds the whole matrix. Every rank must call it. */
export function distributedDense<D extends DType = 'float64'>(
  communicator: Communicator,
  init: HermitianInit<D> & GridOptions,
): DistributedDense<D> {
  const all = groupOf(communicator)
  const { source, blockSize, gridRows } = agreed(
    all,
    () => ({ source: sourceOf('distributedDense', init, ['blockSize', 'gridRows']), ...checkedGrid(all.size, init) }),
    ({ source: { rows, dtype, triangle }, ...grid }) =>
      `distributedDense ${JSON.stringify({ rows, dtype, triangle, ...grid })}`,
  )
  const grid = gridOf(all, gridRows)
  const fill = (): Tiles<D> => {
    const tiles = new Tiles(grid, source, blockSize)
    for (const [row, col, { rows, cols, data, offset }] of tiles.own()) {
      for (let j = 0; j < cols; j++) {
        for (let i = row === col ? j : 0; i < rows; i++)
          source.write(row * blockSize + i, col * blockSize + j, data, offset + i + j * rows)
      }
      if (row === col) copyAdjoint(tiles.tile(row, col), 'lower', tiles.tile(row, col))
    }
    return tiles
  }
  return agreed(all, fill, () => 'distributedDense')
}

function checkedGrid(ranks: number, { blockSize = BLOCK_SIZE, gridRows }: GridOptions): Required<GridOptions> {
  if (!(Number.isInteger(blockSize) && blockSize >= 1 && blockSize <= LEAF_SIZE))
    throw invalidArgument('blockSize', `a whole number from 1 to ${LEAF_SIZE}`, blockSize)
  let rows = gridRows ?? Math.floor(Math.sqrt(ranks))
  checkCount('gridRows', rows)
  while (gridRows === undefined && ranks % rows !== 0) rows--
  if (ranks % rows !== 0) throw invalidArgument('gridRows', `a divisor of ${ranks}, the number of ranks`, gridRows)
  return { blockSize, gridRows: rows }
}

/** The whole numbers from `first` up to `end` that fall to this rank of `group`. */
export function dealt({ rank, size }: Pick<Group, 'rank' | 'size'>, first: number, end: number): number[] {
  const start = first + ((((rank - first) % size) + size) % size)
  return Array.from({ length: Math.max(0, Math.ceil((end - start) / size)) }, (_, k) => start + k * size)
}

/**
 * Each tile is compact, and those of a column lie together, so that a panel is sent from where it lies. A diagonal tile
 * is whole.
 */
export class Tiles<D extends DType = DType> implements DistributedDense<D> {
  readonly format = 'distributed-dense'
  readonly dtype: D
  readonly rows: number
  readonly cols: number
  readonly triangle: Triangle
  readonly localBytes: number
  /** The tiles along a side. */
  readonly count: number
  /** Tells it from the other matrices of its ranks. */
  readonly name: string
  readonly #columns = new Map<number, Values>()

  constructor(
    readonly grid: Grid,
    { dtype, rows, triangle }: Pick<DistributedDense<D>, 'dtype' | 'rows' | 'triangle'>,
    readonly blockSize: number,
  ) {
    this.dtype = dtype
    this.rows = rows
    this.cols = rows
    this.triangle = triangle
    this.count = Math.ceil(rows / blockSize)
    this.name = `dense matrix ${grid.all.votes}`
    const bytes = (bytesPerEntry(dtype) * rows * rows) / 2 / grid.all.size
    if (bytes > totalmem()) {
      const message = `A rank's share of the matrix would take ${sizeText(bytes)}, and its machine has ${sizeText(totalmem())}`
      throw new ChollaError('TOO_LARGE', message)
    }
    for (const col of dealt(grid.across, 0, this.count))
      this.#columns.set(col, allocate(dtype, this.entriesOf(dealt(grid.down, col, this.count), col)))
    this.localBytes = [...this.#columns.values()].reduce((sum, { byteLength }) => sum + byteLength, 0)
  }

  sizeOf(index: number): number {
    return Math.min(this.blockSize, this.rows - index * this.blockSize)
  }

  entriesOf(rows: readonly number[], col: number): number {
    return rows.reduce((sum, row) => sum + this.sizeOf(row), 0) * this.sizeOf(col)
  }

  /** Tile k of those of column `col` that lie together in `data`. It is in row `row`. */
  tileIn(data: Values, k: number, row: number, col: number): DenseMatrix {
    return view(this.dtype as DType, this.sizeOf(row), this.sizeOf(col), data, k * this.blockSize * this.sizeOf(col))
  }

  tile(row: number, col: number): DenseMatrix {
    return this.tileIn(this.#columns.get(col) as Values, Math.floor((row - col) / this.grid.down.size), row, col)
  }

  /** This rank's tiles of one of its columns, below the diagonal. */
  below(col: number): Values {
    const { rank, size } = this.grid.down
    return (this.#columns.get(col) as Values).subarray(
      col % size === rank ? widthOf(this.dtype) * this.sizeOf(col) ** 2 : 0,
    )
  }

  *own(): Generator<[row: number, col: number, tile: DenseMatrix]> {
    for (const col of this.#columns.keys())
      for (const row of dealt(this.grid.down, col, this.count)) yield [row, col, this.tile(row, col)]
  }

  copy(): Tiles<D> {
    const copy = new Tiles(this.grid, this, this.blockSize)
    for (const [col, data] of this.#columns) copy.#columns.get(col)?.set(data)
    return copy
  }
}
