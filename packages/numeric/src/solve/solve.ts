/** Takes right-hand sides to the order of elimination, solves, and takes them back. */
import type { DenseMatrix } from '@cholla/core'
import { block, flopWeight, view, widthOf, zeros } from '@cholla/core/internal'
import { allocateFor, type Execution, execute, scaledTo } from '@cholla/dense/internal'
import { GraphBuilder } from '@cholla/scheduler'
import { PROGRAM } from '../program.ts'
import type { Panels } from '../storage.ts'
import { conjugate } from './diagonal.ts'
import { MAX_GROUP } from './many.ts'
import { solveOne } from './one.ts'

/** Fewer right-hand sides than this are solved faster one by one. */
const FEWEST_FOR_GROUPS = 3

/** A multiple of the rows of every register tile. Groups are made of whole blocks of this many. */
const GROUP_BLOCK = 8

/** The unknowns that are transposed at a time, so that the rows of Xᴴ that they fill stay in the first cache. */
const TRANSPOSE_BLOCK = 32

/** B = A⁻¹ B for a compact B, where `order[k]` is the row of B that belongs to pivot k. */
export function solveInPlace(execution: Execution, storage: Panels, order: Int32Array, b: DenseMatrix): void {
  if (b.cols >= FEWEST_FOR_GROUPS) {
    solveByGroups(execution, storage, order, b)
  } else solveOneByOne(execution, storage, order, b)
  if (storage.inverse?.hermitian === false) conjugate(b)
}

function solveOneByOne(execution: Execution, storage: Panels, order: Int32Array, b: DenseMatrix): void {
  const x = zeros(b.dtype, 1, b.rows)
  for (let j = 0; j < b.cols; j++) {
    const column = block(b, 0, j, b.rows, 1)
    exchange(column, order, x, { inward: true, conjugated: false })
    solveOne(execution.kernels, storage, x.data)
    exchange(column, order, x, { inward: false, conjugated: false })
  }
}

function solveByGroups(available: Execution, storage: Panels, order: Int32Array, b: DenseMatrix): void {
  const { dtype, rows: n, cols } = b
  const stored = storage.layout.panelAt[storage.fronts.count]
  const execution = scaledTo(available, 4 * flopWeight(dtype) * stored * cols)
  const size = Math.min(MAX_GROUP, GROUP_BLOCK * Math.ceil(cols / execution.threads / GROUP_BLOCK))
  const data = allocateFor(execution, n * cols)
  const builder = new GraphBuilder()
  const groups: DenseMatrix[] = []
  for (let j = 0; j < cols; j += size) {
    groups.push(view(dtype, Math.min(size, cols - j), n, data, j * n))
    builder.add(1)
  }
  const exchangeAll = (inward: boolean): void => {
    for (const [g, x] of groups.entries())
      exchange(block(b, 0, g * size, n, x.rows), order, x, { inward, conjugated: true })
  }
  exchangeAll(true)
  execute(execution, PROGRAM, builder.finish(), { kind: 'solve', storage, groups })
  exchangeAll(false)
}

/** Copies between b(order[k], j) and x(j, k). */
function exchange(
  b: DenseMatrix,
  order: Int32Array,
  x: DenseMatrix,
  { inward, conjugated }: { inward: boolean; conjugated: boolean },
): void {
  const width = widthOf(b.dtype)
  const sign = conjugated ? -1 : 1
  const [source, target] = inward ? [b.data, x.data] : [x.data, b.data]
  for (let start = 0; start < b.rows; start += TRANSPOSE_BLOCK) {
    const end = Math.min(start + TRANSPOSE_BLOCK, b.rows)
    for (let j = 0; j < b.cols; j++) {
      for (let k = start; k < end; k++) {
        const inB = width * (b.offset + order[k] + j * b.ld)
        const inX = width * (x.offset + j + k * x.ld)
        const from = inward ? inB : inX
        const to = inward ? inX : inB
        target[to] = source[from]
        if (width === 2) target[to + 1] = sign * source[from + 1]
      }
    }
  }
}
