/**
 * The rows that one rank eliminates alone. It ends at a separator of one bandwidth, which it fills only in its last block.
 * If it also starts at one, that fills all its rows, with a spike G = L⁻¹ C that takes three times the work of L. So the
 * last rank works from the end of the matrix backwards, and only the ranks in the middle have a spike. It is not kept: two
 * more sweeps in each solve stand in for it.
 */
import type { BandMatrix, DenseMatrix } from '@cholla/core'
import { copyInto, copyOf, unitRoundoff, view, widthOf, zeros } from '@cholla/core/internal'
import { addGram, largestNumber } from '@cholla/dense/internal'
import { factorWorkspace, solveWithLower } from '@cholla/storage/internal'
import { addInto, logDiagonal } from '../numbers.ts'
import { type Algebra, adjointCopy, factorBlock, headOf, reverseRows, tailOf } from './algebra.ts'
import { type BandRows, blockOfBand } from './matrix.ts'

/** The spike is formed at least this many rows at a time. */
const SPIKE_ROWS = 512

/** Something for the separator before this rank's interior, and for the one after it. */
export interface Sides {
  readonly before?: DenseMatrix
  readonly after?: DenseMatrix
}

export class Interior {
  readonly l: BandMatrix
  /**
   * What the elimination adds to the diagonal blocks of the separators, and to the block that joins the later to the
   * earlier.
   */
  readonly updates: Sides & { joint?: DenseMatrix }
  readonly #isReversed: boolean
  /** The block that joins its first rows to a separator, and L⁻¹ times that of its last rows, in its own order. */
  readonly #start: DenseMatrix | undefined
  readonly #end: DenseMatrix | undefined

  constructor(
    private readonly algebra: Algebra,
    a: BandRows,
  ) {
    const { bandwidth, local, group, localRows } = a
    const [hasBefore, hasAfter] = [group.rank > 0, group.rank < a.parts - 1]
    const [first, end] = [localRows.start, localRows.end - (hasAfter ? bandwidth : 0)]
    const before = hasBefore ? blockOfBand(local, first, first - bandwidth) : undefined
    this.#isReversed = hasBefore && !hasAfter
    this.l = a.diagonalBlock(first, end, this.#isReversed)
    factorBlock(
      () => factorWorkspace(algebra.execution, this.l),
      (k) => (this.#isReversed ? end - 1 - k : first + k),
    )

    const last = hasAfter ? adjointCopy(blockOfBand(local, end, end - bandwidth)) : before && reverseRows(before)
    const corner = this.l.rows - bandwidth
    this.#end = last && algebra.solve(blockOfBand(this.#band, corner, corner), last)
    this.#start = hasAfter ? before : undefined
    const atEnd = this.#end && algebra.subtractAdjoint(this.#end, this.#end)
    this.updates = this.#isReversed ? { before: atEnd } : { after: atEnd, ...this.#spike() }
  }

  logDet(): number {
    return 2 * logDiagonal(this.#band)
  }

  /** X = L⁻¹ X. Gives what that adds to the right-hand sides of the separators. */
  forward(x: DenseMatrix): Sides {
    const { algebra, l } = this
    if (this.#isReversed) reverseRows(x)
    solveWithLower(algebra.execution, l, false, x)
    const atEnd = this.#end && algebra.subtractAdjoint(this.#end, tailOf(x, l.bandwidth))
    if (!this.#start) return this.#isReversed ? { before: atEnd } : { after: atEnd }
    const solved = copyOf(x)
    solveWithLower(algebra.execution, l, true, solved)
    return { before: algebra.subtractAdjoint(this.#start, headOf(solved, l.bandwidth)), after: atEnd }
  }

  /** Finishes X, given the unknowns of the separators. */
  backward(x: DenseMatrix, { before, after }: Sides): void {
    const { algebra, l } = this
    if (this.#start && before) {
      const spike = zeros(x.dtype, x.rows, x.cols)
      algebra.subtract(this.#start, before, headOf(spike, l.bandwidth))
      solveWithLower(algebra.execution, l, false, spike)
      addInto(spike, x)
    }
    if (this.#end) algebra.subtract(this.#end, (after ?? before) as DenseMatrix, tailOf(x, l.bandwidth))
    solveWithLower(algebra.execution, l, true, x)
    if (this.#isReversed) reverseRows(x)
  }

  get #band(): DenseMatrix {
    const { dtype, rows, data, bandwidth } = this.l
    return view(dtype, rows, rows, data, 0, bandwidth)
  }

  /**
   * The lower triangle of −Gᴴ G, and −Eᴴ G. A spike that has died away is dropped, before it reaches the subnormal
   * numbers, which are slow.
   */
  #spike(): Pick<Interior['updates'], 'before' | 'joint'> {
    const { algebra, l } = this
    if (!this.#start || !this.#end) return {}
    const { dtype, rows: n, bandwidth, ld } = l
    const width = widthOf(dtype)
    const [before, joint] = [0, 1].map(() => zeros(dtype, bandwidth, bandwidth))
    const pieces = Math.max(1, Math.floor(n / Math.max(bandwidth, SPIKE_ROWS)))
    let [top, largest] = [this.#start, [] as number[]]
    for (let k = 0; k < pieces; k++) {
      const [first, end] = [k, k + 1].map((edge) => Math.floor((edge * n) / pieces))
      const g = zeros(dtype, end - first, bandwidth)
      copyInto(top, headOf(g, bandwidth))
      solveWithLower(
        algebra.execution,
        { ...l, rows: g.rows, cols: g.rows, data: l.data.subarray(width * first * ld, width * end * ld) },
        false,
        g,
      )
      addGram(algebra.execution, -1, g, before, { triangle: 'lower', transposed: true })
      if (end === n) return { before, joint: algebra.subtractAdjoint(this.#end, tailOf(g, bandwidth), joint) }
      if (k === 0) largest = columnSizes(g)
      if (columnSizes(tailOf(g, bandwidth)).every((size, j) => size <= unitRoundoff(dtype) ** 2 * largest[j])) break
      top = zeros(dtype, bandwidth, bandwidth)
      algebra.subtract(blockOfBand(this.#band, end, end - bandwidth), tailOf(g, bandwidth), top)
    }
    return { before, joint }
  }
}

function columnSizes({ dtype, rows, cols, data, offset, ld }: DenseMatrix): number[] {
  const width = widthOf(dtype)
  return Array.from({ length: cols }, (_, j) =>
    largestNumber(data, width * (offset + j * ld), width * (offset + rows + j * ld)),
  )
}
