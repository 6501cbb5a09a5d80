/** Stored matrices over a caller's array. */
import type { BandMatrix, DType, HybridMatrix, PackedMatrix, RfpMatrix, StoredMatrix, Triangle } from '@cholla/core'
import {
  allocate,
  checkNumbers,
  checkObject,
  defaultDType,
  invalidArgument,
  isValuesOf,
  refuseLookalike,
  refuseMisspelt,
  refuseOptions,
  widthOf,
} from '@cholla/core/internal'
import { checkShape, entriesOf, type Shape, withData } from './shape.ts'

/** The argument of `packed`, and what those of the other storage formats share. */
export interface StoredInit {
  /** The order of the matrix. */
  rows: number
  /**
   * The entries in the format's own order, interleaved if complex. A typed array of the right type is used without a
   * copy.
   */
  data: ArrayLike<number>
  /** The triangle that `data` holds, by default `'lower'`. */
  triangle?: Triangle
  /** By default `'float32'` for a `Float32Array`, and `'float64'` for anything else. */
  dtype?: DType
}

/** The argument of `rfp`. */
export interface RfpInit extends StoredInit {
  /** LAPACK's TRANSR = 'T' or 'C'. By default false. */
  transposed?: boolean
}

/** The argument of `hybrid`. */
export interface HybridInit extends StoredInit {
  blockSize: number
}

/** The argument of `band`. */
export interface BandInit extends StoredInit {
  /** The diagonals on each side of the main one. */
  bandwidth: number
  /** The entries from one column to the next, by default `bandwidth + 1`. */
  ld?: number
}

type DTypeOf<I extends StoredInit> = I extends { dtype: infer D extends DType }
  ? D
  : 'dtype' extends keyof I
    ? DType
    : I['data'] extends Float32Array
      ? 'float32'
      : 'float64'

/** A Hermitian matrix in LAPACK's packed format. */
export function packed<const I extends StoredInit>(init: I): PackedMatrix<DTypeOf<I>>
export function packed<const I extends StoredInit>(init: I, options?: never): PackedMatrix<DTypeOf<I>> {
  return assemble({ format: 'packed', ...commonFields('packed', init, options) }, init.data)
}

/** A Hermitian matrix in LAPACK's Rectangular Full Packed format. */
export function rfp<const I extends RfpInit>(init: I): RfpMatrix<DTypeOf<I>>
export function rfp<const I extends RfpInit>(init: I, options?: never): RfpMatrix<DTypeOf<I>> {
  const common = commonFields('rfp', init, options)
  if (init.transposed === undefined) refuseLookalike('rfp', init, /^trans(r|pose)?$/i, 'transposed: true or false')
  return assemble({ format: 'rfp', ...common, transposed: init.transposed ?? false }, init.data)
}

/** A Hermitian matrix in the blocked hybrid format. */
export function hybrid<const I extends HybridInit>(init: I): HybridMatrix<DTypeOf<I>>
export function hybrid<const I extends HybridInit>(init: I, options?: never): HybridMatrix<DTypeOf<I>> {
  return assemble({ format: 'hybrid', ...commonFields('hybrid', init, options), blockSize: init.blockSize }, init.data)
}

/** A Hermitian matrix in LAPACK's band format. The cells of `data` outside the matrix are ignored and never written. */
export function band<const I extends BandInit>(init: I): BandMatrix<DTypeOf<I>>
export function band<const I extends BandInit>(init: I, options?: never): BandMatrix<DTypeOf<I>> {
  const common = commonFields('band', init, options)
  const { bandwidth, ld = bandwidth + 1 } = init
  return assemble({ format: 'band', ...common, bandwidth, ld }, init.data)
}

function commonFields(call: string, init: StoredInit, options: unknown): Omit<PackedMatrix, 'format' | 'data'> {
  checkObject('The argument', init)
  refuseOptions(call, options)
  refuseMisspelt(call, init, ['triangle', 'dtype', 'transposed'])
  if (init.triangle === undefined) refuseLookalike(call, init, /^(uplo|upper|lower)$/i, "triangle: 'lower' or 'upper'")
  const { rows, data, triangle = 'lower', dtype = defaultDType(data) } = init
  return { dtype, rows, cols: rows, triangle }
}

function assemble<M>(shape: Shape, numbers: ArrayLike<number>): M {
  checkShape('', shape)
  checkNumbers('data', numbers)
  const { format, dtype, rows } = shape
  const length = widthOf(dtype) * entriesOf(shape)
  if (numbers.length !== length) {
    throw invalidArgument('data', `${length} numbers for a ${format} ${dtype} matrix of order ${rows}`, numbers)
  }
  const data = isValuesOf(dtype, numbers) ? numbers : allocate(dtype, entriesOf(shape))
  if (data !== numbers) data.set(numbers)
  return withData(shape, data) as StoredMatrix & M
}
