/** Products and sums of vectors. The arithmetic is in double precision for every dtype. */
import type { Complex, DType, Scalar } from '@cholla/core'
import { checkOptionKeys, imaginaryPart, isComplex, realPart } from '@cholla/core/internal'
import { type BlasOptions, checkedScalar, type EntryOf, type RealDType, type ScalarOf, settingsOf } from './options.ts'
import { overlaps } from './overlap.ts'
import { checkedVector, columnOf, dtypeOf, type Strided, scaleVector, stridedOf, type VectorView } from './vector.ts'

/** Tells the dtype of a vector that is a bare typed array. */
export interface VectorOptions<D extends DType = DType> {
  /** Needed only to say that typed arrays hold complex entries, when no operand is a view. */
  dtype?: D
}

/** Checks the options and two vectors of one length. */
export function checkedPair(
  x: VectorView,
  y: VectorView,
  options: VectorOptions,
  keys: readonly string[],
): [Strided, Strided, DType] {
  checkOptionKeys(options, keys)
  const dtype = dtypeOf([x, y], options.dtype)
  const first = checkedVector('x', x, dtype)
  return [first, checkedVector('y', y, dtype, first.length), dtype]
}

/** xᴴ y, or xᵀ y with `conjugate: false`. */
export function dot<D extends DType = RealDType>(
  x: VectorView<D>,
  y: VectorView<D>,
  options?: VectorOptions<D> & Pick<BlasOptions, 'conjugate'>,
): EntryOf<D>
export function dot(x: VectorView, y: VectorView, options: VectorOptions & BlasOptions = {}): Scalar {
  const keys = ['conjugate', 'dtype']
  const [left, right, dtype] = checkedPair(x, y, options, keys)
  const { conjugate } = settingsOf(dtype, options, keys)
  return isComplex(dtype) ? complexDot(left, right, conjugate ? -1 : 1) : realDot(left, right)
}

function realDot({ data: x, length, first, step }: Strided, { data: y, first: start, step: stride }: Strided): number {
  let sum = 0
  for (let k = 0, p = first, q = start; k < length; k++, p += step, q += stride) sum += x[p] * y[q]
  return sum
}

function complexDot(left: Strided, right: Strided, sign: number): Complex {
  const [x, y] = [left.data, right.data]
  let [re, im] = [0, 0]
  for (let k = 0, p = left.first, q = right.first; k < left.length; k++, p += left.step, q += right.step) {
    re += x[p] * y[q] - sign * x[p + 1] * y[q + 1]
    im += x[p] * y[q + 1] + sign * x[p + 1] * y[q]
  }
  return { re, im }
}

/** y += α x */
export function axpy<D extends DType = RealDType>(
  x: VectorView<D>,
  y: VectorView<D>,
  options: VectorOptions<D> & Pick<BlasOptions<NoInfer<D>>, 'alpha'> = {},
): void {
  const keys = ['alpha', 'dtype']
  const [source, target, dtype] = checkedPair(x, y, options, keys)
  const { alpha } = settingsOf(dtype, options, keys)
  if (alpha === 0) return
  addMultiple(alpha, overlaps(source.matrix, target.matrix) ? stridedOf(columnOf(source)) : source, target)
}

function addMultiple(alpha: Scalar, source: Strided, target: Strided): void {
  const { data: x, length, first, step } = source
  const { data: y, first: start, step: stride } = target
  const [re, im] = [realPart(alpha), imaginaryPart(alpha)]
  if (!isComplex(source.matrix.dtype)) {
    for (let k = 0, p = first, q = start; k < length; k++, p += step, q += stride) y[q] += re * x[p]
    return
  }
  for (let k = 0, p = first, q = start; k < length; k++, p += step, q += stride) {
    y[q] += re * x[p] - im * x[p + 1]
    y[q + 1] += re * x[p + 1] + im * x[p]
  }
}

/** x = α x. With α = 0 it writes zeros, whatever x held. */
export function scal<D extends DType = RealDType>(
  x: VectorView<D>,
  options: VectorOptions<D> & { alpha: ScalarOf<NoInfer<D>> },
): void {
  checkOptionKeys(options, ['alpha', 'dtype'])
  const dtype = dtypeOf([x], options.dtype)
  scaleVector(checkedScalar('alpha', options.alpha, dtype), checkedVector('x', x, dtype))
}
