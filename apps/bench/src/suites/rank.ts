/** The test cases in section 6 of Lucas, "LAPACK-style codes for level 2 and 3 pivoted Cholesky factorizations". */
import type { DenseMatrix } from '@cholla/core'
import { zeros } from '@cholla/core/internal'
import { pstrf } from '@cholla/dense'
import { addGram, executionFor } from '@cholla/dense/internal'
import { type Findings, figure, table } from '../harness/results.ts'
import type { Bench, Suite } from '../harness/suite.ts'

const ORDERS = [70, 100, 200, 500, 1000]
const CONDITIONS = [1, 1e3, 1e6, 1e9, 1e12]
const RANK_SHARES = [0.2, 0.3, 0.5, 0.9]

/** Eigenvalue k of `rank`, falling from 1 to `smallest`: at the last, at the second, or geometrically. */
const SPECTRA: readonly ((k: number, rank: number, smallest: number) => number)[] = [
  (k, rank, smallest) => (k < rank - 1 ? 1 : smallest),
  (k, _rank, smallest) => (k === 0 ? 1 : smallest),
  (k, rank, smallest) => smallest ** (k / Math.max(1, rank - 1)),
]

export const rankSuite: Suite = {
  name: 'rank',
  summary: "the rank that pivoted Cholesky finds in Lucas's 300 semidefinite matrices",
  peers: [],
  takes: 'nothing',
  reads: ['sizes'],
  async run(bench: Bench): Promise<Findings> {
    const rows = (bench.settings.sizes ?? ORDERS).map((n) => {
      bench.progress(`n = ${n}`, 0)
      const errors = rankErrors(n)
      return { n, cases: errors.length, wrong: errors.filter((error) => error !== 0).length }
    })
    const wrong = rows.reduce((sum, row) => sum + row.wrong, 0)
    const caveat = bench.settings.sizes && 'not the standard orders'
    return {
      tables: [table('Semidefinite matrices of known rank', { n: 'n', cases: 'Cases', wrong: 'Wrong ranks' }, rows)],
      figures: [figure('Cases with a wrong rank', wrong, { atMost: 0 }, caveat)],
    }
  },
}

/** The computed rank less the true one, for the 60 cases of one order. */
export function rankErrors(n: number): number[] {
  const q = randomOrthogonal(n)
  return SPECTRA.flatMap((spectrum) =>
    CONDITIONS.flatMap((condition) =>
      RANK_SHARES.map((share) => {
        const rank = Math.round(share * n)
        const eigenvalues = Array.from({ length: rank }, (_, k) => spectrum(k, rank, 1 / condition))
        return pstrf(withEigenvalues(q, eigenvalues)).rank - rank
      }),
    ),
  )
}

/** The lower triangle of Q Λ Qᵀ. */
function withEigenvalues({ rows: n, data }: DenseMatrix, eigenvalues: readonly number[]): DenseMatrix {
  const root = zeros('float64', n, eigenvalues.length)
  for (const [j, eigenvalue] of eigenvalues.entries()) {
    const scale = Math.sqrt(eigenvalue)
    for (let at = j * n; at < (j + 1) * n; at++) root.data[at] = scale * data[at]
  }
  const a = zeros('float64', n, n)
  addGram(executionFor('float64', {}), 1, root, a, { triangle: 'lower', transposed: false })
  return a
}

/** Stewart's product of reflections of growing order. It is uniformly distributed, but for signs that Q Λ Qᵀ loses. */
function randomOrthogonal(n: number): DenseMatrix {
  const normal = normalNumbers(n)
  const q = zeros('float64', n, n)
  for (let k = n - 1; k >= 0; k--) {
    q.data[k + k * n] = 1
    const v = Float64Array.from({ length: n - k }, normal)
    v[0] += Math.sign(v[0]) * Math.hypot(...v)
    const weight = 2 / Math.hypot(...v) ** 2
    for (let j = k; j < n; j++) reflect(q.data.subarray(k + j * n, (j + 1) * n), v, weight)
  }
  return q
}

function reflect(column: Float32Array | Float64Array, v: Float64Array, weight: number): void {
  let dot = 0
  for (let i = 0; i < v.length; i++) dot += v[i] * column[i]
  for (let i = 0; i < v.length; i++) column[i] -= weight * dot * v[i]
}

/** Box and Muller's transform of Park and Miller's generator. */
function normalNumbers(seed: number): () => number {
  const modulus = 2 ** 31 - 1
  let state = seed
  const uniform = (): number => {
    state = (48271 * state) % modulus
    return state / modulus
  }
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform())
}
