/** A factorization out of core. */
import type { Values } from '@cholla/core'
import { widthOf } from '@cholla/core/internal'
import type { Execution } from '@cholla/dense/internal'
import { type BoundedPlan, updateEntries } from '@cholla/symbolic/internal'
import type { Storage } from '../front/storage.ts'
import { borrowWorkSpace } from '../storage/borrow.ts'
import { closeFile, type DiskFile, emptyFile, openFile, writeNumbers } from './file.ts'

/** Runs `job` on `storage` itself, or out of core on one with a borrowed array and a file for update matrices. */
export function withWorkArray<T>(
  execution: Execution,
  storage: Storage,
  plan: BoundedPlan | undefined,
  job: (storage: Storage) => T,
): T {
  if (!plan) return job(storage)
  const panels = storage.file as DiskFile
  emptyFile(panels)
  const file = openFile(panels.folder)
  try {
    return borrowWorkSpace(execution, plan.entries, (data) =>
      job({ ...storage, data, spill: { file, at: plan.spilledAt } }),
    )
  } finally {
    closeFile(file)
  }
}

/** Writes the panels of fronts `start` to `end` − 1 to `home` in the file, and those of their update matrices that spill. */
export function storeUnit(storage: Storage, start: number, end: number, entries: number, home: number): void {
  const { dtype, fronts, layout, data, file, spill } = storage
  if (!file || !spill) return
  const width = widthOf(dtype)
  const stretch = (at: number, count: number): Values => data.subarray(width * at, width * (at + count))
  writeNumbers(file, width * home, stretch(layout.workAt[start], entries))
  for (let f = start; f < end; f++) {
    if (spill.at[f] >= 0)
      writeNumbers(spill.file, width * spill.at[f], stretch(layout.updateAt[f], updateEntries(fronts, f)))
  }
}
