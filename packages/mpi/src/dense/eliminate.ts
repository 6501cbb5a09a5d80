/**
 * Right-looking Cholesky with a look-ahead of one: panel k + 1 is updated, factored and on its way before the rest of the
 * matrix has had the update of panel k.
 */
import type { DenseMatrix, Values } from '@cholla/core'
import { allocate, copyInto, notPositiveDefinite, widthOf } from '@cholla/core/internal'
import { LOWER_RANK, RIGHT_LOWER_ADJOINT, TIMES_ADJOINT } from '@cholla/kernels/internal'
import type { Transfer } from '../binding/communicator.ts'
import type { Guard } from '../guard.ts'
import { numbersOf } from '../numbers.ts'
import { dealt, type Tiles } from './matrix.ts'

/** A vote holds every rank up, so a failed pivot is looked for only after this many panels. */
const PANELS_PER_VOTE = 32

/** The tiles of a panel that this rank needs, by row. */
type Panel = Map<number, DenseMatrix>

export class Elimination {
  /**
   * For the panels of even and odd columns as they arrive, for the tiles that come down the grid, and for a diagonal
   * tile.
   */
  readonly #arriving: Values[]
  readonly #mirrored: Values
  readonly #diagonal: Values

  /** It allocates all that it needs, and sends nothing. */
  constructor(
    private readonly guard: Guard,
    private readonly a: Tiles,
  ) {
    const { across, down } = a.grid
    const roomFor = (ranks: number, isNeeded: boolean): Values =>
      allocate(a.dtype, isNeeded ? Math.ceil(a.count / ranks) * a.blockSize ** 2 : 0)
    this.#arriving = [0, 1].map(() => roomFor(down.size, across.size > 1))
    this.#mirrored = roomFor(across.size, down.size > 1)
    this.#diagonal = allocate(a.dtype, a.blockSize ** 2)
  }

  run(): void {
    const { count, grid } = this.a
    let next = count > 0 ? this.#factorAndSend(0) : undefined
    for (let k = 0; next; k++) {
      next.transfer.wait()
      const panel = this.#completed(k, next.panel)
      const columns = dealt(grid.across, k + 1, count)
      if (columns[0] === k + 1) this.#update(columns.shift() as number, panel)
      if ((k + 1) % PANELS_PER_VOTE === 0) this.guard.settle()
      next = k + 1 < count ? this.#factorAndSend(k + 1) : undefined
      for (const col of columns) this.#update(col, panel, next?.transfer)
    }
    this.guard.settle()
  }

  /** The ranks that hold column k factor it. Each then starts to send its part along its row of the grid. */
  #factorAndSend(k: number): { panel: Panel; transfer: Transfer } {
    const { a } = this
    const { across, down } = a.grid
    const rows = dealt(down, k + 1, a.count)
    const isHere = k % across.size === across.rank
    if (isHere) this.#factor(k, rows)
    const data = isHere ? a.below(k) : this.#arriving[k % 2].subarray(0, widthOf(a.dtype) * a.entriesOf(rows, k))
    const panel = new Map(rows.map((row, place) => [row, a.tileIn(data, place, row, k)]))
    return { panel, transfer: across.startBroadcast(data, k % across.size) }
  }

  #factor(k: number, rows: readonly number[]): void {
    const { a } = this
    const { kernels } = this.guard.execution
    const { down } = a.grid
    const isOwner = k % down.size === down.rank
    const diagonal = isOwner ? a.tile(k, k) : a.tileIn(this.#diagonal, 0, k, k)
    this.guard.run(() => {
      const failed = isOwner ? kernels.potrf(diagonal, 'lower') : -1
      if (failed >= 0) throw notPositiveDefinite(k * a.blockSize + failed)
    })
    down.broadcast(numbersOf(diagonal), k % down.size)
    for (const row of rows) kernels.trsm(diagonal, a.tile(row, k), RIGHT_LOWER_ADJOINT)
  }

  /** Adds the tiles whose rows are this rank's columns. Each comes down the grid from the rank that has that row. */
  #completed(k: number, panel: Panel): Panel {
    const { a } = this
    const { across, down } = a.grid
    const wanted = down.size > 1 ? dealt(across, k + 1, a.count) : []
    for (let root = 0, free = this.#mirrored; root < down.size; root++) {
      const rows = wanted.filter((row) => row % down.size === root)
      if (rows.length === 0) continue
      const data = free.subarray(0, widthOf(a.dtype) * a.entriesOf(rows, k))
      free = free.subarray(data.length)
      for (const [place, row] of rows.entries()) {
        const tile = a.tileIn(data, place, row, k)
        if (root === down.rank) copyInto(panel.get(row) as DenseMatrix, tile)
        panel.set(row, tile)
      }
      down.broadcast(data, root)
    }
    return panel
  }

  /** A(I, J) −= L(I, k) L(J, k)ᴴ. MPI moves a message only while it is called. */
  #update(col: number, panel: Panel, transfer?: Transfer): void {
    const { a } = this
    const { kernels } = this.guard.execution
    const right = panel.get(col) as DenseMatrix
    for (const row of dealt(a.grid.down, col, a.count)) {
      if (row === col) kernels.herk(-1, right, 1, a.tile(row, col), LOWER_RANK)
      else kernels.gemm(-1, panel.get(row) as DenseMatrix, right, 1, a.tile(row, col), TIMES_ADJOINT)
      transfer?.test()
    }
  }
}
