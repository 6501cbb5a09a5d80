import { type DenseMatrix, dense, type SparseMatrix } from '@cholla/core'
import { isAllFinite } from '@cholla/core/internal'
import * as sparse from '@cholla/sparse'
import { FACTOR, MOST_GROWTH, repeated } from '../harness/growth.ts'
import { type Findings, figure, joined, largestOfAll, ratio, table } from '../harness/results.ts'
import type { Bench, Suite } from '../harness/suite.ts'

const SMALLER_SIZE = 40_000

type Matrix = SparseMatrix<'float64'>

/** Each prepares its arguments from an unsymmetric 5-point matrix, and gives the call to time. */
const OPERATIONS: Record<string, (a: Matrix) => () => unknown> = {
  add: (a) => bound(sparse.add, a, sparse.identity(a.rows), {}),
  scale: (a) => () => sparse.scale(a, 2),
  multiplyEntries: (a) => bound(sparse.multiplyEntries, a, sparse.transpose(a)),
  'multiply, sparse by sparse': (a) => () => sparse.multiply(a, a),
  'multiply, dense by sparse': (a) => {
    const wide = dense({ rows: 4, cols: a.rows, data: ones(4 * a.rows) })
    return () => sparse.multiply(wide, a)
  },
  kron: (a) => bound(sparse.kron, a, sparse.identity(2)),
  adjoint: (a) => () => sparse.adjoint(a),
  submatrix: (a) =>
    bound(
      sparse.submatrix,
      a,
      Int32Array.from({ length: a.rows >> 1 }, (_, k) => a.rows - 1 - 2 * k),
      null,
    ),
  fromBlocks: (a) => () =>
    sparse.fromBlocks([
      [a, null],
      [a, a],
    ]),
  diagonalOf: (a) => () => sparse.diagonalOf(a),
  fromDiagonals:
    ({ rows, cols }) =>
    () =>
      sparse.fromDiagonals({ rows, cols, offsets: [-1, 0, 1], diagonals: [1, 4, 1] }),
  tril: (a) => () => sparse.tril(a),
  rowSums: (a) => () => sparse.rowSums(a),
  columnSums: (a) => () => sparse.columnSums(a),
  mapEntries: (a) => () => sparse.mapEntries(a, Math.abs),
  dropEntries: (a) => () => sparse.dropEntries(a, 1),
  identity: (a) => () => sparse.identity(a.rows),
  randomSparse:
    ({ rows, cols }) =>
    () =>
      sparse.randomSparse({ rows, cols, density: Math.min(1, 5 / rows) }),
  solveTriangular: (a) => bound(sparse.solveTriangular, sparse.tril(a), ones(a.rows), {}),
  'first assembly': (a) => () => assembled(sparse.sparseBuilder(shapeOf(a.rows)), a.rows).build(),
  refill: ({ rows }) => {
    const builder = assembled(sparse.sparseBuilder(shapeOf(rows)), rows)
    const target = builder.build()
    builder.refill()
    return () => {
      builder.refill()
      return assembled(builder, rows).buildInto(target)
    }
  },
}

const COLUMNS = {
  operation: 'Operation',
  n: 'n',
  smaller: 'ms\nat n',
  larger: `ms\nat ${FACTOR} n`,
  growth: 'Time\nratio',
}

export const algebra: Suite = {
  name: 'algebra',
  summary:
    'how the time of each sparse operation grows with ten times the entries, and a refill beside a first assembly',
  peers: [],
  takes: 'nothing',
  reads: ['sizes'],
  async run(bench: Bench): Promise<Findings> {
    const findings = []
    for (const n of bench.settings.sizes ?? [SMALLER_SIZE]) findings.push(await measure(bench, n))
    return joined(findings)
  },
}

async function measure(bench: Bench, n: number): Promise<Findings> {
  const [small, large] = [n, FACTOR * n].map((size) =>
    sparse.gallery(`neumann:${Math.max(2, Math.round(Math.sqrt(size)))}`),
  )
  const rows = []
  for (const [operation, prepare] of Object.entries(OPERATIONS)) {
    const contenders = {
      small: repeated(small.rows, FACTOR, prepare(small), checkLast),
      large: repeated(large.rows, 1, prepare(large), checkLast),
    }
    const standings = await bench.race(operation, contenders, 'full')
    const [smaller, larger] = [standings.small?.times.call, standings.large?.times.call]
    rows.push({ operation, n: small.rows, smaller, larger, growth: ratio(larger?.best, smaller?.best) })
  }
  const worst = largestOfAll(rows.map(({ growth }) => growth))
  const [first, refill] = rows.slice(-2).map(({ larger }) => larger?.best)
  const caveat = bench.settings.sizes && 'not the standard size'
  return {
    tables: [table('Ten times the entries, about five in each column', COLUMNS, rows)],
    figures: [
      figure(`Time at ${FACTOR} n over time at n, worst operation`, worst, { atMost: MOST_GROWTH }, caveat),
      figure('Time of a refill over that of a first assembly', ratio(refill, first), { atMost: 1 }, caveat),
    ],
  }
}

function checkLast(results: unknown[]): void {
  const last = results.at(-1) as Matrix | DenseMatrix | Float64Array
  const values = last instanceof Float64Array ? last : last.format === 'csc' ? last.values : last.data
  if (values.length === 0 || !isAllFinite(values)) throw new Error('The result is empty or not finite')
}

function bound<Arguments extends unknown[]>(f: (...given: Arguments) => unknown, ...given: Arguments): () => unknown {
  return () => f(...given)
}

function ones(length: number): Float64Array {
  return new Float64Array(length).fill(1)
}

function shapeOf(n: number): sparse.SparseShape<'float64'> {
  return { rows: n, cols: n, symmetry: 'symmetric' }
}

/** Six times the stiffness of a square bilinear element, with its nodes taken around it. */
const ELEMENT = Float64Array.of(4, -1, -2, -1, -1, 4, -1, -2, -2, -1, 4, -1, -1, -2, -1, 4)

function assembled(builder: sparse.SparseBuilder<'float64'>, n: number): sparse.SparseBuilder<'float64'> {
  const side = Math.round(Math.sqrt(n))
  const nodes = new Int32Array(4)
  for (let node = 0; node + side < n; node++) {
    if ((node + 1) % side === 0) continue
    nodes[0] = node
    nodes[1] = node + 1
    nodes[2] = node + side + 1
    nodes[3] = node + side
    builder.addElement(nodes, ELEMENT)
  }
  return builder
}
