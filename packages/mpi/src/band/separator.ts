/**
 * The reduced system: block tridiagonal, with the block row of separator s on rank s. Cyclic reduction eliminates every
 * other one at each level, so it takes log₂ of their number in steps. A neighbour is a stride away, which doubles.
 */
import type { DenseMatrix } from '@cholla/core'
import { zeros } from '@cholla/core/internal'
import { factorLower } from '@cholla/dense/internal'
import type { Group } from '../binding/communicator.ts'
import type { Guard } from '../guard.ts'
import { addInto, logDiagonal } from '../numbers.ts'
import { type Algebra, adjointCopy, factorBlock } from './algebra.ts'

export interface Place {
  readonly group: Group
  readonly count: number
  /** Its first row in A. */
  readonly row: number
}

export class Separator {
  /** The stride at which it is eliminated, and the smaller ones, at which it takes the updates of its neighbours. */
  readonly #stride: number
  readonly #earlier: number[] = []
  /** For each neighbour at its own stride, L⁻¹ times the block that joins them. */
  readonly #links = new Map<number, DenseMatrix>()

  /** `diagonal` becomes L. */
  constructor(
    private readonly algebra: Algebra,
    private readonly place: Place,
    private readonly diagonal: DenseMatrix,
  ) {
    const number = place.group.rank + 1
    this.#stride = number & -number
    for (let stride = 1; stride < this.#stride; stride *= 2) this.#earlier.push(stride)
  }

  /** `joint` is the block that joins it to the separator before it, or zeros. */
  factor(joint: DenseMatrix, guard: Guard): void {
    const { algebra, diagonal } = this
    const { group, row } = this.place
    for (const stride of this.#earlier) {
      group.send(joint.data, group.rank - stride)
      this.#takeUpdates(stride, diagonal)
      group.receive(joint.data, group.rank - stride)
    }
    const [before, after] = [group.rank - this.#stride, group.rank + this.#stride]
    if (this.#exists(before)) this.#links.set(before, joint)
    if (this.#exists(after)) this.#links.set(after, adjointCopy(this.#received(after, joint)))
    const rowOf = (pivot: number): number => row + pivot
    guard.run(() => factorBlock(() => factorLower(algebra.execution, diagonal), rowOf))
    for (const link of this.#links.values()) algebra.solve(diagonal, link)
    for (const [rank, link] of this.#links) group.send(algebra.subtractAdjoint(link, link).data, rank)
    const onward = this.#links.get(after)
    if (onward) group.send(algebra.subtractAdjoint(onward, joint).data, after)
  }

  logDet(): number {
    return 2 * logDiagonal(this.diagonal)
  }

  /** For a compact X. */
  solve(x: DenseMatrix): void {
    const { algebra, diagonal } = this
    const { group } = this.place
    for (const stride of this.#earlier) this.#takeUpdates(stride, x)
    algebra.solve(diagonal, x)
    for (const [rank, link] of this.#links) group.send(algebra.subtractAdjoint(link, x).data, rank)
    for (const [rank, link] of this.#links) algebra.subtract(link, this.#received(rank, x), x)
    algebra.solve(diagonal, x, 'adjoint')
    for (const stride of this.#earlier.slice().reverse())
      for (const rank of this.#neighbours(stride)) group.send(x.data, rank)
  }

  #exists(rank: number): boolean {
    return rank >= 0 && rank < this.place.count
  }

  /** The later one first, since that one turns to this rank first. */
  #neighbours(stride: number): number[] {
    return [stride, -stride].map((step) => this.place.group.rank + step).filter((rank) => this.#exists(rank))
  }

  #takeUpdates(stride: number, target: DenseMatrix): void {
    for (const rank of this.#neighbours(stride)) addInto(this.#received(rank, target), target)
  }

  #received(rank: number, { dtype, rows, cols }: DenseMatrix): DenseMatrix {
    const matrix = zeros(dtype, rows, cols)
    this.place.group.receive(matrix.data, rank)
    return matrix
  }
}
