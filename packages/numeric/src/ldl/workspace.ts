/** The memory of an LDLᵀ factor, which grows until the delayed pivots fit. */
import type { Values } from '@cholla/core'
import { bytesPerEntry } from '@cholla/core/internal'
import { allocateFor, type Execution, execute } from '@cholla/dense/internal'
import { sharedArray } from '@cholla/scheduler/internal'
import { planOf, type Structure } from '@cholla/symbolic/internal'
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

export class LdlWorkspace {
  storage!: Storage
  records!: Records
  private readonly states: Int32Array
  private spare: number

  constructor(
    private readonly execution: Execution,
    private readonly structure: Structure,
    mayDelay: boolean,
  ) {
    const { fronts } = structure
    this.states = sharedArray(Int32Array, STATE_FIELDS * fronts.count)
    this.spare = mayDelay ? Math.max(LEAST_SPARE, planOf(fronts, panelSize).entries) : 0
    this.allocate()
  }

  /** Gives the number of threads that took part. */
  factor(originals: Originals, strategy: Strategy, onProgress?: (fraction: number) => void): number {
    const { graph, table } = ldlScheduleOf(this.structure.fronts)
    let reported = 0
    const report = (fraction: number): void => {
      if (hasRunOut(this.records) || fraction < reported) return
      reported = fraction
      onProgress?.(fraction)
    }
    for (;;) {
      const { storage, records, states } = this
      records.spare.fill(0)
      const job = { kind: 'ldl', storage, originals, strategy, table, records, states } as const
      const threads = execute(this.execution, PROGRAM, graph, job, onProgress && report)
      if (!hasRunOut(records)) return threads
      this.spare *= GROWTH
      this.allocate()
    }
  }

  bytesUsed(): number {
    return endOfUsed(this.records) * bytesPerEntry(this.storage.dtype)
  }

  private allocate(): void {
    const { n, fronts } = this.structure
    const { layout, entries } = planOf(fronts, panelSize)
    const spareStart = entries + (entries % 2)
    const data: Values = allocateFor(this.execution, spareStart + this.spare)
    const perFront = (): Int32Array => sharedArray(Int32Array, fronts.count)
    this.storage = { dtype: this.execution.kernels.dtype, fronts, layout, data }
    this.records = {
      delayed: perFront(),
      eliminated: perFront(),
      panelAt: sharedArray(Float64Array, fronts.count),
      idsAt: perFront(),
      ids: sharedArray(Int32Array, n + Math.ceil(this.spare / ENTRIES_PER_ID)),
      spareStart,
      spare: sharedArray(Int32Array, SPARE_COUNTERS),
    }
  }
}
