/** LU on the fronts of K + Kᵀ, with pivots that fail the threshold delayed to the parent. */
import type { Values } from '@cholla/core'
import { bytesPerEntry, checkFactorFits, flopWeight, widthOf } from '@cholla/core/internal'
import { allocateFor, type Execution, execute, scaledTo } from '@cholla/dense/internal'
import { sharedArray } from '@cholla/scheduler/internal'
import { allocateIndices } from '@cholla/sparse/internal'
import type { Fronts, Structure } from '@cholla/symbolic/internal'
import { PROGRAM } from '../../program.ts'
import { thresholdOf } from '../options.ts'
import type { Problem } from '../problem.ts'
import { bytesFor } from '../triangles/triangles.ts'
import { frontOf, hasRunOut, LISTS_PER_FRONT, SPARE_COUNTERS, type Store } from './front.ts'
import type { FrontAnalysis } from './pattern.ts'
import { luPlanOf, luScheduleOf } from './tasks.ts'

/** The spare room starts as large as the planned part. That is free, since pages that stay untouched take no memory. */
const LEAST_SPARE = 1024

/** Running out repeats the factorization, so the room grows fast. */
const GROWTH = 4

/** A candidate takes a column and a row of a front, so few places in the lists are needed for each spare entry. */
const ENTRIES_PER_CANDIDATE = 8

/** The fronts are needed only until L and U are copied out. A refactorization reuses them, unless they were collected. */
const stores = new WeakMap<Fronts, WeakRef<Store>>()

/** The operations of a factorization without delays, with its overheads. It is twice that of Cholesky. */
export function costOf({ fronts }: Structure): number {
  return 2 * luPlanOf(fronts).units.cost.reduce((sum, cost) => sum + cost, 0)
}

/** Gives the number of threads that took part. */
export function factorByFronts(problem: Problem, { structure, slots }: FrontAnalysis): number {
  const { scaled, recorder, report } = problem
  const { fronts, assembly } = structure
  const { dtype } = problem.execution.kernels
  const execution = scaledTo(problem.execution, flopWeight(dtype) * costOf(structure))
  const planned = luPlanOf(fronts).entries
  const withRoom = (needed: number): Store => {
    const bytes = bytesPerEntry(dtype) * (planned + needed) + bytesFor(dtype, structure.n, 2 * structure.nnzL)
    const unused = Math.floor(checkFactorFits(bytes, recorder.settings) / bytesPerEntry(dtype))
    return newStore(execution, structure, Math.min(needed + unused, Math.max(GROWTH * needed, planned, LEAST_SPARE)))
  }
  let store = stores.get(fronts)?.deref() ?? withRoom(0)
  const { graph, table } = luScheduleOf(fronts)
  const originals = {
    assembly,
    values: spread(scaled.values, slots, allocateFor(execution, 2 * assembly.source.length), widthOf(dtype)),
  }
  const threshold = thresholdOf(recorder.settings, 'multifrontal')
  for (;;) {
    store.spare.fill(0)
    const threads = execute(
      execution,
      PROGRAM,
      graph,
      { kind: 'lu', store, originals, threshold, table },
      report && ((done) => hasRunOut(store) || report(done)),
    )
    if (!hasRunOut(store)) {
      stores.set(fronts, new WeakRef(store))
      recordFronts(problem, structure, store)
      return threads
    }
    store = withRoom(store.data.length / widthOf(dtype) - store.spareStart + LEAST_SPARE)
  }
}

function spread(values: Values, slots: Int32Array, target: Values, width: number): Values {
  for (let part = 0; part < width; part++) {
    for (let p = 0; p < slots.length; p++) target[width * slots[p] + part] = values[width * p + part]
  }
  return target
}

function newStore(execution: Execution, { n, fronts }: Structure, spare: number): Store {
  const { layout, entries } = luPlanOf(fronts)
  const perFront = (): Int32Array => sharedArray(Int32Array, fronts.count)
  return {
    dtype: execution.kernels.dtype,
    fronts,
    layout,
    data: allocateFor(execution, entries + spare),
    candidates: perFront(),
    eliminated: perFront(),
    entriesAt: sharedArray(Float64Array, fronts.count),
    listsAt: perFront(),
    lists: sharedArray(Int32Array, LISTS_PER_FRONT * (n + Math.min(2 ** 28, Math.ceil(spare / ENTRIES_PER_CANDIDATE)))),
    spareStart: entries,
    spare: sharedArray(Int32Array, SPARE_COUNTERS),
  }
}

function recordFronts({ kernel, recorder }: Problem, { n, fronts, order }: Structure, store: Store): void {
  const { boundaryPtr, boundary } = fronts
  const { candidates, eliminated } = store
  let entries = 0
  for (let f = 0; f < fronts.count; f++) {
    entries += eliminated[f] * (candidates[f] + boundaryPtr[f + 1] - boundaryPtr[f] - (eliminated[f] + 1) / 2)
  }
  recorder.reserve(entries)
  const [rows, columns] = [allocateIndices(n), allocateIndices(n)]
  for (let f = 0; f < fronts.count; f++) {
    const { panel, beyond, lists, rowsAt, columnsAt } = frontOf(store, f)
    for (let k = 0; k < panel.rows; k++) {
      const id = k < panel.cols ? undefined : boundary[boundaryPtr[f] + k - panel.cols]
      rows[k] = kernel.rows[order[id ?? lists[rowsAt + k]]]
      columns[k] = kernel.columns[order[id ?? lists[columnsAt + k]]]
    }
    recorder.block({ panel, beyond, count: eliminated[f], rows, columns })
  }
}
