/** Band Cholesky by divide and conquer. The last rows of every rank but the last separate its interior from the next. */
import type { DenseMatrix, DType, Operand, ResultFor } from '@cholla/core'
import { block, copyInto, copyOf, resultFor, zeros } from '@cholla/core/internal'
import { checkInRange } from '@cholla/dense/internal'
import { agreed } from '../agree.ts'
import { type DistributedFactor, type DistributedOptions, enter, finiteCopy, wholeOperand } from '../factor.ts'
import { Guard } from '../guard.ts'
import { addInto, addUp } from '../numbers.ts'
import { Algebra, headOf, tailOf } from './algebra.ts'
import { Interior, type Sides } from './interior.ts'
import { type BandRows, blockOfBand } from './matrix.ts'
import { Separator } from './separator.ts'

/** The Cholesky factor of a distributed band matrix. */
export interface DistributedBandFactor<D extends DType = DType> extends DistributedFactor<D> {
  /** As `solve`, but each rank passes and gets only its `localRows`. */
  solveLocal<B extends Operand>(b: B): ResultFor<B, D>
}

export class BandFactor<D extends DType> implements DistributedBandFactor<D> {
  readonly localBytes: number
  /** Not the entries, which may be freed. */
  readonly #a: Pick<BandRows<D>, 'group' | 'dtype' | 'rows' | 'bandwidth' | 'localRows'>
  readonly #guard: Guard
  readonly #name: string
  readonly #interior: Interior | undefined
  readonly #separator: Separator | undefined

  constructor(a: BandRows<D>, options: DistributedOptions) {
    const { group, dtype, rows, bandwidth, localRows, parts } = a
    const guard = agreed(
      group,
      () => new Guard(group, dtype, options),
      () => `distributedCholesky of ${a.name}`,
    )
    const algebra = new Algebra(guard.execution)
    this.#a = { group, dtype, rows, bandwidth, localRows }
    this.#guard = guard
    this.#name = `the factor of ${a.name}`
    this.#interior = agreed(
      group,
      () => (group.rank < parts ? new Interior(algebra, a) : undefined),
      () => 'a factorization',
    )
    this.localBytes = this.#interior?.l.data.byteLength ?? 0

    const row = localRows.end - bandwidth
    const diagonal = group.rank < parts - 1 ? blockOfBand(a.local, row, row) : undefined
    const updates = this.#interior?.updates ?? {}
    this.#addUpdates(updates, diagonal)
    this.#separator = diagonal && new Separator(algebra, { group, count: parts - 1, row }, diagonal)
    this.#separator?.factor(updates.joint ?? zeros(dtype, bandwidth, bandwidth), guard)
    guard.settle()
  }

  solve<B extends Operand>(b: B): ResultFor<B, D> {
    const { group, localRows } = this.#a
    const x = wholeOperand(group, `solve with ${this.#name}`, b, this.#a)
    const own = block(x, localRows.start, 0, localRows.end - localRows.start, x.cols)
    const part = this.#solved(copyOf(own))
    x.data.fill(0)
    copyInto(part, own)
    group.allReduce(x.data, 'sum')
    return resultFor(b, x)
  }

  solveLocal<B extends Operand>(b: B): ResultFor<B, D> {
    const { group, dtype, localRows } = this.#a
    const x = agreed(
      group,
      () => finiteCopy(b, dtype, localRows.end - localRows.start),
      ({ cols }) => `solveLocal with ${this.#name} and ${cols} columns`,
    )
    return resultFor(b, this.#solved(x))
  }

  logDet(): number {
    const { group } = this.#a
    enter(group, `logDet with ${this.#name}`)
    const sum = Float64Array.of((this.#interior?.logDet() ?? 0) + (this.#separator?.logDet() ?? 0))
    addUp(group, sum)
    return sum[0]
  }

  #solved(x: DenseMatrix<D>): DenseMatrix<D> {
    const { bandwidth } = this.#a
    const after = this.#separator && copyOf(tailOf(x, bandwidth))
    const inner = copyOf(headOf(x, x.rows - (after?.rows ?? 0)))
    const updates = this.#interior?.forward(inner) ?? {}
    this.#addUpdates(updates, after)
    if (after) this.#separator?.solve(after)
    // The array that went to the rank before now takes its unknowns.
    this.#pass(after, updates.before, 1)
    this.#interior?.backward(inner, { before: updates.before, after })
    copyInto(inner, headOf(x, inner.rows))
    if (after) copyInto(after, tailOf(x, bandwidth))
    this.#guard.run(() => checkInRange('solution', x))
    this.#guard.settle()
    return x
  }

  /** Adds to this rank's separator what the interiors on both its sides give. */
  #addUpdates({ before, after }: Sides, target: DenseMatrix | undefined): void {
    const next = target && zeros(target.dtype, target.rows, target.cols)
    this.#pass(before, next, -1)
    for (const update of [after, next]) if (update && target) addInto(update, target)
  }

  /**
   * Sends to the neighbour on one side, and receives from the other. Even ranks send first, so that none waits for a
   * chain.
   */
  #pass(sent: DenseMatrix | undefined, received: DenseMatrix | undefined, side: 1 | -1): void {
    const { group } = this.#a
    if (sent && group.rank % 2 === 0) group.send(sent.data, group.rank + side)
    if (received) group.receive(received.data, group.rank - side)
    if (sent && group.rank % 2 === 1) group.send(sent.data, group.rank + side)
  }
}
