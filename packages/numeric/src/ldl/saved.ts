/** A sparse LDLᵀ factor in a factor file: the analysis, for `refactor`, and the supernodes that pivoting has made of it. */
import type { DType } from '@cholla/core'
import {
  allocate,
  arrayTypeOf,
  bytesPerEntry,
  checkChoice,
  checkedPermutation,
  checkFactorFits,
  flopWeight,
  isComplex,
  view,
  widthOf,
} from '@cholla/core/internal'
import {
  allocateFor,
  amountIn,
  arrayIn,
  type Codec,
  demand,
  type FactorRecord,
  flagIn,
  type Loading,
  loadedStats,
  type Saving,
  scaledTo,
  triangleIn,
} from '@cholla/dense/internal'
import { sharedCopy } from '@cholla/ordering/internal'
import { identity } from '@cholla/sparse'
import {
  type FrontRows,
  frontArrays,
  frontsIn,
  rowCount,
  structureArrays,
  structureIn,
} from '@cholla/symbolic/internal'
import { budgetOf, type MemoryOptions, memoryOptionsOf } from '../disk/budget.ts'
import { openFile } from '../disk/file.ts'
import { checkedShift } from '../shift.ts'
import { listRows, longestFront, rectanglesAt } from '../storage/panels.ts'
import { runsFrom, runsInto } from '../storage/saved-columns.ts'
import { parentsOf } from '../storage/tree.ts'
import { sizesOfRows, trueEntries } from './collect.ts'
import { restoreSparseLdl, type SparseLdlSnapshot } from './factor.ts'
import { optionsOf, type SparseLdlOptions, settingsOf } from './options.ts'
import { entryOf, invertPivots } from './pivots.ts'
import { scalingFor } from './scale.ts'
import { newState, type Result } from './state.ts'
import { bytesWith } from './workspace.ts'

export const SPARSE_LDL_CODEC: Codec<SparseLdlSnapshot, MemoryOptions> = {
  kind: 'sparse-ldl',
  save({ state: { a, reading, settings, workspace, result } }): Saving {
    const { scale, pivoted } = result as Result
    const { panels, order, d, delayed } = pivoted
    const { signs } = settings
    return {
      dtype: a.dtype,
      order: a.rows,
      fields: { ...reading, options: optionsOf(settings), hermitian: panels.inverse?.hermitian, delayed },
      arrays: {
        ...structureArrays(workspace.structure),
        ...frontArrays(panels.fronts, 'pivoted.'),
        ...{ 'pivoted.order': order, a: a.values, scale, d: d.data },
        ...(signs && { signs: Int32Array.from(signs) }),
      },
      values: runsFrom(panels),
    }
  },

  load(record, available, options): Loading {
    const { dtype, order: n, fields } = record
    const { symmetry } = fields as SparseLdlOptions
    if (symmetry !== undefined) checkChoice('symmetry', symmetry, ['hermitian', 'symmetric'])
    const hermitian = flagIn(record, 'hermitian')
    demand(hermitian || isComplex(dtype), 'a real matrix is marked as complex symmetric')
    const settings = settingsOf(dtype, n, { ...(fields.options as SparseLdlOptions), signs: record.arrays.signs })
    scalingFor(identity(1), settings.scaling) // It refuses a scaling that it does not know.
    const scale = arrayIn(record, 'scale', Float64Array, n)
    demand(
      scale.every((factor) => factor > 0),
      'a scale is not positive',
    )
    const structure = structureIn(record)
    const values = arrayIn(
      record,
      'a',
      arrayTypeOf(dtype) as Float64ArrayConstructor,
      widthOf(dtype) * structure.pattern.rowIndex.length,
    )
    const order = sharedCopy(checkedPermutation('order', arrayIn(record, 'pivoted.order', Int32Array), n))
    const fronts = pivotedFronts(record)
    const { d, inverse, counts } = pivotsIn(record, fronts, hermitian)
    const delayed = amountIn(record, 'delayed')

    const memory = memoryOptionsOf(options)
    const reading = { triangle: triangleIn(record), symmetry, shift: checkedShift(fields) }
    const state = newState(
      { dtype, symmetry: hermitian && isComplex(dtype) ? 'hermitian' : 'symmetric' },
      structure,
      available,
      { settings, reading, memory },
    )
    state.a.values.set(values)
    const panelAt = rectanglesAt(fronts)
    const stored = panelAt[fronts.count]
    const isOnDisk = bytesWith(structure, dtype, stored) > budgetOf(memory)
    const bytes = bytesWith(structure, dtype, isOnDisk ? 0 : stored)
    checkFactorFits(bytes, memory)
    if (isOnDisk) state.workspace.file ??= openFile(memory.outOfCore?.folder)
    const place = isOnDisk
      ? { data: allocate(dtype, 0), file: state.workspace.file }
      : { data: allocateFor(scaledTo(available, state.cost), stored) }
    const panels = { dtype, fronts, layout: { panelAt }, inverse, isTiled: false, ...place }
    const { entries, flops } = sizesOfRows(fronts)
    state.result = { scale, pivoted: { panels, order, d, counts, delayed, entries, flops } }
    const sizes = {
      nnz: entries,
      nnzL: trueEntries(structure, entries),
      flops: flopWeight(dtype) * flops,
      bytes,
      ...(isOnDisk && { diskBytes: bytesPerEntry(dtype) * stored }),
    }
    const factor = restoreSparseLdl({ kind: 'sparse-ldl', state, stats: loadedStats(sizes, available) }, available)
    return { values: runsInto(panels), finish: () => factor, abandon: () => factor.close() }
  },
}

/** Each boundary holds later rows, once each, and all are rows of the front that owns the earliest. */
function pivotedFronts(record: FactorRecord): FrontRows {
  const fronts = frontsIn(record, 'pivoted.')
  const { count, firstColumn, boundaryPtr, boundary } = fronts
  const lastFront = new Int32Array(record.order).fill(-1)
  const rowsBelow = (f: number): Int32Array => boundary.subarray(boundaryPtr[f], boundaryPtr[f + 1])
  for (let f = 0; f < count; f++) {
    for (const row of rowsBelow(f)) {
      demand(row >= firstColumn[f + 1] && lastFront[row] < f, 'a supernode has a row that is out of place')
      lastFront[row] = f
    }
  }
  const children = Array.from({ length: count }, (): number[] => [])
  for (const [child, parent] of parentsOf(fronts).entries()) children[parent]?.push(child)
  const rows = new Int32Array(longestFront(fronts))
  for (let f = 0; f < count; f++) {
    listRows(fronts, f, rows)
    for (const row of rows.subarray(0, rowCount(fronts, f))) lastFront[row] = count + f
    const isNested = children[f].every((child) => rowsBelow(child).every((row) => lastFront[row] === count + f))
    demand(isNested, 'a supernode has a row that its parent lacks')
  }
  return {
    count,
    firstColumn: sharedCopy(firstColumn),
    boundaryPtr: sharedCopy(boundaryPtr),
    boundary: sharedCopy(boundary),
  }
}

function pivotsIn(
  record: FactorRecord,
  { firstColumn }: FrontRows,
  hermitian: boolean,
): ReturnType<typeof invertPivots> & Pick<Result['pivoted'], 'd'> {
  const dtype: DType = isComplex(record.dtype) ? 'complex128' : 'float64'
  const d = view(dtype, 3, record.order, arrayIn(record, 'd', Float64Array, 3 * widthOf(dtype) * record.order))
  const startsPair = (j: number): boolean => j >= 0 && Object.values(entryOf(d, 1, j)).some(Boolean)
  demand(!firstColumn.some((j) => startsPair(j - 1)), 'a 2 × 2 pivot lies in two supernodes')
  for (let j = 1; j < d.cols; j++) demand(!(startsPair(j) && startsPair(j - 1)), 'two 2 × 2 pivots overlap')
  return { d, ...invertPivots(d, hermitian) }
}
