/** Dense Cholesky, LDLᵀ and LU factors in a factor file. */
import type { DenseMatrix, Triangle, Values } from '@cholla/core'
import {
  bytesPerEntry,
  checkChoice,
  checkedPermutation,
  checkFactorFits,
  type FactorLimit,
  isComplex,
  TRIANGLES,
} from '@cholla/core/internal'
import { checkZeroTolerance } from '../arguments.ts'
import { type DenseCholeskySnapshot, restoreDenseCholesky, sizesOf } from '../cholesky/factor.ts'
import { choleskyFlops } from '../cholesky/factor-lower.ts'
import { type Execution, scaledTo } from '../execution.ts'
import { blocksOf } from '../ldl/diagonal.ts'
import { WORK_COLUMNS } from '../ldl/eliminate.ts'
import { type DenseLdlSnapshot, restoreDenseLdl } from '../ldl/factor.ts'
import { type DenseLuSnapshot, luFlops, restoreDenseLu } from '../lu/factor.ts'
import { workMatrix } from '../matrix/work.ts'
import {
  amountIn,
  arrayIn,
  type Codec,
  checkDiagonal,
  demand,
  type FactorRecord,
  flagIn,
  type Loading,
  loadedStats,
  runOf,
} from './record.ts'

/** No power of two beyond this takes one finite number to another. */
const LARGEST_EXPONENT = 2100

export const DENSE_CHOLESKY_CODEC: Codec<DenseCholeskySnapshot> = {
  kind: 'dense-cholesky',
  save: ({ state: { l, triangle, norm } }) => ({
    dtype: l.dtype,
    order: l.rows,
    fields: { triangle, norm },
    arrays: {},
    values: lowerRuns(l, false),
  }),
  load(record, execution, options): Loading {
    const l = roomFor(record, scaledTo(execution, choleskyFlops(record.dtype, record.order)), options)
    const norm = record.fields.norm === undefined ? undefined : amountIn(record, 'norm')
    const state = { l, norm, triangle: triangleIn(record), mustUseKernels: options.kernels !== undefined }
    const stats = loadedStats(sizesOf(l), execution)
    return {
      values: lowerRuns(l, false),
      finish: () => restoreDenseCholesky({ kind: 'dense-cholesky', state, stats }, execution),
    }
  },
}

export const DENSE_LDL_CODEC: Codec<DenseLdlSnapshot> = {
  kind: 'dense-ldl',
  save: ({ state: { l, options, reading, order, d } }) => ({
    dtype: l.dtype,
    order: l.rows,
    fields: { ...options, ...reading },
    arrays: { permutation: order, d },
    values: lowerRuns(l, true),
  }),
  load(record, available, options): Loading {
    const { dtype, order: n, fields } = record
    const { symmetry, zeroTolerance } = fields as DenseLdlSnapshot['state']['options']
    if (symmetry !== undefined) checkChoice('symmetry', symmetry, ['hermitian', 'symmetric'])
    checkZeroTolerance(zeroTolerance)
    const reading = { hermitian: flagIn(record, 'hermitian'), norm: amountIn(record, 'norm') }
    const d = arrayIn(record, 'd', Float64Array, 4 * n)
    demand(reading.hermitian || isComplex(dtype), 'a real matrix is marked as complex symmetric')
    const orders = blocksOf(d, reading.hermitian).reduce((sum, { order }) => sum + order, 0)
    demand(orders === n, 'a 2 × 2 pivot starts in the last column')
    const execution = scaledTo(available, choleskyFlops(dtype, n))
    const l = roomFor(record, execution, options)
    const state = {
      options: { triangle: triangleIn(record), symmetry, zeroTolerance },
      l,
      work: roomFor(record, execution, options, Math.min(n, WORK_COLUMNS)),
      order: checkedPermutation('permutation', arrayIn(record, 'permutation', Int32Array), n),
      d,
      reading,
    }
    const stats = loadedStats({ ...sizesOf(l), bytes: l.data.byteLength + state.work.data.byteLength }, execution)
    return { values: lowerRuns(l, true), finish: () => restoreDenseLdl({ kind: 'dense-ldl', state, stats }, execution) }
  },
}

export const DENSE_LU_CODEC: Codec<DenseLuSnapshot> = {
  kind: 'dense-lu',
  save: ({ state: { factors, swaps, ...fields } }) => ({
    dtype: factors.dtype,
    order: factors.rows,
    fields,
    arrays: { swaps },
    values: wholeColumns(factors),
  }),
  load(record, available, options): Loading {
    const { dtype, order: n } = record
    const swaps = arrayIn(record, 'swaps', Int32Array, n)
    const exponent = record.fields.exponent as number
    demand(
      swaps.every((row, k) => row >= k && row < n),
      'it exchanges a row that does not exist',
    )
    demand(Number.isInteger(exponent) && Math.abs(exponent) <= LARGEST_EXPONENT, 'its exponent is out of range')
    const flops = luFlops({ dtype, rows: n })
    const execution = scaledTo(available, flops)
    const factors = roomFor(record, execution, options)
    const state = { factors, swaps, exponent, norm: amountIn(record, 'norm') }
    const stats = loadedStats({ ...sizesOf(factors), nnz: n * n, flops }, execution)
    return {
      values: wholeColumns(factors),
      finish: () => restoreDenseLu({ kind: 'dense-lu', state, stats }, execution),
    }
  },
}

export function triangleIn({ fields: { triangle } }: FactorRecord): Triangle | undefined {
  if (triangle !== undefined) checkChoice('triangle', triangle, TRIANGLES)
  return triangle
}

function roomFor(
  { dtype, order }: FactorRecord,
  execution: Execution,
  limit: FactorLimit,
  cols: number = order,
): DenseMatrix {
  checkFactorFits(bytesPerEntry(dtype) * order * cols, limit)
  return workMatrix(execution, dtype, order, cols)
}

function* lowerRuns(l: DenseMatrix, isUnit: boolean): Generator<Values> {
  for (let j = 0; j < l.cols; j++) {
    const run = runOf(l, j, j, l.rows)
    yield run
    checkDiagonal(l.dtype, run, isUnit)
  }
}

function* wholeColumns(factors: DenseMatrix): Generator<Values> {
  for (let j = 0; j < factors.cols; j++) {
    yield runOf(factors, j, 0, factors.rows)
    demand(runOf(factors, j, j, j + 1).some(Boolean), 'a pivot is zero')
  }
}
