/** The one way in which the iterative methods take a matrix or a function. */
import { ChollaError, type DType, type Matrix, type StoredMatrix } from '@cholla/core'
import {
  checkChoice,
  checkCount,
  checkFinite,
  checkNumbers,
  DTYPES,
  invalidArgument,
  isAllFinite,
  isList,
  isSingle,
  refuseLookalike,
  widthOf,
} from '@cholla/core/internal'
import { canonical, checkFiniteEntries, checkMatrix, csc } from '@cholla/sparse/internal'
import { checkStored, isStored, storedNorm } from '@cholla/storage/internal'
import { type Apply, denseProducts, onParts, type Products, sparseProducts, storedProducts } from './products.ts'
import { newVector, type Width } from './vectors.ts'

/**
 * A linear map. It returns the image of `x`, or writes it to `y`, which arrives as zeros. Both arrays are reused from
 * call to call. Complex entries are interleaved.
 */
export type LinearFunction = (x: Float64Array, y: Float64Array) => unknown

/** A matrix that is known only by its products. */
export interface FunctionOperator<D extends DType = DType> {
  readonly rows: number
  /** By default, `rows`. */
  readonly cols?: number
  /** By default `'float64'`. A real operator is only ever given real vectors. */
  readonly dtype?: D
  /** A x */
  readonly apply: LinearFunction
  /** Aᴴ x, for the methods that need it. */
  readonly applyAdjoint?: LinearFunction
}

/** A matrix in any format, or its products. */
export type LinearOperator<D extends DType = DType> = Matrix<D> | StoredMatrix<D> | FunctionOperator<D>

/** A checked operator. If a caller's function has no adjoint, `applyAdjoint` throws an error that asks for one. */
export interface Operator extends Products {
  readonly rows: number
  readonly cols: number
  /** That of the caller's matrix, or its complex counterpart after `asComplex`. Products are in double precision. */
  readonly dtype: DType
  readonly width: Width
  /** Whether the format says that A = Aᴴ. The values are not inspected. */
  readonly hermitian: boolean
  readonly hasAdjoint: boolean
}

/** Checks the structure and the values of `a`. For a bare function, pass `{ rows, dtype, apply }`. */
export function operatorOf(name: string, a: LinearOperator): Operator {
  if (typeof a !== 'object' || a === null || !('format' in a || 'apply' in a)) {
    throw invalidArgument(name, 'a matrix, as dense() or sparse() makes, or { rows, apply }', a)
  }
  if (!('format' in a)) return functionOperator(name, a)
  const checked = (products: Products, hermitian: boolean): Operator => {
    const { rows, cols, dtype } = a
    return { rows, cols, dtype, width: widthOf(dtype), hermitian, hasAdjoint: true, ...products }
  }
  if (isStored(a)) {
    checkStored(name, a)
    storedNorm(a) // It refuses entries that are not finite, and a diagonal that is not real.
    return checked(storedProducts(a), true)
  }
  checkMatrix(name, a)
  if (a.format === 'dense') {
    checkFinite(name, a)
    return checked(denseProducts(a), false)
  }
  // Repeated entries add up in double precision, as they do in `multiply`.
  const wide = widthOf(a.dtype) === 1 ? 'float64' : 'complex128'
  const sorted = canonical(isSingle(a.dtype) ? csc(wide, a, new Float64Array(a.values), a.symmetry) : a)
  checkFiniteEntries(name, sorted)
  const hermitian = a.symmetry === 'hermitian' || (a.symmetry === 'symmetric' && widthOf(a.dtype) === 1)
  return checked(sparseProducts(sorted, hermitian), hermitian)
}

/** `a` as an operator on complex vectors. */
export function asComplex(a: Operator): Operator {
  if (a.width === 2) return a
  const { rows, cols } = a
  const dtype = isSingle(a.dtype) ? 'complex64' : 'complex128'
  return {
    ...a,
    dtype,
    width: 2,
    apply: onParts(a.apply, rows, cols),
    applyAdjoint: onParts(a.applyAdjoint, cols, rows),
  }
}

function functionOperator(name: string, a: FunctionOperator): Operator {
  const { rows, cols = rows, dtype = 'float64' } = a
  refuseLookalike(name, a, /^(complex|columns|adjoint|transpose)$/, 'rows, cols, dtype, apply and applyAdjoint')
  checkCount(`${name}.rows`, rows)
  checkCount(`${name}.cols`, cols)
  checkChoice(`${name}.dtype`, dtype, DTYPES)
  const width = widthOf(dtype)
  const guard = (key: 'apply' | 'applyAdjoint', length: number): Apply => {
    const map = a[key]
    if (typeof map !== 'function') throw invalidArgument(`${name}.${key}`, 'a function', map)
    return guarded(`${name}'s ${key === 'apply' ? 'function' : 'adjoint'}`, map.bind(a), width * length)
  }
  const hasAdjoint = a.applyAdjoint !== undefined
  const applyAdjoint = hasAdjoint ? guard('applyAdjoint', rows) : (): void => refuseWithoutAdjoint(name)
  return { rows, cols, dtype, width, hermitian: false, hasAdjoint, apply: guard('apply', cols), applyAdjoint }
}

export function refuseWithoutAdjoint(name: string): never {
  const message = `This method also needs the adjoint of ${name}. Pass ${name} as { rows, apply, applyAdjoint }`
  throw new ChollaError('INVALID_ARGUMENT', message)
}

/** A caller's function gets a finite copy of x, which it may overwrite, and its result is checked. */
function guarded(name: string, map: LinearFunction, length: number): Apply {
  const copy = newVector(length)
  return (x, y) => {
    if (!isAllFinite(x)) return void y.fill(Number.NaN)
    copy.set(x)
    const result = map(copy, y.fill(0))
    if (isList(result) && result.length === y.length) {
      checkNumbers(`The result of ${name}`, result)
      y.set(result)
    } else if (typeof result === 'object' || (map.length === 1 && !y.some(Boolean))) {
      throw invalidArgument(
        `The result of ${name}`,
        `${y.length} numbers, returned or written to its second argument`,
        result,
      )
    }
    if (isAllFinite(y)) return
    const at = y.findIndex((value) => !Number.isFinite(value))
    throw new ChollaError(
      'NON_FINITE',
      `${name} gave ${y[at]} at position ${at} for a finite vector. Check it, or scale it`,
    )
  }
}
