/** What a stored matrix is apart from its entries, and the checks of that. */
import type { StoredMatrix, Values } from '@cholla/core'
import {
  arrayTypeOf,
  checkChoice,
  checkCount,
  checkFlag,
  DTYPES,
  invalidArgument,
  isValuesOf,
  STORED_FORMATS,
  TRIANGLES,
  widthOf,
} from '@cholla/core/internal'
import { tilingOf } from '@cholla/dense/internal'
import { triangleEntries } from './layout/formats.ts'

export type StoredFormat = StoredMatrix['format']

type WithoutData<M> = M extends StoredMatrix ? Omit<M, 'data'> : never

export type Shape = WithoutData<StoredMatrix>

/** Block edges fall on multiples of this, to keep the register tiles of the kernels whole. */
const BLOCK_ALIGNMENT = 8

/** The size that gives as many blocks as full storage has tiles, all but the last alike. */
export function defaultBlockSize(order: number): number {
  const count = Math.max(1, tilingOf(order, order).pivotTiles)
  return BLOCK_ALIGNMENT * Math.max(1, Math.ceil(order / count / BLOCK_ALIGNMENT))
}

export function entriesOf(shape: Shape): number {
  return shape.format === 'band' ? shape.ld * shape.rows : triangleEntries(shape.rows)
}

export function withData(shape: Shape, data: Values): StoredMatrix {
  return { ...shape, data }
}

/** Whether `value` claims one of the formats of this package. */
export function isStored(value: unknown): value is StoredMatrix {
  return STORED_FORMATS.includes((value as StoredMatrix | null | undefined)?.format as StoredFormat)
}

/** `prefix` comes before the name of a field in a message. */
export function checkShape(prefix: string, shape: Shape): void {
  checkChoice(`${prefix}dtype`, shape.dtype, DTYPES)
  checkCount(`${prefix}rows`, shape.rows)
  if (shape.cols !== shape.rows) throw invalidArgument(`${prefix}cols`, `${shape.rows}, as rows is`, shape.cols)
  checkChoice(`${prefix}triangle`, shape.triangle, TRIANGLES)
  if (shape.format === 'rfp') checkFlag(`${prefix}transposed`, shape.transposed)
  if (shape.format === 'hybrid') checkAtLeast(`${prefix}blockSize`, shape.blockSize, 1)
  if (shape.format === 'band') {
    checkCount(`${prefix}bandwidth`, shape.bandwidth)
    checkAtLeast(`${prefix}ld`, shape.ld, shape.bandwidth + 1)
  }
}

function checkAtLeast(name: string, value: number, least: number): void {
  if (!Number.isInteger(value) || value < least) throw invalidArgument(name, `a whole number, ${least} or more`, value)
  checkCount(name, value)
}

/** Checks that `value` is a stored matrix whose data holds its layout. */
export function checkStored(name: string, value: unknown): asserts value is StoredMatrix {
  if (!isStored(value)) throw invalidArgument(name, 'a packed, RFP, hybrid or band matrix', value)
  checkShape(`${name}.`, value)
  const { dtype, data } = value
  const needed = widthOf(dtype) * entriesOf(value)
  if (!isValuesOf(dtype, data) || data.length !== needed) {
    throw invalidArgument(`${name}.data`, `a ${arrayTypeOf(dtype).name} of ${needed} numbers`, data)
  }
}

/** The fields of `a` but its data, so that what keeps them does not keep the caller's array. */
export function shapeOf({ data: _, ...shape }: StoredMatrix): Shape {
  return shape
}

/** Whether two matrices of one order keep each entry in the same place. */
export function haveSameLayout(a: Shape, b: Shape): boolean {
  if (a.triangle !== b.triangle) return false
  if (a.format === 'rfp') return b.format === 'rfp' && a.transposed === b.transposed
  if (a.format === 'hybrid') return b.format === 'hybrid' && a.blockSize === b.blockSize
  if (a.format === 'band') return b.format === 'band' && a.bandwidth === b.bandwidth && a.ld === b.ld
  return b.format === 'packed'
}
