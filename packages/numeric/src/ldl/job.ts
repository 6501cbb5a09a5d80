/** A sparse LDLᵀ factorization, as every thread sees it. */
import { block, copyInto, widthOf } from '@cholla/core/internal'
import { type TiledMatrix, tileSize } from '@cholla/dense/internal'
import type { KernelSet } from '@cholla/kernels'
import { viewLike } from '@cholla/kernels/internal'
import type { TaskRunner } from '@cholla/scheduler'
import type { Originals } from '../front/assemble.ts'
import { largeFront } from '../front/large-front.ts'
import type { Storage } from '../front/storage.ts'
import { RUN, STORE, taskAt } from '../tasks/schedule.ts'
import { eliminate } from './eliminate.ts'
import {
  blockWidth,
  type Front,
  frontOf,
  hasRunOut,
  openFront,
  plannedPart,
  type Records,
  storeFronts,
  takeCandidates,
} from './front.ts'
import { SharedPanel, STATE_FIELDS } from './shared-panel.ts'
import { factorRun } from './small-fronts.ts'
import { applySigns, type Strategy } from './strategy.ts'
import { ASSEMBLE, BEGIN, CHOOSE, FINISH, OPEN, SCHUR, TEST, UPDATE } from './tasks.ts'
import { subtractEliminated } from './update.ts'

export interface LdlJob {
  readonly kind: 'ldl'
  readonly storage: Storage
  readonly originals: Originals
  readonly strategy: Strategy
  readonly table: Int32Array
  readonly records: Records
  /** For each front, the state of its `SharedPanel`. */
  readonly states: Int32Array
}

export function ldlRunner(kernels: KernelSet, job: LdlJob): TaskRunner {
  return (index) => {
    if (hasRunOut(job.records)) return
    const [kind, f, first, second] = taskAt(job.table, index)
    if (kind === RUN) factorRun(kernels, job, f, first)
    else if (kind === OPEN) openFront(job.storage, job.records, f, f)
    else if (kind === STORE) storeFronts(job.storage, job.records, f, first)
    else if (kind > OPEN) new LargeFront(kernels, job, f).run(kind, first, second)
  }
}

class LargeFront {
  private readonly front: Front
  private readonly tiles: Required<TiledMatrix>
  private readonly shared: SharedPanel

  constructor(
    private readonly kernels: KernelSet,
    private readonly job: LdlJob,
    private readonly f: number,
  ) {
    const { storage, records, originals, strategy, states } = job
    const state = states.subarray(STATE_FIELDS * f, STATE_FIELDS * (f + 1))
    this.front = frontOf(storage, records, f)
    this.tiles = largeFront(kernels, storage, originals, f)
    this.shared = new SharedPanel(kernels, strategy.rule, this.front, state, blockWidth(storage.fronts, f))
  }

  run(kind: number, first: number, second: number): void {
    if (kind === ASSEMBLE) this.assemble(first)
    else if (kind === BEGIN) this.begin()
    else if (kind === CHOOSE) this.shared.choosePivots()
    else if (kind === TEST) this.shared.testRows({ index: first, count: second })
    else if (kind === UPDATE) this.shared.update({ index: first, count: second })
    else if (kind === FINISH) this.finish()
    else if (kind === SCHUR) this.formUpdate(first, second)
  }

  /** Fills one tile column of the planned part of the panel. */
  private assemble(col: number): void {
    const { tiling } = this.tiles
    const { bounds } = tiling
    const planned = plannedPart(this.front, this.job.records.delayed[this.f])
    for (let row = col; row + 1 < bounds.length; row++) {
      const home = block(planned, bounds[row], bounds[col], tileSize(tiling, row), tileSize(tiling, col))
      const tile = viewLike(home, this.kernels.scratch, 0)
      this.tiles.assemble(row, col, tile)
      copyInto(tile, home, row === col ? 'lower' : undefined)
    }
  }

  private begin(): void {
    const { storage, records, strategy } = this.job
    const { panel, pivots } = this.front
    const width = widthOf(panel.dtype)
    const delayed = records.delayed[this.f]
    panel.data.fill(0, width * panel.offset, width * (panel.offset + delayed * panel.ld))
    pivots.data.fill(0, width * pivots.offset, width * (pivots.offset + 3 * pivots.cols))
    takeCandidates(storage, records, this.f, this.front, this.f)
    applySigns(strategy, this.front)
    this.shared.begin(delayed)
  }

  /** The columns that failed in their blocks get another chance, against their whole height. */
  private finish(): void {
    const { rows, cols } = this.front.panel
    this.job.records.eliminated[this.f] = eliminate(
      this.kernels,
      this.job.strategy,
      this.front,
      this.shared.settle(),
      rows === cols,
    )
  }

  private formUpdate(row: number, col: number): void {
    const { kernels, tiles } = this
    const { records, originals } = this.job
    const { panel, pivots } = this.front
    const [delayed, count] = [records.delayed[this.f], records.eliminated[this.f]]
    const home = tiles.tile(row, col)
    const tile = viewLike(home, kernels.scratch, 0)
    tiles.assemble(row, col, tile)
    const eliminated = {
      l: block(panel, 0, 0, panel.rows, count),
      d: block(pivots, 0, 0, 3, count),
      hermitian: originals.hermitian,
    }
    subtractEliminated(
      kernels,
      eliminated,
      1,
      tile,
      delayed + tiles.tiling.bounds[row],
      delayed + tiles.tiling.bounds[col],
    )
    copyInto(tile, home, row === col ? 'lower' : undefined)
  }
}
