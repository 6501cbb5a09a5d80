/** Measurements that need a fresh process. Each runs in a child, which prints its result as JSON. */
import { readFileSync } from 'node:fs'
import type { DenseMatrix, StoredMatrix } from '@cholla/core'
import { cholesky, dense } from 'cholla'
import { asyncAborts, asyncStalls } from '../async/in-node.ts'
import { type Timing, timed, timingOf, waitUntilIdle } from '../harness/timing.ts'
import { definiteMatrix } from '../problems/dense.ts'
import { loadMatrix } from '../problems/matrices.ts'
import { checkSolution, systemFor } from '../problems/system.ts'
import { budgetedSolve } from './budgeted-solve.ts'
import { hugeSolve } from './huge-solve.ts'
import { peakResidentBytes } from './memory.ts'
import { readFileOnce } from './read-file.ts'

/** Enough for the engine to optimise within one batch, and for the clock's own cost not to matter. */
const CALLS_PER_BATCH = 20_000

/** Large enough to load and compile the kernels, while its own arrays take under 1 MB. */
const START_UP_ORDER = 200

/** The time of a 3 × 3 `cholesky` and `solve`, in microseconds. */
function smallCall({ repeats }: { repeats: number }): { microseconds: Timing } {
  const system = systemFor(
    dense([
      [4, 1, 2],
      [1, 5, 3],
      [2, 3, 6],
    ]),
  )
  const { a, b } = system
  const batch = (): number => {
    const { result, milliseconds } = timed(() => {
      let x = b
      for (let call = 0; call < CALLS_PER_BATCH; call++) x = cholesky(a).solve(b)
      return x
    })
    checkSolution(system, result)
    return (1000 * milliseconds) / CALLS_PER_BATCH
  }
  batch()
  return { microseconds: timingOf(Array.from({ length: repeats }, batch)) }
}

interface FactorLoop {
  /** The order of a dense matrix, or a sparse one's address. */
  readonly problem: number | string
  readonly factorizations: number
}

/**
 * Factors in a loop that never yields, and drops each factor. Only the last one is checked, because the garbage of a
 * check would prompt the collections that the library has to bring about by itself.
 */
async function factorLoop({
  problem,
  factorizations,
}: FactorLoop): Promise<Record<'factorBytes' | 'peakBytes', number>> {
  const a = typeof problem === 'number' ? definiteMatrix('float64', problem) : await loadMatrix(problem)
  for (let count = 1; count < factorizations; count++) cholesky(a)
  const last = cholesky(a)
  const system = systemFor(a)
  checkSolution(system, last.solve(system.b))
  return { factorBytes: last.stats.bytes, peakBytes: peakResidentBytes() }
}

interface StoredSystem {
  /** The matrix but for its entries, which `matrixFile` holds, so that no other form of it is ever in memory. */
  readonly shape: Omit<DenseMatrix<'float64'> | StoredMatrix<'float64'>, 'data'>
  readonly matrixFile: string
  readonly vectorFile: string
}

/** How far reading a matrix, factoring it on one thread and solving raise the peak of a library that has started up. */
async function storedSolve({
  shape,
  matrixFile,
  vectorFile,
}: StoredSystem): Promise<{ x: number[]; netBytes: number; factorBytes: number }> {
  cholesky(definiteMatrix('float64', START_UP_ORDER)).solve(new Float64Array(START_UP_ORDER))
  await waitUntilIdle()
  const idleBytes = peakResidentBytes()
  const data = readNumbers(matrixFile)
  const a = { ...shape, data } as DenseMatrix<'float64'> | StoredMatrix<'float64'>
  const factor = cholesky(a, { threads: 1 })
  const x = [...factor.solve(readNumbers(vectorFile))]
  return { x, netBytes: peakResidentBytes() - idleBytes, factorBytes: factor.stats.bytes }
}

function readNumbers(file: string): Float64Array {
  const { buffer, byteOffset, length } = readFileSync(file)
  return new Float64Array(buffer, byteOffset, length / Float64Array.BYTES_PER_ELEMENT)
}

export const PROBES: {
  smallCall: typeof smallCall
  factorLoop: typeof factorLoop
  storedSolve: typeof storedSolve
  hugeSolve: typeof hugeSolve
  budgetedSolve: typeof budgetedSolve
  asyncStalls: typeof asyncStalls
  asyncAborts: typeof asyncAborts
  readFileOnce: typeof readFileOnce
} = {
  smallCall,
  factorLoop,
  storedSolve,
  hugeSolve,
  budgetedSolve,
  asyncStalls,
  asyncAborts,
  readFileOnce,
}
