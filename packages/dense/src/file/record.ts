/** What a factor file holds, between the bytes and the factor. `docs/factor-files.md` lists it for each kind. */
import type { DenseMatrix, DType, Values } from '@cholla/core'
import { corruptFile, type FactorLimit, isAllFinite, isComplex, widthOf } from '@cholla/core/internal'
import type { Execution, ExecutionOptions } from '../execution.ts'
import type { Outcome } from '../factor/base.ts'

export type RecordArray = Int32Array | Float32Array | Float64Array

export interface FactorRecord {
  readonly dtype: DType
  readonly order: number
  /** Plain data, for JSON. */
  readonly fields: Readonly<Record<string, unknown>>
  readonly arrays: Readonly<Record<string, RecordArray>>
}

/** The entries of the factors pass in runs, each valid until the next, so that no second copy of them is made. */
export interface Saving extends FactorRecord {
  readonly values: Iterable<Values>
}

export interface Loading<Result = object> {
  /** Each run is filled before the next is asked for. */
  readonly values: Iterable<Values>
  finish(): Result
  /** Gives up what is held outside memory, if the loading fails. */
  abandon?(): void
}

export interface Codec<Source, Options = unknown> {
  readonly kind: string
  save(source: Source): Saving
  /** A field that is refused as an invalid argument counts as corrupt. */
  load(record: FactorRecord, execution: Execution, options: ExecutionOptions & FactorLimit & Options): Loading
}

export function demand(holds: boolean, reason: string): asserts holds {
  if (!holds) throw corruptFile(reason)
}

/** The array `name`, which must be of this type, finite, and of `length` numbers if that is given. */
export function arrayIn<T extends RecordArray>(
  record: FactorRecord,
  name: string,
  Type: new (length: number) => T,
  length?: number,
): T {
  const array: unknown = record.arrays[name]
  demand(
    array instanceof Type && array.length === (length ?? array.length),
    `its array ${name} is missing or misshapen`,
  )
  demand(array instanceof Int32Array || isAllFinite(array as Values), `its array ${name} is not finite`)
  return array
}

/** The field `name`, which must be a number, 0 or more. */
export function amountIn({ fields }: FactorRecord, name: string): number {
  const amount = fields[name]
  demand(typeof amount === 'number' && amount >= 0, `its ${name} is not a number, 0 or more`)
  return amount
}

export function flagIn({ fields }: FactorRecord, name: string): boolean {
  demand(typeof fields[name] === 'boolean', `its field ${name} is neither true nor false`)
  return fields[name]
}

/** Rows `first` to `end` − 1 of column j. */
export function runOf({ dtype, data, offset, ld }: DenseMatrix, j: number, first: number, end: number): Values {
  const width = widthOf(dtype)
  return data.subarray(width * (offset + first + j * ld), width * (offset + end + j * ld))
}

/** Checks the entry that starts a column of L. */
export function checkDiagonal(dtype: DType, run: Values, isUnit: boolean): void {
  const isSound = (isUnit ? run[0] === 1 : run[0] > 0) && (!isComplex(dtype) || run[1] === 0)
  demand(isSound, `the diagonal of L is not ${isUnit ? 'all ones' : 'positive'}`)
}

/** The statistics of a factor that was loaded. */
export function loadedStats<Sizes extends Omit<Outcome, 'kernels' | 'threads'>>(
  sizes: Sizes,
  { kernels }: Execution,
): Sizes & Outcome & { milliseconds: number } {
  return { ...sizes, kernels: kernels.name, threads: 1, milliseconds: 0 }
}
