/** A multifrontal LU factorization, as every thread sees it. */
import type { DenseMatrix } from '@cholla/core'
import type { KernelSet } from '@cholla/kernels'
import { RUN, taskAt } from '@cholla/numeric/internal'
import type { TaskRunner } from '@cholla/scheduler'
import { finishCandidates, finishUpdate, type Originals, startCandidates } from './assemble.ts'
import { eliminate, exchangeRows, type Range, startUpdate, updateBeyond, updateColumns } from './eliminate.ts'
import { frontOf, hasRunOut, openFront, type Store, storedUpdate } from './front.ts'
import { factorRun } from './small-fronts.ts'
import { boundaryBlocks, FINISH, OPEN, PIVOT, pivotBlocks, SCHUR, START, UPDATE, UPDATE_BEYOND } from './tasks.ts'

export interface LuJob {
  readonly kind: 'lu'
  readonly store: Store
  readonly originals: Originals
  readonly threshold: number
  readonly table: Int32Array
}

export function luRunner(kernels: KernelSet, job: LuJob): TaskRunner {
  return (index) => {
    if (hasRunOut(job.store)) return
    const [kind, f, k, j] = taskAt(job.table, index)
    if (kind === RUN) factorRun(kernels, job, f, k)
    else if (kind === OPEN) openFront(job.store, f)
    else if (kind > OPEN) runLargeTask(kernels, job, kind, f, k, j)
  }
}

function runLargeTask(
  kernels: KernelSet,
  { store, originals, threshold }: LuJob,
  kind: number,
  f: number,
  k: number,
  j: number,
): void {
  const front = frontOf(store, f)
  const { lists, endsAt } = front
  const blocks = pivotBlocks(store.fronts, f)
  const candidates = (index: number): Range => partOf(front.panel.cols, blocks, index)
  const boundary = (): Range => partOf(front.beyond.rows, boundaryBlocks(store.fronts, f), j)
  const pivots = (index: number): Range => ({ first: index && lists[endsAt + index - 1], end: lists[endsAt + index] })
  const updateOf = (owner: number): DenseMatrix => storedUpdate(store, owner)
  if (kind === START) startCandidates(store, f, front, candidates(j).first, candidates(j).end, updateOf)
  else if (kind === FINISH) finishCandidates(store, f, front, originals)
  else if (kind === PIVOT) {
    lists[endsAt + k] = eliminate(kernels, front, pivots(k).first, candidates(k), threshold)
    store.eliminated[f] = lists[endsAt + k]
  } else if (kind === UPDATE) updateColumns(kernels, front, pivots(k), candidates(j))
  else if (kind === UPDATE_BEYOND) updateBeyond(kernels, front, pivots(k), boundary())
  else if (kind === SCHUR) {
    startUpdate(kernels, front, store.eliminated[f], updateOf(f), boundary())
    finishUpdate(store, f, updateOf(f), boundary().first, boundary().end, updateOf)
  } else {
    // Updates were reading the earlier columns of L, so their rows are exchanged last.
    for (let at = 0; at < blocks; at++)
      exchangeRows(front, { first: pivots(at).end, end: store.eliminated[f] }, pivots(at))
  }
}

/** One of `parts` nearly equal pieces of 0 … `length` − 1. All but the last are whole register tiles. */
function partOf(length: number, parts: number, index: number): Range {
  const bound = (k: number): number => (k === parts ? length : 8 * Math.floor((k * length) / parts / 8))
  return { first: bound(index), end: bound(index + 1) }
}
