/** What a sparse LDLᵀ factor holds, as plain data. */
import type { DType, SparseMatrix } from '@cholla/core'
import { allocate, flopWeight } from '@cholla/core/internal'
import { allocateFor, type Execution, scaledTo } from '@cholla/dense/internal'
import { csc } from '@cholla/sparse/internal'
import { planOf, type Structure } from '@cholla/symbolic/internal'
import type { MemoryOptions } from '../disk/budget.ts'
import type { Pivoted } from './collect.ts'
import { panelSize } from './front.ts'
import type { Settings, SparseLdlOptions } from './options.ts'
import { newWorkspace, type Workspace } from './workspace.ts'

/** The checked options. */
interface Choices {
  readonly settings: Settings
  readonly memory: MemoryOptions
  /** How the caller's matrix becomes A. */
  readonly reading: Pick<SparseLdlOptions, 'triangle' | 'symmetry' | 'shift'>
}

export interface State<D extends DType = DType> extends Choices {
  readonly workspace: Workspace
  readonly scaledValues: SparseMatrix['values']
  /** The operations of a factorization without delays, with the zeros of supernodes. */
  readonly cost: number
  /** A copy of the lower triangle of A. */
  a: SparseMatrix<D>
  /** Absent until the first factorization. */
  result?: Result
}

export interface Result {
  readonly scale: Float64Array
  readonly pivoted: Pivoted
}

export function newState<D extends DType>(
  { dtype, symmetry }: Pick<SparseMatrix<D>, 'dtype' | 'symmetry'>,
  structure: Structure,
  available: Execution,
  { settings, memory, reading }: Choices,
): State<D> {
  const { n, pattern, fronts } = structure
  const cost = flopWeight(dtype) * planOf(fronts, panelSize).units.cost.reduce((sum, part) => sum + part, 0)
  const execution = scaledTo(available, cost)
  return {
    ...{ settings, memory, reading, cost },
    workspace: newWorkspace(execution, structure, settings.perturbation === 0, memory),
    scaledValues: allocateFor(execution, pattern.colPtr[n]),
    a: csc(dtype, { rows: n, cols: n, ...pattern }, allocate(dtype, pattern.colPtr[n]), symmetry),
  }
}
