/** Plane rotations. */
import { ChollaError, type Complex, type DType, type Scalar } from '@cholla/core'
import { checkObject, imaginaryPart, isComplex, realPart } from '@cholla/core/internal'
import { checkedPair, type VectorOptions } from './level1.ts'
import { checkedScalar, checkReal, type RealDType, type ScalarOf } from './options.ts'
import { overlaps } from './overlap.ts'
import type { Strided, VectorView } from './vector.ts'

/** The unitary matrix [c, s; −conj(s), c]. */
export interface Rotation<S extends Scalar = Scalar> {
  readonly c: number
  readonly s: S
}

/**
 * The rotation that takes (a, b) to (r, 0), with c ≥ 0. Where `a` is 0, r is |b|. Only r can overflow, and only if its
 * true value does. `s` and `r` are complex if `a` or `b` is.
 */
export function rotg(a: number, b: number): Rotation<number> & { readonly r: number }
export function rotg(a: Complex, b: Scalar): Rotation<Complex> & { readonly r: Complex }
export function rotg(a: Scalar, b: Complex): Rotation<Complex> & { readonly r: Complex }
export function rotg(a: Scalar, b: Scalar): Rotation & { readonly r: Scalar }
export function rotg(a: Scalar, b: Scalar): Rotation & { readonly r: Scalar } {
  const { c, s, r } = annihilate(checkedScalar('a', a, 'complex128'), checkedScalar('b', b, 'complex128'))
  return typeof a === 'number' && typeof b === 'number' ? { c, s: s.re, r: r.re } : { c, s, r }
}

function largestPart(z: Scalar): number {
  return Math.max(Math.abs(realPart(z)), Math.abs(imaginaryPart(z)))
}

function divided(z: Scalar, divisor: number): Complex {
  return { re: realPart(z) / divisor, im: imaginaryPart(z) / divisor }
}

/** z / |z|, or 1 for 0. */
function phaseOf(z: Scalar): Complex {
  if (z === 0) return { re: 1, im: 0 }
  const scaled = divided(z, largestPart(z))
  return divided(scaled, Math.hypot(scaled.re, scaled.im))
}

/** With h = √(|a|² + |b|²): c = |a| / h, s = phase(a) conj(b) / h and r = phase(a) h. */
function annihilate(a: Scalar, b: Scalar): Rotation<Complex> & { readonly r: Complex } {
  if (b === 0) return { c: 1, s: { re: 0, im: 0 }, r: divided(a, 1) }
  const scale = Math.max(largestPart(a), largestPart(b))
  const [f, g, phase] = [divided(a, scale), divided(b, scale), phaseOf(a)]
  const h = Math.hypot(f.re, f.im, g.re, g.im)
  return {
    c: Math.hypot(f.re, f.im) / h,
    s: divided({ re: phase.re * g.re + phase.im * g.im, im: phase.im * g.re - phase.re * g.im }, h),
    r: { re: phase.re * h * scale, im: phase.im * h * scale },
  }
}

/** (x, y) = (c x + s y, c y − conj(s) x), entry by entry. x and y must not overlap. */
export function rot<D extends DType = RealDType>(
  x: VectorView<D>,
  y: VectorView<D>,
  rotation: Rotation<ScalarOf<NoInfer<D>>>,
  options: VectorOptions<D> = {},
): void {
  const [first, second, dtype] = checkedPair(x, y, options, ['dtype'])
  checkObject('rotation', rotation)
  const c = checkedScalar('rotation.c', rotation.c, dtype)
  const s = checkedScalar('rotation.s', rotation.s, dtype)
  checkReal('rotation.c', c, 'in every dtype')
  if (overlaps(first.matrix, second.matrix)) {
    throw new ChollaError('INVALID_ARGUMENT', 'x and y share memory, but a rotation writes both')
  }
  if (isComplex(dtype)) rotateComplex(first, second, realPart(c), realPart(s), imaginaryPart(s))
  else rotateReal(first, second, realPart(c), realPart(s))
}

function rotateReal(first: Strided, second: Strided, c: number, s: number): void {
  const [x, y] = [first.data, second.data]
  for (let k = 0, p = first.first, q = second.first; k < first.length; k++, p += first.step, q += second.step) {
    const old = x[p]
    x[p] = c * old + s * y[q]
    y[q] = c * y[q] - s * old
  }
}

function rotateComplex(first: Strided, second: Strided, c: number, sRe: number, sIm: number): void {
  const [x, y] = [first.data, second.data]
  for (let k = 0, p = first.first, q = second.first; k < first.length; k++, p += first.step, q += second.step) {
    const xRe = x[p]
    const xIm = x[p + 1]
    x[p] = c * xRe + (sRe * y[q] - sIm * y[q + 1])
    x[p + 1] = c * xIm + (sRe * y[q + 1] + sIm * y[q])
    y[q] = c * y[q] - (sRe * xRe + sIm * xIm)
    y[q + 1] = c * y[q + 1] - (sRe * xIm - sIm * xRe)
  }
}
