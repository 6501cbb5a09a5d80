import type { DenseMatrix } from '@cholla/core'
import { copyNumbers, view, widthOf } from '@cholla/core/internal'
import type { KernelSet } from '@cholla/kernels'
import { boundaryCount, WORK_AREA } from '@cholla/symbolic/internal'
import { finishCandidates, finishUpdate, startCandidates } from './assemble.ts'
import { eliminate, startUpdate, updateBeyond } from './eliminate.ts'
import { frontOf, frontSize, openFront, storedUpdate } from './front.ts'
import type { LuJob } from './job.ts'

/** Factors fronts `start` to `end` − 1 in the scratch. Only the updates for other tasks leave it. */
export function factorRun(
  kernels: KernelSet,
  { store, originals, threshold }: LuJob,
  start: number,
  end: number,
): void {
  const { dtype, fronts, layout, data } = store
  const { scratch } = kernels
  const width = widthOf(dtype)
  const updateOf = (f: number): DenseMatrix => {
    const order = boundaryCount(fronts, f)
    return f < start ? storedUpdate(store, f) : view(dtype, order, order, scratch, layout.stackAt[f])
  }
  for (let f = start; f < end && openFront(store, f); f++) {
    const candidates = store.candidates[f]
    const entries = frontSize(fronts, f, candidates)
    const fits = entries <= 2 * WORK_AREA
    const front = frontOf(store, f, fits ? scratch : undefined)
    const update = updateOf(f)
    const boundary = { first: 0, end: update.rows }
    startCandidates(store, f, front, 0, candidates, updateOf)
    finishCandidates(store, f, front, originals)
    const count = eliminate(kernels, front, 0, { first: 0, end: candidates }, threshold)
    store.eliminated[f] = count
    updateBeyond(kernels, front, { first: 0, end: count }, boundary)
    startUpdate(kernels, front, count, update, boundary)
    finishUpdate(store, f, update, 0, update.rows, updateOf)
    if (fits) copyNumbers(scratch, 0, data, width * store.entriesAt[f], width * entries)
    if (fronts.parent[f] < end) continue
    copyNumbers(scratch, width * update.offset, data, width * layout.updateAt[f], width * update.rows ** 2)
  }
}
