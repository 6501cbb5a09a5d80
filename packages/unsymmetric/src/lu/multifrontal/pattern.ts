/** The symmetric pattern K + Kᵀ of a kernel, on which its fronts are planned. */
import type { DType } from '@cholla/core'
import { allocate } from '@cholla/core/internal'
import { allocateIndices, bucketStarts, csc } from '@cholla/sparse/internal'
import type { Analysis, AnalyzeOptions } from '@cholla/symbolic'
import { analyzeLower, type Structure, structureOf } from '@cholla/symbolic/internal'
import type { Kernel } from '../prepare/kernel.ts'

/** The lower triangle of K + Kᵀ. */
interface Folded {
  readonly colPtr: Int32Array
  readonly rowIndex: Int32Array
  /** For each entry of the kernel, twice its place in the triangle, plus 1 if it lies above the diagonal. */
  readonly slots: Int32Array
}

export interface FrontAnalysis {
  readonly structure: Structure
  readonly ordering: Analysis['ordering']
  /** For each entry of the kernel, twice its place in the assembly, plus 1 if it lies in the pivot's row. */
  readonly slots: Int32Array
}

/** Two counting sorts: by the larger index, and then by the smaller, which brings mirror images together. */
export function fold(kernel: Kernel): Folded {
  const n = kernel.columns.length
  const { smaller, larger } = endsOf(kernel)
  const sorted = sortedBy(smaller, n, sortedBy(larger, n))
  const colPtr = allocateIndices(n + 1)
  const rowIndex = allocateIndices(sorted.length)
  const slots = allocateIndices(sorted.length)
  let entries = 0
  for (let j = 0, k = 0; j < n; colPtr[++j] = entries) {
    for (let last = -1; k < sorted.length && smaller[sorted[k]] === j; k++) {
      const p = sorted[k]
      if (larger[p] !== last) rowIndex[entries++] = last = larger[p]
      slots[p] = 2 * (entries - 1) + (kernel.rowIndex[p] < last ? 1 : 0)
    }
  }
  return { colPtr, rowIndex: rowIndex.subarray(0, entries), slots }
}

/** The smaller and the larger of the two indices of each entry. */
function endsOf({ colPtr, rowIndex }: Kernel): Record<'smaller' | 'larger', Int32Array> {
  const ends = { smaller: allocateIndices(rowIndex.length), larger: allocateIndices(rowIndex.length) }
  for (let j = 0, p = 0; p < rowIndex.length; p++) {
    while (p === colPtr[j + 1]) j++
    ends.smaller[p] = Math.min(rowIndex[p], j)
    ends.larger[p] = Math.max(rowIndex[p], j)
  }
  return ends
}

/** The entries by their `keys`, and within a key in the order `before`. */
function sortedBy(keys: Int32Array, n: number, before?: Int32Array): Int32Array {
  const next = bucketStarts(keys, n)
  const sorted = allocateIndices(keys.length)
  for (let k = 0; k < keys.length; k++) {
    const p = before ? before[k] : k
    sorted[next[keys[p]]++] = p
  }
  return sorted
}

/** The part of the entries off the diagonal whose mirror image is an entry too. The diagonal must be full. */
export function symmetryOf({ colPtr, rowIndex, slots }: Folded): number {
  const n = colPtr.length - 1
  return slots.length === n ? 1 : (2 * (slots.length - rowIndex.length)) / (slots.length - n)
}

export function analyzeFronts(
  dtype: DType,
  { colPtr, rowIndex, slots }: Folded,
  options: AnalyzeOptions,
): FrontAnalysis {
  const n = colPtr.length - 1
  const lower = csc(dtype, { rows: n, cols: n, colPtr, rowIndex }, allocate(dtype, 0), 'symmetric')
  const analysis = analyzeLower(lower, options)
  const structure = structureOf(analysis)
  const { source } = structure.assembly
  const slotOf = allocateIndices(source.length)
  for (let at = 0; at < source.length; at++) {
    if (source[at] >= 0) slotOf[source[at]] = 2 * at
    else slotOf[~source[at]] = 2 * at + 1
  }
  const moved = allocateIndices(slots.length)
  for (let p = 0; p < slots.length; p++) moved[p] = slotOf[slots[p] >> 1] ^ (slots[p] & 1)
  return { structure, ordering: analysis.ordering, slots: moved }
}
