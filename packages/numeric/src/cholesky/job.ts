/** A sparse Cholesky factorization, as every thread sees it. */
import { type FailureCell, hasFailedBefore, recordFailure, runTileTask, type TileTask } from '@cholla/dense/internal'
import type { KernelSet } from '@cholla/kernels'
import type { TaskRunner } from '@cholla/scheduler'
import { storeUnit } from '../disk/store.ts'
import type { Originals } from '../front/assemble.ts'
import { largeFront } from '../front/large-front.ts'
import type { Storage } from '../front/storage.ts'
import { RUN, STORE, taskAt } from '../tasks/schedule.ts'
import { type Skipping, skippingKernels } from './skip.ts'
import { SmallFronts } from './small-fronts.ts'
import { TILE } from './tasks.ts'

export interface FactorJob {
  readonly kind: 'factor'
  readonly storage: Storage
  readonly originals: Originals
  readonly table: Int32Array
  readonly failure: FailureCell
  readonly skipping?: Skipping
}

export function factorRunner(
  given: KernelSet,
  { storage, originals, table, failure, skipping }: FactorJob,
): TaskRunner {
  const kernels = skipping ? skippingKernels(given, skipping) : given
  const { firstColumn } = storage.fronts
  const smallFronts = new SmallFronts(kernels, storage, originals)

  function factorRun(start: number, end: number): void {
    if (hasFailedBefore(failure, firstColumn[start])) return
    const failed = smallFronts.factorRun(start, end)
    if (failed >= 0) recordFailure(failure, failed)
  }

  function store(start: number, end: number): void {
    const { panelAt } = storage.layout
    if (!hasFailedBefore(failure, firstColumn[end]))
      storeUnit(storage, start, end, panelAt[end] - panelAt[start], panelAt[start])
  }

  function runTile(f: number, tile: TileTask): void {
    const front = largeFront(kernels, storage, originals, f)
    const { bounds, pivotTiles } = front.tiling
    if (hasFailedBefore(failure, firstColumn[f] + bounds[Math.min(tile.col, pivotTiles)])) return
    const failed = runTileTask(kernels, front, tile)
    if (failed >= 0) recordFailure(failure, firstColumn[f] + failed)
  }

  return (index) => {
    const [kind, f, row, col, from, to] = taskAt(table, index)
    if (kind === RUN) factorRun(f, row)
    else if (kind === STORE) store(f, row)
    else if (kind === TILE) runTile(f, { row, col, from, to })
  }
}
