/**
 * A posteriori threshold pivoting, which lets threads share a panel. A block column takes its pivots from its diagonal
 * block alone. Threads then compute its rows of L aside, and find the first column where an entry is too large. The
 * columns before that are accepted; the others were never overwritten, and go to the back for another chance.
 */
import type { DenseMatrix } from '@cholla/core'
import { block, copyInto, view } from '@cholla/core/internal'
import { recordFailure } from '@cholla/dense/internal'
import { type KernelSet, LEAF_SIZE, type PivotRule } from '@cholla/kernels'
import { viewLike } from '@cholla/kernels/internal'
import { exchange, SWAPS } from './eliminate.ts'
import type { Front } from './front.ts'
import { subtractEliminated } from './update.ts'

/**
 * The state of a panel: the columns eliminated, the end of those untried, and of the block on trial its width, the
 * pivots that its diagonal block offered, and those of them that have passed so far.
 */
const [DONE, UNTRIED, WIDTH, OFFERED, PASSED] = [0, 1, 2, 3, 4]
export const STATE_FIELDS = 5

/** Share `index` of `count` equal shares of some work. */
interface Slice {
  readonly index: number
  readonly count: number
}

/** Its part of the range from `first` to `end` − 1, cut at multiples of 8. */
function rangeOf({ index, count }: Slice, first: number, end: number): [number, number] {
  const size = 8 * Math.ceil((end - first) / count / 8)
  return [Math.min(end, first + index * size), Math.min(end, first + (index + 1) * size)]
}

export class SharedPanel {
  /** L of the block column on trial, in the rows of the front. It is stored after D. */
  private readonly trial: DenseMatrix

  constructor(
    private readonly kernels: KernelSet,
    private readonly rule: PivotRule,
    private readonly front: Front,
    private readonly state: Int32Array,
    width: number,
  ) {
    const { panel, pivots } = front
    this.trial = view(panel.dtype, panel.rows, width, pivots.data, pivots.offset + 3 * pivots.cols)
  }

  /** Sends the delayed columns to the back: they have failed once, and one failure loses the rest of a block. */
  begin(delayed: number): void {
    const { cols } = this.front.panel
    for (let j = 0; j < Math.min(delayed, cols - delayed); j++)
      exchange(this.front, j, cols - 1 - j, this.rule.hermitian)
    this.state.fill(0)
    this.state[UNTRIED] = cols
  }

  /** Accepts what has passed of the last block column, and gives the number of columns eliminated. */
  settle(): number {
    const { state } = this
    const end = state[DONE] + state[WIDTH]
    state[DONE] += state[PASSED]
    for (let j = end - 1; j >= state[DONE]; j--) exchange(this.front, j, --state[UNTRIED], this.rule.hermitian)
    state.fill(0, WIDTH)
    return state[DONE]
  }

  /** Factors a copy of the next diagonal block. */
  choosePivots(): void {
    const { kernels, front, state, trial } = this
    const done = this.settle()
    const width = Math.min(trial.cols, state[UNTRIED] - done)
    const diagonal = block(trial, done, 0, width, width)
    copyInto(block(front.panel, done, done, width, width), diagonal, 'lower')
    const offered = kernels.pivotPanel(diagonal, block(front.pivots, 0, done, 3, width), SWAPS, {
      ...this.rule,
      dropsZeros: false,
    })
    for (let j = 0; j < offered; j++) exchange(front, done + j, done + SWAPS[j], this.rule.hermitian)
    state[WIDTH] = width
    state.fill(offered, OFFERED)
  }

  /** L21 = A21 L11⁻ᴴ D⁻¹ for a slice of the rows, and the test of its entries. */
  testRows(slice: Slice): void {
    const { kernels, front, state, trial, rule } = this
    const [done, offered] = [state[DONE], state[OFFERED]]
    const [first, end] = rangeOf(slice, done + state[WIDTH], trial.rows)
    const l11 = block(trial, done, 0, offered, offered)
    const d = block(front.pivots, 0, done, 3, offered)
    const form = {
      hermitian: rule.hermitian,
      inverse: true,
      limit: rule.perturbation > 0 ? Infinity : 1 / rule.threshold,
    }
    for (let i = first; i < end; i += LEAF_SIZE) {
      const home = block(trial, i, 0, Math.min(LEAF_SIZE, end - i), offered)
      const work = viewLike(home, kernels.scratch, 0)
      copyInto(block(front.panel, i, done, home.rows, offered), work)
      kernels.trsm(l11, work, {
        side: 'right',
        triangle: 'lower',
        operation: rule.hermitian ? 'adjoint' : 'transpose',
        unit: true,
      })
      recordFailure(state.subarray(PASSED), kernels.scaleByPivots(work, d, work, form))
      copyInto(work, home)
    }
  }

  /** Stores a slice of the accepted columns of L, and subtracts them all from a slice of the candidates. */
  update(slice: Slice): void {
    const { kernels, state, trial } = this
    const { panel, pivots } = this.front
    const [done, passed] = [state[DONE], state[PASSED]]
    if (passed === 0) return
    const [left, right] = rangeOf(slice, 0, passed)
    const shape = [panel.rows - done - left, right - left] as const
    copyInto(block(trial, done + left, left, ...shape), block(panel, done + left, done + left, ...shape), 'lower')
    const [first, end] = rangeOf(slice, done + passed, panel.cols)
    const eliminated = {
      l: block(trial, 0, 0, panel.rows, passed),
      d: block(pivots, 0, done, 3, passed),
      hermitian: this.rule.hermitian,
    }
    subtractEliminated(
      kernels,
      eliminated,
      1,
      block(panel, first, first, panel.rows - first, end - first),
      first,
      first,
    )
  }
}
