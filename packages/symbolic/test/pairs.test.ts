import { gallery } from '@cholla/sparse'
import {
  ALL_DTYPES,
  type Entry,
  errorOf,
  randomSparse,
  saddlePoint,
  scrambled,
  sparseOf,
  storedEntries,
  withBothTriangles,
} from '@cholla/testing'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { analyze } from '../src/index.ts'
import { structureOf } from '../src/internal.ts'
import { matchedPartners } from '../src/pairs.ts'

const matching = { ordering: 'matching' } as const

/** A triangle with entries 1 off the diagonal, whose matching is one cycle of three. */
function triangle(diagonal: number[]) {
  const entries = diagonal.map((value, j): Entry => [j, j, [value, 0]])
  entries.push([1, 0, [1, 0]], [2, 0, [1, 0]], [2, 1, [1, 0]])
  return sparseOf('float64', 3, 3, entries, 'symmetric')
}

it('keeps each pair in one front, also where the matrix is structurally singular', () => {
  let pairs = 0
  const sizes = fc.integer({ min: 1, max: 150 })
  fc.assert(
    fc.property(fc.constantFrom(...ALL_DTYPES), sizes, fc.nat(5), fc.nat(), (dtype, n, perColumn, seed) => {
      const entries = storedEntries(randomSparse(dtype, n, n, perColumn, seed)).filter(([i, j]) => i >= j)
      const a = sparseOf(dtype, n, n, entries, 'symmetric')
      const analysis = analyze(a, matching)
      const { order, fronts } = structureOf(analysis)
      const frontOf = new Int32Array(n).fill(-1)
      for (let f = 0; f < fronts.count; f++) {
        for (const v of order.subarray(fronts.firstColumn[f], fronts.firstColumn[f + 1])) frontOf[v] = f
      }
      expect(frontOf).not.toContain(-1)
      const paired = [...matchedPartners(a).entries()].filter(([, w]) => w >= 0)
      expect(paired.filter(([v, w]) => frontOf[v] !== frontOf[w])).toEqual([])
      expect(analysis.nnzL).toBe(analyze(a, { ordering: analysis.permutation }).nnzL)
      pairs += paired.length
    }),
  )
  expect(pairs).toBeGreaterThan(100)
})

it('leaves out the largest diagonal entry of an odd cycle, and pairs only what cannot stand alone', () => {
  expect([...matchedPartners(triangle([0, 0.1, 0]))]).toEqual([2, -1, 0])
  expect([...matchedPartners(triangle([0, 0, 0.1]))]).toEqual([1, 0, -1])
  expect([...matchedPartners(triangle([0.1, 0.1, 0.1]))]).toEqual([-1, -1, -1])
})

it('orders a definite matrix as auto does', () => {
  const grid = gallery('laplace2d:12')
  expect(analyze(grid, matching)).toMatchObject({ ordering: 'matching', permutation: analyze(grid).permutation })
})

it('reads Hermitian and complex symmetric values from any storage', () => {
  const hermitian = saddlePoint('complex128', { unknowns: 30, constraints: 20 })
  const { permutation } = analyze(hermitian, matching)
  for (const a of [hermitian, { ...hermitian, symmetry: 'symmetric' as const }]) {
    expect(analyze(scrambled(a), matching).permutation).toEqual(permutation)
    for (const triangle of [undefined, 'lower', 'upper'] as const) {
      expect(analyze(withBothTriangles(a), { ...matching, triangle }).permutation).toEqual(permutation)
    }
  }
})

it('refuses values that it cannot match, and takes an empty matrix', () => {
  expect(errorOf(() => analyze(triangle([0, Number.NaN, 0]), matching))).toMatchObject({ code: 'NON_FINITE' })
  const unsymmetric = { ...triangle([0, 0, 0]), symmetry: 'general' as const }
  expect(errorOf(() => analyze(unsymmetric, matching))).toMatchObject({ code: 'NOT_SYMMETRIC' })
  expect(analyze(sparseOf('float64', 0, 0, [], 'symmetric'), matching).nnzL).toBe(0)
})
