/** Solves with the members of a batch: where they lie if they are tiny, or else by chunks inside the scratch. */
import type { DenseMatrix } from '@cholla/core'
import { copyInto, widthOf } from '@cholla/core/internal'
import type { KernelSet } from '@cholla/kernels'
import { SCRATCH_ENTRIES } from '@cholla/kernels/internal'
import { type TinyLoops, tinyLoopsFor } from '../cholesky/tiny.ts'
import { type BatchFailure, chunkLength, membersOf, roomFor, spoil } from './members.ts'

/** Overwrites each member of the compact `x`, of `sides` columns, with Aₖ⁻¹ Xₖ. */
export function solveMembers(kernels: KernelSet, factors: DenseMatrix, x: DenseMatrix, sides: number): void {
  const loops = tinyLoopsFor(factors)
  if (loops) solveByLoops(loops, factors, x, sides)
  else solveByChunks(kernels, factors, x, sides)
}

function solveByLoops({ solve }: TinyLoops, factors: DenseMatrix, x: DenseMatrix, sides: number): void {
  const { dtype, rows: n, data } = factors
  const height = widthOf(dtype) * n
  for (let at = 0, top = 0; at < data.length; at += n * height) {
    for (let side = 0; side < sides; side++, top += height) solve(n, data, at, x.data, top)
  }
}

function solveByChunks(kernels: KernelSet, factors: DenseMatrix, x: DenseMatrix, sides: number): void {
  const n = factors.rows
  const count = factors.cols / n
  const step = chunkLength(n * (n + sides))
  for (let first = 0; first < count; first += step) {
    const length = Math.min(step, count - first)
    const stored = membersOf(factors, n, first, length)
    const chunk = roomFor(stored, kernels.scratch)
    copyInto(stored, chunk)
    const home = membersOf(x, sides, first, length)
    const fits = n * (chunk.cols + home.cols) <= SCRATCH_ENTRIES
    const columns = fits ? roomFor(home, kernels.scratch, n * chunk.cols) : home
    if (fits) copyInto(home, columns)
    for (let k = 0; k < length; k++) {
      const l = membersOf(chunk, n, k)
      for (let side = 0; side < sides; side++) {
        const column = membersOf(columns, 1, k * sides + side)
        kernels.forwardSolve(l, column)
        kernels.backwardSolve(l, column)
      }
    }
    if (fits) copyInto(columns, home)
  }
}

/** Spoils and lists the members of `x` that have no factor or are not finite. `unfactored` is in ascending order. */
export function spoilFailures(x: DenseMatrix, count: number, unfactored: readonly BatchFailure[]): BatchFailure[] {
  const { data } = x
  const sides = x.cols / count
  const numbers = widthOf(x.dtype) * x.rows * sides
  const failures: BatchFailure[] = []
  for (let matrix = 0, next = 0; matrix < count; matrix++) {
    let poison = 0
    for (let at = matrix * numbers; at < (matrix + 1) * numbers; at++) poison += data[at] - data[at]
    const hasNoFactor = next < unfactored.length && unfactored[next].matrix === matrix
    if (!hasNoFactor && poison === 0) continue
    failures.push(hasNoFactor ? unfactored[next++] : { matrix, code: 'NON_FINITE' })
    spoil(membersOf(x, sides, matrix))
  }
  return failures
}
