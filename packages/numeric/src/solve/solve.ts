/** Takes right-hand sides to the order of elimination, solves, and takes them back. */
import type { DenseMatrix } from '@cholla/core'
import { block, copyInto, flopWeight, view, widthOf } from '@cholla/core/internal'
import { type Execution, execute, scaledTo } from '@cholla/dense/internal'
import { GraphBuilder } from '@cholla/scheduler'
import { inversePermutation } from '@cholla/sparse/internal'
import type { FrontRows } from '@cholla/symbolic/internal'
import { borrowWorkSpace } from '../storage/borrow.ts'
import type { Panels } from '../storage/panels.ts'
import { PROGRAM } from '../tasks/program.ts'
import { planSweeps, type Sweeps } from './branches.ts'
import { MAX_GROUP } from './many.ts'
import type { Part } from './one.ts'
import { conjugate } from './rows.ts'
import { transposeIn, transposeOut } from './transpose.ts'

/** Fewer right-hand sides than this are solved faster one by one. */
const FEWEST_FOR_GROUPS = 3

/** A multiple of the rows of every register tile. Groups are made of whole blocks of this many. */
const GROUP_BLOCK = 8

/** Waking a helper takes about as long as a sweep over a tenth of this many entries. */
const ENTRIES_FOR_THREADS = 5e5

/** Made at the first solve, and kept as long as the fronts. */
const sweepsOf = new WeakMap<FrontRows, Sweeps>()

/** B = A⁻¹ B for a compact B, where `order[k]` is the row of B that belongs to pivot k. */
export function solveInPlace(
  execution: Execution,
  storage: Panels,
  order: Int32Array,
  b: DenseMatrix,
  part: Part = 'whole',
): void {
  if (b.cols >= FEWEST_FOR_GROUPS) solveByGroups(execution, { part, storage }, order, b)
  else solveOneByOne(execution, { part, storage }, order, b)
  if (part === 'whole' && storage.inverse?.hermitian === false) conjugate(b)
}

interface Request {
  readonly part: Part
  readonly storage: Panels
}

function solveOneByOne(available: Execution, request: Request, order: Int32Array, b: DenseMatrix): void {
  const { dtype, rows: n } = b
  const { fronts, layout } = request.storage
  const execution = layout.panelAt[fronts.count] < ENTRIES_FOR_THREADS ? { ...available, threads: 1 } : available
  if (!sweepsOf.has(fronts)) sweepsOf.set(fronts, planSweeps(fronts))
  const { branches, graph } = sweepsOf.get(fronts) as Sweeps
  borrowWorkSpace(execution, n + branches.firstSlot[branches.firstSlot.length - 1], (work) => {
    const column = view(dtype, n, 1, work)
    const job = { kind: 'sweeps', ...request, branches, order, b: work, x: work.subarray(widthOf(dtype) * n) } as const
    for (let j = 0; j < b.cols; j++) {
      copyInto(block(b, 0, j, n, 1), column)
      execute(execution, PROGRAM, graph, job)
      copyInto(column, block(b, 0, j, n, 1))
    }
  })
}

function solveByGroups(available: Execution, request: Request, order: Int32Array, b: DenseMatrix): void {
  const { dtype, rows: n, cols } = b
  const { fronts, layout } = request.storage
  const execution = scaledTo(available, 4 * flopWeight(dtype) * layout.panelAt[fronts.count] * cols)
  const size = groupSize(execution, cols)
  const placeOf = inversePermutation(order)
  borrowWorkSpace(execution, n * cols, (data) => {
    const builder = new GraphBuilder()
    const groups: DenseMatrix[] = []
    for (let j = 0; j < cols; j += size) {
      groups.push(view(dtype, Math.min(size, cols - j), n, data, j * n))
      builder.add(1)
    }
    for (const [g, x] of groups.entries()) transposeIn(block(b, 0, g * size, n, x.rows), placeOf, x)
    execute(execution, PROGRAM, builder.finish(), { kind: 'solve', ...request, groups })
    for (const [g, x] of groups.entries()) transposeOut(block(b, 0, g * size, n, x.rows), order, x)
  })
}

/**
 * The built-in kernels give a right-hand side the same bits in a group of any size, so each thread gets a group. Other
 * kernels may choose their method by size, so their groups must not depend on the threads.
 */
function groupSize({ source, threads }: Execution, cols: number): number {
  const groups = typeof source === 'string' ? threads : 2
  return Math.min(MAX_GROUP, GROUP_BLOCK * Math.ceil(cols / groups / GROUP_BLOCK))
}
