/** The algebra on nested arrays of [re, im], to compare with. */
import { randomSparse, roundoffOf, scrambled, toDense } from '@cholla/testing'
import fc from 'fast-check'
import { expect } from 'vitest'
import { canonical, checkSparse } from '../src/internal.ts'
import { anyDType, entriesOf } from './arbitraries.ts'

export const plus = ([a, b], [c, d]) => [a + c, b + d]
export const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c]
export const pairOf = (scalar) => (typeof scalar === 'number' ? [scalar, 0] : [scalar.re, scalar.im])
export const range = (n) => Array.from({ length: n }, (_, k) => k)
export const total = (n, term) => range(n).map(term).reduce(plus, [0, 0])
export const full = (a) => entriesOf(a.format === 'csc' ? toDense(a) : a)
export const isComplex = ({ dtype }) => dtype.startsWith('complex')

export function promoted(matrices, scalars = []) {
  const double = matrices.some(({ dtype }) => dtype === 'float64' || dtype === 'complex128')
  const complex = matrices.some(isComplex) || scalars.some((scalar) => typeof scalar !== 'number')
  return [
    ['float32', 'float64'],
    ['complex64', 'complex128'],
  ][+complex][+double]
}

/** Any dtype and storage, canonical or not. */
export const matrixOfSize = (rows, cols) =>
  fc
    .tuple(anyDType, fc.nat(4), fc.nat(), fc.constantFrom('general', 'symmetric', 'hermitian'), fc.boolean())
    .map(([dtype, entries, seed, symmetry, scramble]) => {
      const a = randomSparse(dtype, rows, cols, entries, seed, rows === cols ? symmetry : 'general')
      return scramble ? scrambled(a, seed) : a
    })

/** Square half of the time. */
export const anySize = fc.tuple(fc.nat(6), fc.nat(6), fc.boolean()).map(([m, n, square]) => [m, square ? m : n])
export const anyMatrix = anySize.chain(([m, n]) => matrixOfSize(m, n))

export function expectEntries(result, rows, cols, entry) {
  expect([result.rows, result.cols]).toEqual([rows, cols])
  const errors = full(result).flatMap((line, i) =>
    line.map(([re, im], j) => Math.hypot(re - entry(i, j)[0], im - entry(i, j)[1])),
  )
  expect(Math.max(0, ...errors)).toBeLessThan(50 * roundoffOf(result.dtype))
}

/** Runs `operation`, and checks that its result is canonical and new, and that `inputs` are untouched. */
export function checked(operation, ...inputs) {
  const before = JSON.stringify(inputs)
  const result = operation(...inputs)
  expect(JSON.stringify(inputs)).toBe(before)
  checkSparse('The result', result)
  expect(canonical(result)).toBe(result)
  const buffers = (a) => [a.colPtr?.buffer, a.rowIndex?.buffer, a.values?.buffer]
  expect(inputs.flat(2).some((a) => a && buffers(a).some((buffer) => buffers(result).includes(buffer)))).toBe(false)
  return result
}

export const asColumn = (dtype, data) => ({
  format: 'dense',
  dtype,
  rows: data.length / (isComplex({ dtype }) ? 2 : 1),
  cols: 1,
  data,
  offset: 0,
  ld: data.length,
})
