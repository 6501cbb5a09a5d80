/** An option that is not honoured must be refused: to ignore it would answer another question. */
import { errorOf } from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import * as cholla from '../src/index.ts'

const { cholesky, convert, dense, gallery, ldl, lu, multiply, packed, qr, sparse, toDense, toRows } = cholla
const grid = gallery('laplace2d:2')
const full = toDense(grid)
const b = [1, 2, 3, 4]
const triplets = { rows: 2, cols: 2, row: [0, 1], col: [0, 0], values: [1, 2] }
const flat = { rows: 2, cols: 2, data: [1, 2, 3, 4] }
const triangle = { rows: 2, data: [2, 1, 2] }

test('a solve without operations refuses one', () => {
  const factors = [grid, full].flatMap((a) => [cholesky(a), ldl(a), cholla.mixedPrecision(a)])
  factors.push(qr(full), cholesky(convert(full, 'packed')), cholla.pivotedCholesky(full), cholla.choleskyBatch(full))
  for (const factor of factors) {
    expect(errorOf(() => factor.solve(b, { operation: 'adjoint' })).message).toMatch(/no option 'operation'/)
    expect([b].map(factor.solve, factor)).toHaveLength(1)
    expect(factor.dtype).toBe('float64')
  }
})

test.each([
  () => multiply(full, b, { operation: 'transpose' }),
  () => multiply(convert(full, 'band'), b, { operation: 'transpose' }),
  () => dense(flat, { order: 'row' }),
  () => sparse(triplets, { symmetry: 'symmetric' }),
  () => sparse(full, { dtype: 'float32' }),
  () => gallery('bucky', { dtype: 'float32' }),
  () => packed(triangle, { triangle: 'upper' }),
])('a call without options refuses them: %s', (call) => {
  expect(errorOf(call).message).toMatch(/It takes none/)
})

test('a constructor refuses a misspelt field, and lets others pass', () => {
  const fields = fc.constantFrom(
    [dense, flat, 'order'],
    [dense, flat, 'dtype'],
    [sparse, triplets, 'symmetry'],
    [sparse, triplets, 'base'],
    [packed, triangle, 'triangle'],
    [cholla.rfp, triangle, 'transposed'],
  )
  fc.assert(
    fc.property(fields, fc.nat(), ([construct, init, name], place) => {
      const at = place % (name.length - 1)
      const [head, tail] = [name.slice(0, at), name.slice(at + 2)]
      const [x, y] = name.slice(at)
      for (const slip of [y + x, y, `q${y}`, `${x}q${y}`, x.toUpperCase() + y].filter((slip) => slip !== x + y))
        expect(errorOf(() => construct({ ...init, [head + slip + tail]: 1 })).message).toContain(`Use ${name}`)
      expect(construct({ ...init, label: 'K', nnz: 2 })).toEqual(construct(init))
    }),
  )
})

test('every dense factorization keeps to maxFactorBytes', () => {
  for (const factorize of [cholesky, ldl, lu, qr, cholla.denseCholesky, cholla.pivotedCholesky]) {
    expect(errorOf(() => factorize(full, { maxFactorBytes: 127 })).code).toBe('TOO_LARGE')
    expect(factorize(full, { maxFactorBytes: 128 }).solve(b)[0]).toBeCloseTo(7 / 8, 12)
  }
})

test('sparse and toDense take either format, and the other conversions point to them', () => {
  const hermitian = sparse({ ...triplets, values: [1, 0, 2, 3], dtype: 'complex64', symmetry: 'hermitian' })
  for (const a of [grid, hermitian, full]) expect(toRows(toDense(a))).toEqual(toRows(a))
  expect(toDense(full).data).not.toBe(full.data)
  expect(sparse(grid)).toBe(grid)
  for (const call of [() => dense(grid), () => convert(grid, 'dense')]) expect(errorOf(call).message).toMatch(/toDense/)
  expect(errorOf(() => sparse(packed(triangle))).message).toMatch(/convert/)
})

test('nnzL means the same for LDLᵀ as for Cholesky', () => {
  const a = gallery('laplace2d:10')
  const factor = ldl(a)
  expect([factor.stats.nnzL, factor.lower().rowIndex.length]).toEqual(Array(2).fill(cholesky(a).stats.nnzL))
  expect(factor.stats.nnz).toBeGreaterThan(factor.stats.nnzL)
})
