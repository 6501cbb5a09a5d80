/** A matrix and its factor, as the abstract systems that refinement and FGMRES work on. */
import type { DenseMatrix, DType } from '@cholla/core'
import { copyOf, copyOperand, isComplex, zeros } from '@cholla/core/internal'
import { scaleRows } from '@cholla/numeric/internal'
import { type Block, fgmres, type LinearSystem, type Refinement, type RefineOptions, refine } from '@cholla/refine'
import { throwIfStopped } from '@cholla/scheduler/internal'
import { joinParts, promotedDType, splitParts } from '@cholla/sparse/internal'
import type { AnyMatrix } from '../formats.ts'
import type { Factor } from '../method.ts'
import { addProduct } from '../product.ts'
import type { SolveStage } from '../solution.ts'
import { normalizeColumns, type Scales } from './rounding.ts'

export interface Factored {
  readonly matrix: AnyMatrix
  /** ‖A‖∞ */
  readonly norm: number
  readonly factor: Factor
  /** Present if the factor is that of R A C, rounded to single precision. */
  readonly scales: Scales | undefined
  /** What R A C was multiplied by before it was rounded, or else 1. */
  readonly level: number
  readonly symmetry: 'hermitian' | 'symmetric' | undefined
}

export interface Recovered extends Refinement {
  readonly stage: Exclude<SolveStage, 'double'>
}

/** The system for each kind of solve: in the factor's own precision, or in double. */
export type Systems = (solves: 'native' | 'double') => LinearSystem

/** Refinement, and then FGMRES if that stalls at an error which is not `enough`. */
export function recover(systems: Systems, b: Block, enough: number, options: RefineOptions = {}): Recovered {
  const refined = refine(systems('native'), b, options)
  if (refined.backwardError <= enough || refined.backwardError === Infinity) {
    return { ...refined, stage: refined.iterations === 0 ? 'direct' : 'refinement' }
  }
  return { ...fgmres(systems('double'), b, { ...options, tolerance: enough, start: refined.x }), stage: 'fgmres' }
}

/** A X = B, for right-hand sides like `b`. */
export function systemsOf(factored: Factored, b: Block): Systems {
  const { matrix, norm, scales } = factored
  return (solves) => ({
    dtype: promotedDType(matrix.dtype, b),
    norm,
    addProduct: (x, y) => addProduct(matrix, x, y),
    solve(rhs): DenseMatrix {
      if (scales === undefined) return solveBlock(matrix.dtype, (part) => applyInverse(factored, part, solves), rhs)
      const scaled = scaleRows(copyOf(rhs), scales.row)
      return scaleRows(
        solveBlock(matrix.dtype, (part) => solveScaled(factored, part, solves), scaled),
        scales.col,
      )
    },
  })
}

/** R A C X = B, with the exact A, for right-hand sides of its own dtype. Its entries are near 1 at most. */
export function scaledSystemsOf(factored: Factored, { row, col }: Scales): Systems {
  return (solves) => ({
    dtype: factored.matrix.dtype,
    norm: 1,
    addProduct: withScaledProduct((x, y) => addProduct(factored.matrix, scaleRows(copyOf(x), col), y), row),
    solve: (rhs) => solveScaled(factored, copyOf(rhs), solves),
  })
}

/** R A X = R B, where `norm` is ‖R A‖∞ or a little more. */
export function withScaledRows(system: LinearSystem, row: Float64Array, norm: number): LinearSystem {
  const inverses = row.map((scale) => 1 / scale)
  return {
    dtype: system.dtype,
    norm,
    addProduct: withScaledProduct(system.addProduct, row),
    solve: (rhs) => system.solve(scaleRows(copyOf(rhs), inverses)),
  }
}

/** Y += R A X, from Y += A X. */
function withScaledProduct(add: LinearSystem['addProduct'], row: Float64Array): LinearSystem['addProduct'] {
  return (x, y) => {
    const product = zeros(y.dtype, y.rows, y.cols)
    add(x, product)
    const { data } = scaleRows(product, row)
    for (let at = 0; at < data.length; at++) y.data[at] += data[at]
  }
}

/** (R A C)⁻¹ B in double precision, for a B of any size, which it overwrites. */
function solveScaled(factored: Factored, b: Block, solves: 'native' | 'double'): Block {
  const restore = normalizeColumns(b, factored.level)
  b.data.set(applyInverse(factored, b, solves).data)
  restore(b)
  return b
}

function applyInverse({ matrix, factor, scales }: Factored, b: Block, solves: 'native' | 'double'): DenseMatrix {
  throwIfStopped()
  if (factor.applyInverse === undefined) return factor.solve(b)
  const native: DType = scales === undefined ? matrix.dtype : isComplex(matrix.dtype) ? 'complex64' : 'float32'
  const x = copyOperand('b', b, solves === 'native' ? native : b.dtype, b.rows)
  factor.applyInverse(x)
  return x
}

/** Applies the `solve` of a matrix of `dtype`. A real one solves for the two parts of a complex `b` side by side. */
function solveBlock(dtype: DType, solve: (b: Block) => DenseMatrix, b: Block): DenseMatrix {
  return isComplex(b.dtype) && !isComplex(dtype) ? joinParts(solve(splitParts(b))) : solve(b)
}
