/** The memory of an LDLᵀ factor, which grows until the delayed pivots fit, or goes to disk if it must. */
import type { DType } from '@cholla/core'
import { allocate, bytesPerEntry, checkFactorFits } from '@cholla/core/internal'
import { allocateFor, type Execution, execute, type Outcome } from '@cholla/dense/internal'
import { sharedArray } from '@cholla/scheduler/internal'
import { type BoundedPlan, indexBytes, planOf, type Structure } from '@cholla/symbolic/internal'
import { budgetOf, type MemoryOptions, overBudget, planWithin } from '../disk/budget.ts'
import { type DiskFile, openFile } from '../disk/file.ts'
import { withWorkArray } from '../disk/store.ts'
import type { Originals } from '../front/assemble.ts'
import type { Storage } from '../front/storage.ts'
import { PROGRAM } from '../tasks/program.ts'
import { endOfUsed, hasRunOut, isOverBudget, panelSize, type Records, SPARE_COUNTERS } from './front.ts'
import { STATE_FIELDS } from './shared-panel.ts'
import type { Strategy } from './strategy.ts'
import { ldlScheduleOf } from './tasks.ts'

/** The spare room starts as large as the planned part. That is free, since pages that stay untouched take no memory. */
const LEAST_SPARE = 1024

/** Running out repeats the factorization, so the room grows fast. */
const GROWTH = 4

/** A candidate takes a column of a panel, so few ids are needed for each spare entry. */
const ENTRIES_PER_ID = 8
const MOST_SPARE_IDS = 2 ** 30

/** Out of core, each unit starts with room for this part more than its panels, and these many entries, as planned. */
const FIRST_SLACK = 0.5
const SLACK_ENTRIES = 2 ** 17

export interface Workspace extends Room {
  readonly structure: Structure
  readonly memory: MemoryOptions
  readonly states: Int32Array
  /** Open from when it is first needed. */
  file?: DiskFile
}

interface Room {
  storage: Storage
  records: Records
  /** The entries for panels that delayed pivots have made larger. */
  spare: number
  /** Only out of core: the plan, and by what part it lets panels grow. */
  bounded?: BoundedPlan
  slack?: number
}

export function newWorkspace(
  execution: Execution,
  structure: Structure,
  mayDelay: boolean,
  memory: MemoryOptions,
): Workspace {
  const { fronts } = structure
  const wanted = mayDelay ? Math.max(LEAST_SPARE, planOf(fronts, panelSize).entries) : 0
  const room = newRoom(execution, { structure, memory }, { needed: 0, wanted, slack: mayDelay ? FIRST_SLACK : 0 })
  return { structure, memory, states: sharedArray(Int32Array, STATE_FIELDS * fronts.count), ...room }
}

/** Gives the number of threads that took part. */
export function factorIn(
  workspace: Workspace,
  execution: Execution,
  originals: Originals,
  strategy: Strategy,
  onProgress?: (fraction: number) => void,
): number {
  const { structure, memory, states } = workspace
  let reported = 0
  const report = (fraction: number): void => {
    if (hasRunOut(workspace.records) || fraction < reported) return
    reported = fraction
    onProgress?.(fraction)
  }
  for (;;) {
    const { records, spare, bounded, slack } = workspace
    if (bounded) {
      workspace.file ??= openFile(memory.outOfCore?.folder)
      workspace.storage = { ...workspace.storage, file: workspace.file }
    }
    const { graph, table } = ldlScheduleOf(structure.fronts, bounded ?? planOf(structure.fronts, panelSize))
    records.spare.fill(0)
    const threads = withWorkArray(execution, workspace.storage, bounded, (storage) => {
      const job = { kind: 'ldl', storage, originals, strategy, table, records, states } as const
      return execute(execution, PROGRAM, graph, job, onProgress && report)
    })
    if (!hasRunOut(records)) return threads
    if (isOverBudget(records))
      throw overBudget(memory, 'more than was predicted, since pivots were delayed', 'Try twice as much')
    const needed = spare + LEAST_SPARE
    Object.assign(
      workspace,
      newRoom(execution, workspace, { needed, wanted: GROWTH * needed, slack: slack ? GROWTH * slack : FIRST_SLACK }),
    )
  }
}

export function bytesUsed({ structure, storage, records, bounded }: Workspace): Pick<Outcome, 'bytes' | 'diskBytes'> {
  const bytes = bytesWith(structure, storage.dtype, bounded?.entries ?? endOfUsed(records))
  return bounded ? { bytes, diskBytes: bytesPerEntry(storage.dtype) * endOfUsed(records) } : { bytes }
}

/** With `entries` for L and its work space, a factor also holds A twice, as given and as scaled. */
export function bytesWith(structure: Structure, dtype: DType, entries: number): number {
  return bytesPerEntry(dtype) * (entries + 2 * structure.pattern.rowIndex.length) + indexBytes(structure)
}

/** As much of the `wanted` spare room as the limits allow, and no less than is `needed`. Out of core, `slack` decides. */
function newRoom(
  execution: Execution,
  { structure, memory }: Pick<Workspace, 'structure' | 'memory'>,
  { needed, wanted, slack }: Record<'needed' | 'wanted' | 'slack', number>,
): Room {
  const { dtype } = execution.kernels
  const { fronts } = structure
  const { layout, entries } = planOf(fronts, panelSize)
  const spareStart = entries + (entries % 2)
  const bytes = bytesWith(structure, dtype, spareStart + needed)
  if (bytes > budgetOf(memory)) {
    const roomFor = (panels: number): number => panels + slack * (panels + SLACK_ENTRIES)
    const bounded = planWithin(memory, {
      dtype,
      fronts,
      fixedBytes: bytesWith(structure, dtype, 0),
      panelSize,
      roomFor,
    })
    const storage = { dtype, fronts, layout: bounded.layout, data: allocate(dtype, 0), isTiled: true }
    const { roomEnd, isCramped } = bounded
    const records = {
      ...newRecords(structure, wanted, 0),
      homeAt: sharedArray(Float64Array, fronts.count),
      room: { roomEnd, isCramped },
    }
    return { spare: wanted, storage, records, bounded, slack }
  }
  const unused = Math.min(budgetOf(memory) - bytes, checkFactorFits(bytes, memory))
  const spare = Math.min(wanted, needed + 2 * Math.floor(unused / bytesPerEntry(dtype) / 2))
  const storage = { dtype, fronts, layout, data: allocateFor(execution, spareStart + spare), isTiled: true }
  return { spare, storage, records: newRecords(structure, spare, spareStart) }
}

function newRecords({ n, fronts }: Structure, spare: number, spareStart: number): Records {
  const perFront = (): Int32Array => sharedArray(Int32Array, fronts.count)
  const panelAt = sharedArray(Float64Array, fronts.count)
  return {
    delayed: perFront(),
    eliminated: perFront(),
    panelAt,
    homeAt: panelAt,
    idsAt: perFront(),
    ids: sharedArray(Int32Array, n + Math.min(MOST_SPARE_IDS, Math.ceil(spare / ENTRIES_PER_ID))),
    spareStart,
    spare: sharedArray(Int32Array, SPARE_COUNTERS),
  }
}
