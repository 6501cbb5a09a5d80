import type { DType, Values } from '@cholla/core'
import { widthOf } from '@cholla/core/internal'
import { allocateFor, type Execution } from '@cholla/dense/internal'
import { isShared } from '@cholla/scheduler/internal'

/** Fresh memory is dear, so the last work space serves again, until the garbage collector takes it. */
const last: Partial<Record<DType, WeakRef<Values>>> = {}

/** At least `entries` of any value, which every thread of `execution` can reach until the next call. */
export function workSpace(execution: Execution, entries: number): Values {
  const { dtype } = execution.kernels
  const kept = last[dtype]?.deref()
  const length = widthOf(dtype) * entries
  if (kept && kept.length >= length && (execution.threads === 1 || isShared(kept))) return kept.subarray(0, length)
  const fresh = allocateFor(execution, entries)
  last[dtype] = new WeakRef(fresh)
  return fresh
}
