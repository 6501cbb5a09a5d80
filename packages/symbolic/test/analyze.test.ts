import type { Progress, SparseMatrix } from '@cholla/core'
import { readMatrix } from '@cholla/io/node'
import { gallery } from '@cholla/sparse'
import {
  corpusMatrices,
  errorOf,
  randomPermutation,
  randomSparse,
  randomSparseDefinite,
  scrambled,
  sparseOf,
  storedEntries,
  withBothTriangles,
} from '@cholla/testing'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { lowerTriangles, oneEntryPerColumn } from '../../ordering/test/patterns.ts'
import { type AnalyzeOptions, analyze } from '../src/index.ts'
import { checkPattern, factorPattern, structureOf } from '../src/internal.ts'

const grid = gallery('laplace2d:6')

describe('analyze', () => {
  it('shows the permutation that was asked for', () => {
    const p = randomPermutation(36)
    expect(analyze(grid, { ordering: [...p] })).toMatchObject({ ordering: 'given', permutation: p })
    expect(analyze(grid, { ordering: Float64Array.from(p) })).toMatchObject({ ordering: 'given', permutation: p })
    expect(analyze(grid, { ordering: 'natural' })).toMatchObject({ ordering: 'natural', permutation: p.toSorted() })
    const auto = analyze(grid)
    expect(auto).toMatchObject({ ordering: 'amd', permutation: structureOf(auto).order })
  })

  it('shares no array with the caller, and survives structuredClone', () => {
    for (const ordering of ['amd', 'natural', randomPermutation(36)] as const) {
      const a = structuredClone(grid)
      const expected = structureOf(structuredClone(analyze(a, { ordering })))
      const analysis = analyze(a, { ordering })
      for (const array of [analysis.permutation, a.colPtr, a.rowIndex]) array.fill(0)
      if (typeof ordering !== 'string') ordering.fill(0)
      expect(structureOf(analysis)).toEqual(expected)
    }
  })

  it('reads the pattern alone, however it is stored', () => {
    const expected = analyze(grid)
    const general = scrambled(withBothTriangles(grid))
    general.values.fill(Number.NaN)
    for (const triangle of [undefined, 'lower', 'upper'] as const) {
      expect(analyze(general, { triangle })).toEqual(expected)
    }
    expect(analyze({ ...grid, symmetry: 'general' }, { triangle: 'upper' }).nnzL).toBe(36)
  })

  it('scales flops and bytes with the dtype', () => {
    const [single, double, complex] = (['float32', 'float64', 'complex128'] as const).map((dtype) =>
      analyze(randomSparseDefinite(dtype, 200, 3)),
    )
    expect([single.flops, complex.flops]).toEqual([double.flops, 4 * double.flops])
    expect(double.bytes - single.bytes).toBeGreaterThanOrEqual(4 * double.nnzL)
    expect(complex.bytes - double.bytes).toBe(2 * (double.bytes - single.bytes))
  })

  it('reports progress in order, and lets the listener end the call', () => {
    const reports: Progress[] = []
    analyze(gallery('laplace2d:190'), { onProgress: (progress) => reports.push(progress) })
    const positions = reports.map(({ phase, fraction }) => ['order', 'analyze'].indexOf(phase) + fraction)
    expect(positions).toEqual([0, expect.closeTo(0.45, 1), 1, 1, 2])
    const stop = new Error('stop')
    const onProgress = (): never => {
      throw stop
    }
    expect(errorOf(() => analyze(grid, { onProgress }))).toBe(stop)
  })

  it('refuses bad arguments', () => {
    const orderings = ['metis', null, 3, [0, 1], new Int32Array(36), randomPermutation(36).map((v) => v + 1)]
    for (const options of [
      null,
      'amd',
      { triangle: 'left' },
      { onProgress: 1 },
      { threads: 0 },
      ...orderings.map((ordering) => ({ ordering })),
    ]) {
      expect(errorOf(() => analyze(grid, options as AnalyzeOptions))).toMatchObject({ code: 'INVALID_ARGUMENT' })
    }
    for (const a of [undefined, {}, randomSparse('float64', 3, 4, 2)]) {
      expect(errorOf(() => analyze(a as SparseMatrix))).toMatchObject({ code: 'INVALID_ARGUMENT' })
    }
    for (const analysis of [undefined, null, 1, grid, { internals: {} }, JSON.parse(JSON.stringify(analyze(grid)))]) {
      expect(errorOf(() => structureOf(analysis))).toMatchObject({ code: 'INVALID_ARGUMENT' })
    }
  })
})

describe('large patterns', () => {
  it('takes a chain of a million without fill', () => {
    const n = 1_000_000
    expect(analyze(oneEntryPerColumn(n, (j) => Math.min(j + 1, n - 1))).nnzL).toBe(2 * n - 1)
  })

  it('counts past 2³¹, and refuses to list that many entries', () => {
    const n = 100_000
    const star = oneEntryPerColumn(n, () => n - 1)
    expect(analyze(star).nnzL).toBe(2 * n - 1)
    const hubFirst = analyze(star, { ordering: new Int32Array(n).map((_, k) => n - 1 - k) })
    expect(hubFirst).toMatchObject({ nnzL: (n * (n + 1)) / 2, flops: (n * (n + 1) * (2 * n + 1)) / 6 })
    expect(hubFirst.bytes).toBeGreaterThan(8 * hubFirst.nnzL)
    expect(errorOf(() => factorPattern(structureOf(hubFirst)))).toMatchObject({ code: 'TOO_LARGE' })
  })

  it('gives the published fill of the 198 × 198 grid in its natural order', () => {
    expect(analyze(gallery('laplace2d:198'), { ordering: 'natural' }).nnzL).toBe(7_762_589)
  })

  it('fills within 3% of the reference AMD over the corpus', async (context) => {
    const ratios: number[] = []
    for (const { path, fillAmd } of corpusMatrices(context, 'spd', 'indefinite')) {
      ratios.push(analyze((await readMatrix(path)) as SparseMatrix, { ordering: 'amd' }).nnzL / Number(fillAmd))
    }
    expect(ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length)).toBeLessThan(1.03)
    expect(Math.max(...ratios)).toBeLessThan(1.1)
  })
})

describe('checkPattern', () => {
  const patternOf = (...entries: [number, number][]): SparseMatrix =>
    sparseOf(
      'float64',
      4,
      4,
      entries.map(([i, j]) => [i, j, [1, 0]]),
      'symmetric',
    )
  const structure = structureOf(analyze(patternOf([0, 0], [2, 0], [3, 1])))

  it.each([
    [patternOf([0, 0], [1, 0], [3, 1]), 'has an extra entry at row 1, column 0'],
    [patternOf([0, 0], [3, 0], [3, 1]), 'lacks the entry at row 2, column 0'],
    [patternOf([0, 0], [2, 0], [3, 2]), 'lacks the entry at row 3, column 1'],
    [patternOf([0, 0], [2, 0], [3, 1], [3, 3]), 'has an extra entry at row 3, column 3'],
    [grid, '36 × 36, not 4 × 4'],
  ])('names the first difference (%#)', (other, difference) => {
    expect(errorOf(() => checkPattern(structure, other))).toMatchObject({
      code: 'PATTERN_MISMATCH',
      message: expect.stringContaining(difference),
    })
  })

  it('passes the same pattern, and notices any one entry that is missing', () => {
    fc.assert(
      fc.property(lowerTriangles, fc.nat(), (a, pick) => {
        const entries = storedEntries(a)
        fc.pre(entries.length > 0)
        const analysed = structureOf(analyze(a))
        checkPattern(analysed, structuredClone(a))
        const [[i, j]] = entries.splice(pick % entries.length, 1)
        const other = sparseOf(a.dtype, a.rows, a.cols, entries, a.symmetry)
        expect(() => checkPattern(analysed, other)).toThrow(`lacks the entry at row ${i}, column ${j} `)
      }),
    )
  })
})
