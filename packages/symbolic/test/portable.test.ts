import type { SparseMatrix } from '@cholla/core'
import { Arena, graphOf, minimumDegree, withArena } from '@cholla/ordering/internal'
import { sparse } from '@cholla/sparse'
import { lowerPattern } from '@cholla/sparse/internal'
import { randomSparse } from '@cholla/testing'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { stepsOn } from '../src/compiled.ts'
import { analyze } from '../src/index.ts'
import * as steps from '../src/steps.ts'
import { buildStructure } from '../src/structure/structure.ts'

const ROOM = 2 ** 20

/** As text, which compares quickly. */
function structureOn(arena: Arena, a: SparseMatrix): string {
  const lower = lowerPattern('A', a)
  const graph = graphOf(lower, arena)
  const structure = buildStructure(
    lower,
    graph,
    { permutation: minimumDegree(graph, { arena }).order, isFixed: false },
    arena,
  )
  return JSON.stringify(structure, (_, value) => (value instanceof Int32Array ? value.join() : value))
}

it('builds the same structure in WebAssembly as in JavaScript, wherever its memory runs out', () => {
  fc.assert(
    fc.property(fc.nat(600), fc.nat(4), fc.nat(), fc.nat(60), (n, entriesPerColumn, seed, roomPerColumn) => {
      const a = randomSparse('float64', n, n, entriesPerColumn, seed, 'symmetric')
      const compiled = withArena(ROOM, (arena) => {
        expect(stepsOn(arena).countColumns).not.toBe(steps.countColumns)
        arena.used = arena.take(0).buffer.byteLength / Int32Array.BYTES_PER_ELEMENT - roomPerColumn * n
        return structureOn(arena, a)
      })
      expect(compiled === structureOn(new Arena(), a)).toBe(true)
    }),
    { numRuns: 40 },
  )
})

it('counts a factor whose entries and operations pass 2³¹', () => {
  const n = 70_000
  const row = Int32Array.from({ length: n }, (_, i) => i)
  const values = new Float64Array(n).fill(1)
  const arrow = sparse({ rows: n, cols: n, row, col: new Int32Array(n), values, symmetry: 'symmetric' })
  const { nnzL, flops } = analyze(arrow, { ordering: 'natural' })
  expect([nnzL, flops]).toEqual([(n * (n + 1)) / 2, (n * (n + 1) * (2 * n + 1)) / 6])
})
