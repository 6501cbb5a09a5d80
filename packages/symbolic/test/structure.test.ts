import type { SparseMatrix } from '@cholla/core'
import { isShared } from '@cholla/scheduler/internal'
import { gallery } from '@cholla/sparse'
import { ALL_SHAPES, randomPermutation, shapedDefinite, storedEntries } from '@cholla/testing'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { factorColumns, isPermutation, lowerTriangles, oneEntryPerColumn } from '../../ordering/test/patterns.ts'
import { analyze, type Ordering } from '../src/index.ts'
import { type Fronts, factorPattern, type Structure, structureOf } from '../src/internal.ts'
import { isWorthMerging } from '../src/structure/relaxation.ts'

const range = (first: number, end: number): number[] => Array.from({ length: end - first }, (_, k) => first + k)
const listAt = (ptr: Int32Array, entries: Int32Array, k: number): number[] => [...entries.subarray(ptr[k], ptr[k + 1])]
const pivotsOf = ({ firstColumn }: Fronts, f: number): number[] => range(firstColumn[f], firstColumn[f + 1])
const boundaryOf = (fronts: Fronts, f: number): number[] => listAt(fronts.boundaryPtr, fronts.boundary, f)
const rowsOf = (fronts: Fronts, f: number): number[] => [...pivotsOf(fronts, f), ...boundaryOf(fronts, f)]

function expectFronts({ n, fronts }: Structure, columns: number[][]): void {
  const all = range(0, fronts.count)
  expect(all.flatMap((f) => pivotsOf(fronts, f))).toEqual(range(0, n))
  const firstDescendant: number[] = []
  for (const f of all) {
    const pivots = pivotsOf(fronts, f)
    const boundary = boundaryOf(fronts, f)
    const entries = pivots.flatMap((j) => columns[j])
    expect(rowsOf(fronts, f)).toEqual([...new Set(entries)].sort((i, j) => i - j))
    const hasZeros = pivots.some((j, k) => columns[j].length < pivots.length - k + boundary.length)
    expect(!hasZeros || isWorthMerging(pivots.length, boundary.length, entries.length)).toBe(true)

    const parent = fronts.parent[f]
    expect(parent).toBe(all.findIndex((g) => pivotsOf(fronts, g).includes(boundary[0])))
    const parentRows = parent < 0 ? [] : rowsOf(fronts, parent)
    expect(listAt(fronts.boundaryPtr, fronts.positionInParent, f).map((at) => parentRows[at])).toEqual(boundary)

    const children = all.filter((g) => fronts.parent[g] === f)
    expect(listAt(fronts.childPtr, fronts.children, f)).toEqual(children)
    // In postorder the subtrees of the children follow each other, and then comes f.
    expect(children.map((child) => child + 1)).toEqual([...children.map((g) => firstDescendant[g]), f].slice(1))
    firstDescendant[f] = children.length > 0 ? firstDescendant[children[0]] : f
  }
}

function expectAssembly({ order, fronts, assembly }: Structure, a: SparseMatrix): void {
  const found: number[][] = []
  for (let f = 0; f < fronts.count; f++) {
    const rows = rowsOf(fronts, f)
    for (const j of pivotsOf(fronts, f)) {
      for (const at of range(assembly.colPtr[j], assembly.colPtr[j + 1])) {
        const [i, source] = [rows[assembly.position[at]], assembly.source[at]]
        if (i >= j) found[source < 0 ? ~source : source] = source < 0 ? [order[j], order[i]] : [order[i], order[j]]
      }
    }
  }
  expect(found).toEqual(storedEntries(a).map(([i, j]) => [i, j]))
  expect(assembly.source.length).toBe(found.length)
}

function expectTrueAnalysis(a: SparseMatrix, ordering: Ordering): void {
  const analysis = analyze(a, { ordering })
  const structure = structureOf(analysis)
  expect(isPermutation(structure.order, a.rows)).toBe(true)
  const columns = factorColumns(a, structure.order)
  expect([...structure.parent]).toEqual(columns.map((rows) => rows[1] ?? -1))
  expect([...structure.counts]).toEqual(columns.map((rows) => rows.length))
  expectFronts(structure, columns)
  expectAssembly(structure, a)

  const shown = factorColumns(a, analysis.permutation)
  expect(analysis.nnzL).toBe(shown.flat().length)
  expect(analysis.flops).toBe(shown.reduce((sum, rows) => sum + rows.length ** 2, 0))
  const { colPtr, rowIndex } = factorPattern(structure, analysis.permutation)
  expect(range(0, a.rows).map((j) => listAt(colPtr, rowIndex, j))).toEqual(shown)
}

describe('the structure of a factor', () => {
  it('agrees with dense elimination on random patterns', () => {
    fc.assert(
      fc.property(lowerTriangles, fc.constantFrom('amd' as const, 'natural' as const, 1, 2), (a, choice) =>
        expectTrueAnalysis(a, typeof choice === 'number' ? randomPermutation(a.rows, choice) : choice),
      ),
    )
  })

  it.each(ALL_SHAPES)('agrees with it on the %s shape', (shape) => {
    for (const n of [0, 1, 2, 5, 110]) {
      for (const ordering of ['amd', 'natural'] as const) {
        expectTrueAnalysis(shapedDefinite('float64', shape, n), ordering)
      }
    }
  })

  it.each(['laplace2d:16', 'laplace3d:6', 'brick3d:4'])('agrees with it on %s', (name) => {
    expectTrueAnalysis(gallery(name), 'auto')
  })

  it('lets a parent absorb several children, and keeps a full block in one front', () => {
    const star = oneEntryPerColumn(4, () => 3)
    for (const a of [star, shapedDefinite('float64', 'full', 100)]) {
      expect(structureOf(analyze(a, { ordering: 'natural' })).fronts.count).toBe(1)
    }
  })

  it('keeps what workers read in shared memory', () => {
    const { order, fronts, assembly } = structureOf(analyze(gallery('laplace2d:8')))
    const { count: _, ...arrays } = fronts
    expect([order, ...Object.values({ ...arrays, ...assembly })].every(isShared)).toBe(true)
  })
})
