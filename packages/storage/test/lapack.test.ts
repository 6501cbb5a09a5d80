/** Against the system's LAPACK. */
import type { DType } from '@cholla/core'
import { ALL_DTYPES, randomDefinite, roundoffOf, skipWithout } from '@cholla/testing'
import koffi from 'koffi'
import { describe, expect, type TestContext, test } from 'vitest'
import { convert, factorStored, invertStored } from '../src/index.ts'
import { bandOf, distance, TRIANGLES } from './formats.ts'

const PREFIX: Record<DType, string> = { float32: 's', float64: 'd', complex64: 'c', complex128: 'z' }

type Argument = string | number | Float32Array | Float64Array

function loadLapack(context: TestContext): ReturnType<typeof koffi.load> {
  try {
    return koffi.load('liblapack.so.3')
  } catch {
    return skipWithout(context, "the system's LAPACK")
  }
}

/** Fortran takes every argument by reference, then `info`, and then the length of each string. */
function lapackFor(context: TestContext, dtype: DType): (name: string, ...args: Argument[]) => void {
  const library = loadLapack(context)
  return (name, ...args) => {
    const info = new Int32Array(1)
    const pointers = args.map((arg) =>
      typeof arg === 'string' ? Buffer.from(arg) : typeof arg === 'number' ? Int32Array.of(arg) : arg,
    )
    const lengths = args.filter((arg) => typeof arg === 'string').map(() => 1)
    const types = [...pointers.map(() => 'void *'), 'void *', ...lengths.map(() => 'size_t')]
    library.func(`${PREFIX[dtype]}${name}_`, 'void', types)(...pointers, info, ...lengths)
    expect(info[0]).toBe(0)
  }
}

describe.each(ALL_DTYPES)('%s', (dtype) => {
  const tolerance = 100 * roundoffOf(dtype)
  const cases = [1, 2, 5, 6, 30, 31].flatMap((n) =>
    TRIANGLES.map((triangle) => ({ n, triangle, uplo: triangle[0].toUpperCase() })),
  )

  test('RFP arrays, factors and inverses, in all eight layouts', (context) => {
    const lapack = lapackFor(context, dtype)
    for (const { n, triangle, uplo } of cases) {
      const full = randomDefinite(dtype, n)
      for (const transposed of [false, true]) {
        const transr = transposed ? (dtype.startsWith('complex') ? 'C' : 'T') : 'N'
        const a = convert(full, 'rfp', { triangle, transposed })
        const theirs = a.data.slice().fill(Number.NaN)
        lapack('trttf', transr, uplo, n, full.data, n, theirs)
        expect(distance(a.data, theirs)).toBe(0)
        lapack('pftrf', transr, uplo, n, theirs)
        factorStored(a)
        expect(distance(a.data, theirs)).toBeLessThan(tolerance)
        lapack('pftri', transr, uplo, n, theirs)
        invertStored(a)
        expect(distance(a.data, theirs)).toBeLessThan(tolerance)
      }
    }
  })

  test('packed arrays and factors', (context) => {
    const lapack = lapackFor(context, dtype)
    for (const { n, triangle, uplo } of cases) {
      const full = randomDefinite(dtype, n)
      const a = convert(full, 'packed', { triangle })
      const theirs = a.data.slice().fill(Number.NaN)
      lapack('trttp', uplo, n, full.data, n, theirs)
      expect(distance(a.data, theirs)).toBe(0)
      lapack('pptrf', uplo, n, theirs)
      factorStored(a)
      expect(distance(a.data, theirs)).toBeLessThan(tolerance)
    }
  })

  test('band factors', (context) => {
    const lapack = lapackFor(context, dtype)
    for (const { n, triangle, uplo } of cases) {
      for (const bandwidth of [0, 1, 5, 20]) {
        const a = convert(bandOf(randomDefinite(dtype, n), bandwidth), 'band', { triangle, bandwidth })
        const theirs = a.data.slice()
        lapack('pbtrf', uplo, n, bandwidth, theirs, a.ld)
        factorStored(a)
        expect(distance(a.data, theirs)).toBeLessThan(tolerance)
      }
    }
  })
})
