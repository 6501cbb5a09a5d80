import { ChollaError } from './errors.ts'

/** The type of a matrix's entries. A complex one is named by the bits of both its parts. */
export type DType = 'float32' | 'float64' | 'complex64' | 'complex128'

export const DTYPES: readonly DType[] = ['float32', 'float64', 'complex64', 'complex128']

/** The array that holds entries of a dtype. Complex entries are interleaved: re, im, re, im, … */
export type Values<D extends DType = DType> = D extends 'float32' | 'complex64' ? Float32Array : Float64Array

/** A complex number as an object. In an array it is two numbers, re and then im. */
export interface Complex {
  readonly re: number
  readonly im: number
}

/** A real or complex number. */
export type Scalar = number | Complex

export function isComplex(dtype: DType): boolean {
  return dtype === 'complex128' || dtype === 'complex64'
}

export function isSingle(dtype: DType): boolean {
  return dtype === 'float32' || dtype === 'complex64'
}

/** The numbers in one entry. */
export function widthOf(dtype: DType): 1 | 2 {
  return isComplex(dtype) ? 2 : 1
}

export function bytesPerEntry(dtype: DType): number {
  return widthOf(dtype) * (isSingle(dtype) ? 4 : 8)
}

/** ε, the largest relative error of one rounding. */
export function unitRoundoff(dtype: DType): number {
  return isSingle(dtype) ? 2 ** -24 : 2 ** -53
}

/** Real operations in one multiply-add of entries, relative to a real one. */
export function flopWeight(dtype: DType): 1 | 4 {
  return isComplex(dtype) ? 4 : 1
}

export function realPart(value: Scalar): number {
  return typeof value === 'number' ? value : value.re
}

export function imaginaryPart(value: Scalar): number {
  return typeof value === 'number' ? 0 : value.im
}

/** |re + i·im|, without overflow or underflow, and far faster than `Math.hypot` in the usual range. */
export function modulus(re: number, im: number): number {
  const square = re * re + im * im
  if (square > 1e-290 && square < 1e290) return Math.sqrt(square)
  return im === 0 ? Math.abs(re) : Math.hypot(re, im)
}

export function arrayTypeOf(dtype: DType): Float32ArrayConstructor | Float64ArrayConstructor {
  return isSingle(dtype) ? Float32Array : Float64Array
}

/** Whether `value` is the typed array of `dtype`, from this realm or another. */
export function isValuesOf<D extends DType>(dtype: D, value: unknown): value is Values<D> {
  const type = arrayTypeOf(dtype)
  return value instanceof type || (ArrayBuffer.isView(value) && Reflect.get(value, Symbol.toStringTag) === type.name)
}

/** Runs an allocation of `bytes`, and turns the engine's refusal into `TOO_LARGE`. */
export function tryAllocate<T>(bytes: number, allocation: () => T): T {
  try {
    return allocation()
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause
    const size = `${(bytes / 2 ** 30).toFixed(1)} GiB`
    throw new ChollaError('TOO_LARGE', `Cannot allocate ${size}. Use a smaller problem or more memory`, { cause })
  }
}

/** An array of `entries` zeros. */
export function allocate<D extends DType>(dtype: D, entries: number): Values<D> {
  const type = arrayTypeOf(dtype)
  return tryAllocate(entries * bytesPerEntry(dtype), () => new type(entries * widthOf(dtype)) as Values<D>)
}
