import { dense } from '@cholla/core'
import { fromBlocks, gallery, identity, randomSparse, sparse } from '@cholla/sparse'
import { errorOf, sameBits, seededRandom } from '@cholla/testing'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { linprog } from '../src/index.ts'
import { expectProof } from './proofs.ts'

/** Small whole numbers, so that degeneracy and dependent rows are common. All but one in four is feasible by design. */
function problemOf(m, n, seed) {
  const random = seededRandom(seed)
  const whole = (most) => Math.round((2 * random() - 1) * (most + 0.49))
  const list = (count, entry) => Array.from({ length: count }, entry)
  const around = (centres) => ({
    lower: centres.map((centre) => (random() < 0.25 ? -Infinity : centre - Math.max(0, whole(2)))),
    upper: centres.map((centre) => (random() < 0.45 ? Infinity : centre + Math.max(0, whole(2)))),
  })
  const [A, x] = [list(m, () => list(n, () => (random() < 0.5 ? whole(3) : 0))), list(n, () => whole(3))]
  const activity = A.map((row) => row.reduce((sum, entry, j) => sum + entry * x[j], seed % 4 ? 0 : whole(9)))
  const sense = seed % 3 ? 'minimize' : 'maximize'
  return {
    objective: list(n, () => whole(3)),
    sense,
    offset: whole(5),
    constraints: { A, ...around(activity) },
    ...around(x),
  }
}

describe.each([
  {},
  { presolve: false },
  { method: 'augmented-system' },
  { method: 'normal-equations', precision: 'mixed' },
  { method: 'augmented-system', precision: 'mixed', presolve: false, correctors: 0 },
])('with %o', (options) => {
  test('every status comes with its proof', () => {
    const seen = new Set()
    fc.assert(
      fc.property(fc.nat(12), fc.integer({ min: 1, max: 12 }), fc.nat(), (m, n, seed) => {
        const problem = problemOf(m, n, seed)
        const before = structuredClone(problem)
        const result = linprog(problem, options)
        expectProof(problem, result)
        expect(problem).toEqual(before)
        seen.add(result.status)
      }),
      { numRuns: 100 },
    )
    expect(seen.size).toBe(3)
  })
})

test('constraints may come in blocks, of any matrix', () => {
  const forms = [
    [[1, 1, 0]],
    dense([[0, 1, 1]]),
    sparse({ rows: 1, cols: 3, row: [0], col: [0], values: Float32Array.of(1) }),
  ]
  const constraints = [
    { A: forms[0], equals: 4 },
    { A: forms[1], lower: [5] },
    { A: forms[2], lower: 1, upper: 3 },
    { A: [], upper: 0 },
  ]
  const { x, duals } = linprog({ objective: [1, 2, 3], constraints })
  expect([...x, ...duals]).toEqual([1, 3, 2, -1, 3, 2].map((value) => expect.closeTo(value, 6)))
})

test('problems without rows or variables, and with crossed bounds', () => {
  expect(linprog({ objective: [], offset: 2 })).toMatchObject({ status: 'optimal', objective: 2, iterations: 0 })
  expect(linprog({ objective: [1, -1], upper: 3 })).toMatchObject({ status: 'optimal', objective: -3 })
  expect(linprog({ objective: [-1] }).status).toBe('unbounded')
  expect(linprog({ objective: [], constraints: { A: [[]], lower: 1 } }).status).toBe('infeasible')
  expect(linprog({ objective: [1, 1], lower: [0, 2], upper: 1 })).toMatchObject({
    status: 'infeasible',
    message: expect.stringContaining('variable 1'),
  })
})

test.each([1e-9, 1e9])('a row in units of %d is neither infeasible nor unbounded', (unit) => {
  const chain = [
    [unit, -1, 0],
    [0, unit, -1],
    [0, 0, 1],
  ]
  for (const presolve of [true, false]) {
    const { status, objective } = linprog(
      { objective: [unit ** 2, 0, 0], constraints: { A: chain, lower: [0, 0, 1] } },
      { presolve },
    )
    expect(['infeasible', 'unbounded']).not.toContain(status)
    if (unit < 1 && status === 'optimal') expect(objective).toBeCloseTo(1, 6)
  }
})

test('neither distant bounds nor tiny costs change the answer', () => {
  fc.assert(
    fc.property(
      fc.nat(8),
      fc.integer({ min: 1, max: 8 }),
      fc.nat(),
      fc.constantFrom(1e8, 1e12, 1e30),
      (m, n, seed, far) => {
        const problem = problemOf(m, n, seed)
        const { status, objective } = linprog(problem)
        const cheap = linprog({
          ...problem,
          objective: problem.objective.map((cost) => 1e-9 * cost),
          offset: 1e-9 * problem.offset,
        })
        const lower = problem.lower.map((bound) => Math.max(bound, -far))
        const boxed = linprog({ ...problem, lower, upper: problem.upper.map((bound) => Math.min(bound, far)) })
        expect(cheap.status).toBe(status)
        if (status !== 'unbounded') expect(boxed.status).toBe(status)
        if (status !== 'optimal') return
        for (const value of [1e9 * cheap.objective, boxed.objective]) expect(value).toBeCloseTo(objective, 4)
      },
    ),
  )
})

test('a distant bound holds where it is active, and excuses no violation', () => {
  expect(linprog({ objective: [-1, 0], upper: 1e9, constraints: { A: [[1, -1]], upper: 1 } }).objective).toBe(-1e9)
  const constraints = {
    A: [
      [1, -1],
      [1, -1],
    ],
    lower: [1, -Infinity],
    upper: [Infinity, 0],
  }
  for (const presolve of [true, false])
    expect(linprog({ objective: [-1, -2], upper: 1e9, constraints }, { presolve }).status).toBe('infeasible')
})

test('a chain of bounds is refuted without an iteration', () => {
  const A = [
    [1, -1, 0],
    [0, 2, -1],
    [1, 0, 1],
  ]
  const constraints = { A, lower: [-Infinity, -Infinity, -Infinity], upper: [-1, 0, 4.5] }
  const problem = { objective: [1, 1, 1], constraints, lower: [1, 0, 0], upper: [Infinity, Infinity, Infinity] }
  const result = linprog(problem)
  expect(result).toMatchObject({ status: 'infeasible', log: [] })
  expectProof(problem, result)
})

/** The largest x ≥ 0 with A x ≤ 1, and perhaps a column that meets every row. */
function gridProblem(k, hasDenseColumn = false) {
  const grid = gallery(`laplace3d:${k}`)
  const column = randomSparse({ rows: grid.rows, cols: 1, density: hasDenseColumn ? 1 : 0 })
  const A = fromBlocks([[hasDenseColumn ? identity(grid.rows) : grid, column]])
  return { sense: 'maximize', objective: new Float64Array(A.cols).fill(1), upper: 50, constraints: { A, upper: 1 } }
}

test('a dense column leads to the augmented system', () => {
  const [chosen, forced] = ['auto', 'normal-equations'].map((method) => linprog(gridProblem(9, true), { method }))
  expect([chosen.method, chosen.status, forced.status]).toEqual(['augmented-system', 'optimal', 'optimal'])
  expect(chosen.objective / forced.objective).toBeCloseTo(1, 7)
})

test('threads give the same bits, and mixed precision the same optimum', () => {
  const problem = gridProblem(12)
  const [one, two, mixed] = [{ threads: 1 }, { threads: 2 }, { precision: 'mixed', kernels: 'simd' }].map((options) =>
    linprog(problem, options),
  )
  expect([one.status, sameBits(one.x, two.x), mixed.log[1].precision]).toEqual(['optimal', true, 'single'])
  expect(mixed.objective / one.objective).toBeCloseTo(1, 7)
})

test('too few iterations stall, with the log so far', () => {
  const rows = []
  const result = linprog(gridProblem(5), { maxIterations: 2, onIteration: (row) => rows.push(row) })
  expect(result).toMatchObject({
    status: 'stalled',
    iterations: 2,
    log: rows,
    message: expect.stringContaining('ran out'),
  })
  expect(rows.map(({ iteration }) => iteration)).toEqual([0, 1, 2])
})

test.each([
  [{ c: [1] }, {}, "'c'"],
  [{ objective: [1], maximize: true }, {}, "'maximize'"],
  [{ objective: [1], constraint: { A: [[1]], lower: 3 } }, {}, "'constraint'"],
  [{ objective: [1], constraints: { A: [[1]], equals: Infinity } }, {}, 'must be finite'],
  [{ objective: [Number.NaN] }, {}, 'objective[0]'],
  [{ objective: [1], lower: [0, 0] }, {}, 'a list of 1'],
  [{ objective: [1], lower: Infinity }, {}, 'Use -Infinity'],
  [{ objective: [1], constraints: { A: [[1]] } }, {}, 'either equals'],
  [{ objective: [1], constraints: { A: [[1]], b: [1] } }, {}, "'b'"],
  [{ objective: [1], constraints: [{ A: [[1, 2]], equals: 1 }] }, {}, 'constraints[0].A must have 1 columns'],
  [{ objective: [1], constraints: { A: [[Infinity]], equals: 1 } }, {}, 'Infinity'],
  [{ objective: [1], constraints: { A: [[{ re: 1, im: 1 }]], equals: 1 } }, {}, 'real'],
  [{ objective: [1] }, { tol: 1 }, "'tol'"],
  [{ objective: [1] }, { method: 'simplex' }, 'normal-equations'],
])('%j with %j is refused', (problem, options, words) => {
  expect(errorOf(() => linprog(problem, options))).toMatchObject({
    name: 'ChollaError',
    message: expect.stringContaining(words),
  })
})
