/** The memory of an LDLᵀ factor, which grows until the delayed pivots fit. */
import { bytesPerEntry, checkFactorFits, type FactorLimit } from '@cholla/core/internal'
import { allocateFor, type Execution, execute } from '@cholla/dense/internal'
import { sharedArray } from '@cholla/scheduler/internal'
import { indexBytes, planOf, type Structure } from '@cholla/symbolic/internal'
import type { Originals } from '../front/assemble.ts'
import { PROGRAM } from '../program.ts'
import type { Storage } from '../storage.ts'
import { STATE_FIELDS } from './block-column.ts'
import type { Strategy } from './eliminate.ts'
import { endOfUsed, hasRunOut, panelSize, type Records, SPARE_COUNTERS } from './front.ts'
import { ldlScheduleOf } from './tasks.ts'

/** The spare room starts as large as the planned part. That is free, since pages that stay untouched take no memory. */
const LEAST_SPARE = 1024

/** Running out repeats the factorization, so the room grows fast. */
const GROWTH = 4

/** A candidate takes a column of a panel, so few ids are needed for each spare entry. */
const ENTRIES_PER_ID = 8

export interface Workspace extends Room {
  readonly structure: Structure
  readonly limit: FactorLimit
  readonly states: Int32Array
}

interface Room {
  storage: Storage
  records: Records
  /** The entries for panels that delayed pivots have made larger. */
  spare: number
}

export function newWorkspace(
  execution: Execution,
  structure: Structure,
  mayDelay: boolean,
  limit: FactorLimit,
): Workspace {
  const { fronts } = structure
  const wanted = mayDelay ? Math.max(LEAST_SPARE, planOf(fronts, panelSize).entries) : 0
  const room = newRoom(execution, structure, limit, 0, wanted)
  return { structure, limit, states: sharedArray(Int32Array, STATE_FIELDS * fronts.count), ...room }
}

/** Gives the number of threads that took part. */
export function factorIn(
  workspace: Workspace,
  execution: Execution,
  originals: Originals,
  strategy: Strategy,
  onProgress?: (fraction: number) => void,
): number {
  const { structure, limit, states } = workspace
  const { graph, table } = ldlScheduleOf(structure.fronts)
  let reported = 0
  const report = (fraction: number): void => {
    if (hasRunOut(workspace.records) || fraction < reported) return
    reported = fraction
    onProgress?.(fraction)
  }
  for (;;) {
    const { storage, records, spare } = workspace
    records.spare.fill(0)
    const job = { kind: 'ldl', storage, originals, strategy, table, records, states } as const
    const threads = execute(execution, PROGRAM, graph, job, onProgress && report)
    if (!hasRunOut(records)) return threads
    Object.assign(workspace, newRoom(execution, structure, limit, spare + LEAST_SPARE, GROWTH * (spare + LEAST_SPARE)))
  }
}

export function bytesUsed({ structure, storage, records }: Workspace): number {
  return bytesWith(structure, storage.dtype, endOfUsed(records))
}

/** With `entries` for L and its work space, a factor also holds A twice, as given and as scaled. */
function bytesWith(structure: Structure, dtype: Storage['dtype'], entries: number): number {
  return bytesPerEntry(dtype) * (entries + 2 * structure.pattern.rowIndex.length) + indexBytes(structure)
}

/** As much of the `wanted` spare room as the limit allows, and no less than is `needed`. */
function newRoom(execution: Execution, structure: Structure, limit: FactorLimit, needed: number, wanted: number): Room {
  const { dtype } = execution.kernels
  const { n, fronts } = structure
  const { layout, entries } = planOf(fronts, panelSize)
  const spareStart = entries + (entries % 2)
  const unused = checkFactorFits(bytesWith(structure, dtype, spareStart + needed), limit)
  const spare = Math.min(wanted, needed + 2 * Math.floor(unused / bytesPerEntry(dtype) / 2))
  const perFront = (): Int32Array => sharedArray(Int32Array, fronts.count)
  return {
    spare,
    storage: { dtype, fronts, layout, data: allocateFor(execution, spareStart + spare) },
    records: {
      delayed: perFront(),
      eliminated: perFront(),
      panelAt: sharedArray(Float64Array, fronts.count),
      idsAt: perFront(),
      ids: sharedArray(Int32Array, n + Math.ceil(spare / ENTRIES_PER_ID)),
      spareStart,
      spare: sharedArray(Int32Array, SPARE_COUNTERS),
    },
  }
}
