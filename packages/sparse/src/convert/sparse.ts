import { ChollaError, type DType, type Matrix, type SparseMatrix } from '@cholla/core'
import {
  checkChoice,
  checkCount,
  checkNumbers,
  checkObject,
  checkSquare,
  DTYPES,
  defaultDType,
  invalidArgument,
  isComplex,
  isList,
  refuseLookalike,
  refuseMisspelt,
  refuseOptions,
  STORED_FORMATS,
  widthOf,
} from '@cholla/core/internal'
import { checkMatrix } from '../csc/check.ts'
import { compress } from '../csc/compress.ts'
import { SYMMETRIES } from '../csc/csc.ts'
import type { Entries, SparseInit } from './init.ts'
import { nonzerosOf } from './nonzeros.ts'
import { positionsOf, withoutBigInt } from './positions.ts'

/**
 * A sparse matrix from triplets, or from compressed rows or columns as SciPy names them. Entries may come in any order.
 * Duplicates add up, and explicit zeros stay in the pattern. Of a dense matrix it gives the nonzero entries, and
 * a sparse one comes back as it is.
 */
export function sparse<D extends DType>(a: Matrix<D>): SparseMatrix<D>
export function sparse<D extends DType>(init: SparseInit & { dtype: D }): SparseMatrix<D>
export function sparse(init: SparseInit & Entries<Float32Array> & { dtype?: undefined }): SparseMatrix<'float32'>
export function sparse(init: SparseInit & { dtype?: undefined }): SparseMatrix<'float64'>
export function sparse(init: SparseInit): SparseMatrix
export function sparse(given: SparseInit | Matrix, options?: never): SparseMatrix {
  checkObject('The argument of sparse', given)
  refuseOptions('sparse', options)
  const { format = '' }: { format?: string } = given
  if (STORED_FORMATS.some((stored) => stored === format))
    throw invalidArgument('A', "sparse or dense, as convert(A, 'dense') gives", given)
  // SciPy's arrays have the format 'csc' too.
  if (format !== 'dense' && !('colPtr' in given)) return fromArrays(given as SparseInit)
  const a = given as Matrix
  checkMatrix('A', a)
  return a.format === 'dense' ? nonzerosOf(a) : a
}

function fromArrays(init: SparseInit): SparseMatrix {
  if (init.symmetry === undefined) {
    refuseLookalike('sparse', init, /^(is)?(sym|herm)/i, "symmetry: 'symmetric' or 'hermitian'")
  }
  if (init.base === undefined) refuseLookalike('sparse', init, /(index|one).?(base|index)/i, 'base: 1')
  refuseMisspelt('sparse', init, ['dtype', 'symmetry', 'base'])
  const { rows, cols } = sizeOf(init)
  const [name, values] = entriesOf(init)
  const { dtype = defaultDType(values), symmetry = 'general' } = init
  checkChoice('dtype', dtype, DTYPES)
  checkChoice('symmetry', symmetry, SYMMETRIES)
  if (symmetry !== 'general') checkSquare(`A ${symmetry} matrix`, { rows, cols })
  const { row, col } = positionsOf(init, rows, cols)
  checkNumbers(name, values)
  if (values.length !== widthOf(dtype) * row.length) {
    const layout = isComplex(dtype) ? 'a re, im pair' : 'one'
    throw invalidArgument(name, `of length ${widthOf(dtype) * row.length} (${layout} for each entry)`, values)
  }
  return compress({ dtype, rows, cols, row, col, values, symmetry })
}

function sizeOf(init: { rows?: unknown; cols?: unknown; shape?: unknown }): { rows: number; cols: number } {
  const { shape = [init.rows, init.cols] } = init
  if (!isList(shape) || shape.length !== 2) throw invalidArgument('shape', '[rows, cols]', shape)
  const [rows, cols] = Array.from(shape, withoutBigInt)
  checkCount(init.shape ? 'shape[0]' : 'rows', rows)
  checkCount(init.shape ? 'shape[1]' : 'cols', cols)
  if (withoutBigInt(init.rows ?? rows) !== rows || withoutBigInt(init.cols ?? cols) !== cols) {
    throw new ChollaError('INVALID_ARGUMENT', `shape is [${rows}, ${cols}], but rows or cols differs. Give only one`)
  }
  return { rows, cols }
}

function entriesOf({ values, data }: { values?: unknown; data?: unknown }): [name: string, values: unknown] {
  if (data === undefined) return ['values', values]
  if (values === undefined) return ['data', data]
  throw new ChollaError('INVALID_ARGUMENT', 'values and data are two names for the entries. Give only one')
}
