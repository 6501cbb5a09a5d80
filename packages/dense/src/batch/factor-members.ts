/** Factors the members of a batch: where they lie if they are tiny, or else by chunks inside the scratch. */
import type { DenseMatrix, Triangle } from '@cholla/core'
import { copyInto, widthOf } from '@cholla/core/internal'
import type { KernelSet } from '@cholla/kernels'
import { tinyLoopsFor } from '../cholesky/tiny.ts'
import { type BatchFailure, chunkLength, membersOf, roomFor, spoil } from './members.ts'
import { readMember } from './read.ts'

/** Writes the factor of each member of `a` over the compact zeros of `factors`, or NaN where there is none. */
export function factorMembers(
  kernels: KernelSet,
  a: DenseMatrix,
  triangle: Triangle | undefined,
  factors: DenseMatrix,
): BatchFailure[] {
  const n = a.rows
  const count = a.cols / n
  const width = widthOf(a.dtype)
  const source = { a, triangle, width }
  const loops = tinyLoopsFor(a)
  const failures: BatchFailure[] = []

  function factorChunk(chunk: DenseMatrix, first: number): void {
    for (let k = 0; k * n < chunk.cols; k++) {
      const matrix = first + k
      const at = chunk.offset + k * n * n
      const code = readMember(source, matrix, chunk.data, at)
      if (code === undefined) {
        const index = loops ? loops.factor(n, chunk.data, width * at) : kernels.potrf(membersOf(chunk, n, k), 'lower')
        if (index < 0) continue
        failures.push({ matrix, code: 'NOT_POSITIVE_DEFINITE', index })
      } else failures.push({ matrix, code })
      spoil(membersOf(chunk, n, k))
    }
  }

  for (let first = 0, step = chunkLength(n * n); first < count; first += step) {
    const home = membersOf(factors, n, first, Math.min(step, count - first))
    if (loops) factorChunk(home, first)
    else {
      const chunk = roomFor(home, kernels.scratch)
      chunk.data.fill(0, 0, width * n * chunk.cols)
      factorChunk(chunk, first)
      copyInto(chunk, home)
    }
  }
  return failures
}
