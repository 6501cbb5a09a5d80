/** What a sparse Cholesky factor holds, as plain data. */
import type { Triangle } from '@cholla/core'
import { allocate, bytesPerEntry, checkFactorFits, flopWeight, widthOf } from '@cholla/core/internal'
import { allocateFor, type Execution, type Outcome, scaledTo } from '@cholla/dense/internal'
import {
  type BoundedPlan,
  indexBytes,
  panelEntries,
  planOf,
  type Structure,
  withWholeDiagonal,
} from '@cholla/symbolic/internal'
import { budgetOf, type MemoryOptions, planWithin } from '../disk/budget.ts'
import { openFile } from '../disk/file.ts'
import type { Originals } from '../front/assemble.ts'
import type { Storage } from '../front/storage.ts'

/** What outlasts a change of pattern. */
export interface Settings {
  readonly triangle: Triangle | undefined
  readonly memory: MemoryOptions
  readonly skipTolerance: number | undefined
  shift: number | undefined
  /** The diagonal entry of L at the pivots that the last factorization skipped. */
  skippedAs?: number
  /** Whether L has been updated, so that the pattern may not be that of any matrix of the caller's. */
  isModified: boolean
}

export interface State {
  readonly settings: Settings
  readonly structure: Structure
  /** Out of core its array is empty between factorizations. */
  readonly storage: Storage
  readonly bounded: BoundedPlan | undefined
  /** A copy of the values of A, which workers read. */
  readonly originals: Originals
  /** The operations of a factorization, with the zeros of supernodes. */
  readonly cost: number
  /** ‖A‖₁, or where it is to be had when it is asked for. */
  norm: number | 'originals' | 'factor'
}

/** With zeros for L. */
export function newState(structure: Structure, available: Execution, settings: Settings): State {
  const { dtype } = available.kernels
  const { pattern, fronts } = structure
  const plan = planOf(fronts)
  const fixedBytes = bytesPerEntry(dtype) * pattern.rowIndex.length + indexBytes(structure)
  const bytes = fixedBytes + bytesPerEntry(dtype) * plan.entries
  const needs = { dtype, fronts, fixedBytes, panelSize: panelEntries, roomFor: (entries: number): number => entries }
  const bounded = bytes > budgetOf(settings.memory) ? planWithin(settings.memory, needs) : undefined
  if (!bounded) checkFactorFits(bytes, settings.memory)
  const cost = flopWeight(dtype) * plan.units.cost.reduce((sum, part) => sum + part, 0)
  const execution = scaledTo(available, cost)
  const originals = originalsFor(structure, execution)
  const place = bounded
    ? { data: allocate(dtype, 0), file: openFile(settings.memory.outOfCore?.folder) }
    : { data: allocateFor(execution, plan.entries) }
  const storage = { dtype, fronts, layout: (bounded ?? plan).layout, isTiled: true, ...place }
  return { settings, structure, storage, bounded, originals, cost, norm: 'factor' }
}

/** The same factor, with a place for every diagonal entry of A. A factor can lack one if it skips pivots. */
export function withRoomForShift(state: State, execution: Execution): State {
  const structure = withWholeDiagonal(state.structure)
  if (structure === state.structure) return state
  return { ...state, structure, originals: originalsFor(structure, execution) }
}

function originalsFor({ pattern, assembly }: Structure, execution: Execution): Originals {
  return { assembly, values: allocateFor(execution, pattern.rowIndex.length), hermitian: true }
}

export function sizesOf({ structure, storage, bounded, originals }: State): Omit<Outcome, 'kernels' | 'threads'> {
  const { dtype, fronts, layout, data } = storage
  const size = bytesPerEntry(dtype)
  return {
    nnzL: structure.nnzL,
    flops: structure.flops * flopWeight(dtype),
    bytes:
      size * (bounded?.entries ?? data.length / widthOf(dtype)) + originals.values.byteLength + indexBytes(structure),
    ...(bounded && { diskBytes: size * layout.panelAt[fronts.count] }),
  }
}
