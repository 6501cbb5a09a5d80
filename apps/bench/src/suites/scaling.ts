import type { SparseMatrix } from '@cholla/core'
import { applyScaling, computeScaling, maximumProductMatching, type Scaling } from '@cholla/scaling'
import { sparse } from '@cholla/sparse'
import { toGeneral } from '@cholla/sparse/internal'
import { type Findings, figure, joined, largest, table } from '../harness/results.ts'
import type { Bench, Suite } from '../harness/suite.ts'
import { type Timing, timed, timingOf } from '../harness/timing.ts'
import { matrixSet } from '../problems/matrices.ts'

const COLUMNS = {
  matrix: 'Matrix',
  n: 'n',
  unmatched: 'Not\nmatched',
  matchingTime: 'ms\nmatching',
  matchedError: 'Matched\nfrom 1',
  excess: 'Largest\nabove 1',
  infinityTime: 'ms\nRuiz ∞',
  infinityError: '∞-norms\nfrom 1',
  oneTime: 'ms\nRuiz 1',
  oneError: '1-norms\nfrom 1',
  curtisReidTime: 'ms\nCurtis-Reid',
}

/** The logarithm of a double can reach 1000, so each sum of logarithms may be off by 1e-13. */
const ROUNDING = { atMost: 1e-11 }
/** The default tolerances of the two equilibrations. */
const [INFINITY_TOLERANCE, ONE_TOLERANCE] = [1e-6, 1e-2]
/** Trying every matching of this many matrices, with up to this many rows and columns, takes under a second. */
const [TRIALS, LARGEST_ORDER] = [2000, 7]

export const scalingSuite: Suite = {
  name: 'scaling',
  summary: 'time and accuracy of matching and equilibration, and matching beside brute force',
  peers: [],
  run: async (bench: Bench): Promise<Findings> => joined([await surveyScalings(bench), compareWithBruteForce()]),
}

async function surveyScalings(bench: Bench): Promise<Findings> {
  const names = ['laplace2d:1000', 'laplace3d:50', 'brick3d:24']
  const set = matrixSet(bench.settings, { groups: ['spd', 'indefinite'], names })
  const { rows, figure } = await bench.survey(set, (a) => measure(a, bench.settings.repeats))
  return {
    tables: [table('Scalings, with their default limits', COLUMNS, rows)],
    figures: [
      figure('Matched entries: largest distance of a modulus from 1', largest, (row) => row.matchedError, ROUNDING),
      figure('After matching: largest excess of a modulus over 1', largest, (row) => row.excess, ROUNDING),
      figure('Ruiz: largest distance of an ∞-norm from 1', largest, (row) => row.infinityError, {
        atMost: INFINITY_TOLERANCE,
      }),
      figure(
        'Ruiz: largest distance of a 1-norm from 1, at full structural rank',
        largest,
        (row) => (row.unmatched > 0 ? null : row.oneError),
        { atMost: ONE_TOLERANCE },
      ),
    ],
  }
}

type Times = Record<'matchingTime' | 'infinityTime' | 'oneTime' | 'curtisReidTime', Timing>
type Row = Times & Record<Exclude<keyof typeof COLUMNS, 'matrix' | keyof Times>, number>

function measure(a: SparseMatrix, repeats: number): Row {
  const [{ rowOfColumn, size, scaling }, matchingTime] = repeated(repeats, () => maximumProductMatching(a))
  const [infinity, infinityTime] = repeated(repeats, () => computeScaling(a, 'ruiz-infinity'))
  const [one, oneTime] = repeated(repeats, () => computeScaling(a, 'ruiz-one'))
  const [, curtisReidTime] = repeated(repeats, () => computeScaling(a, 'curtis-reid'))
  const whole = toGeneral(a)
  let [matchedError, excess] = [0, 0]
  forEachModulus(applyScaling(whole, scaling), (i, j, modulus) => {
    if (rowOfColumn[j] === i) matchedError = Math.max(matchedError, Math.abs(modulus - 1))
    excess = Math.max(excess, modulus - 1)
  })
  const infinityError = normError(whole, infinity, Math.max)
  const oneError = normError(whole, one, (sum, modulus) => sum + modulus)
  const times = { matchingTime, infinityTime, oneTime, curtisReidTime }
  return { n: a.rows, unmatched: a.rows - size, matchedError, excess, infinityError, oneError, ...times }
}

function repeated<T>(repeats: number, action: () => T): [T, Timing] {
  const { result, milliseconds } = timed(action)
  const later = Array.from({ length: repeats - 1 }, () => timed(action).milliseconds)
  return [result, timingOf([milliseconds, ...later])]
}

function forEachModulus(a: SparseMatrix, visit: (row: number, col: number, modulus: number) => void): void {
  const { colPtr, rowIndex, values } = a
  const complex = a.dtype.startsWith('complex')
  for (let j = 0; j < a.cols; j++) {
    for (let p = colPtr[j]; p < colPtr[j + 1]; p++) {
      const modulus = complex ? Math.hypot(values[2 * p], values[2 * p + 1]) : Math.abs(values[p])
      if (modulus !== 0) visit(rowIndex[p], j, modulus)
    }
  }
}

/** The largest distance from 1 of the norm of a scaled row or column that is not empty. */
function normError(a: SparseMatrix, scaling: Scaling, add: (norm: number, modulus: number) => number): number {
  const norms = new Float64Array(a.rows + a.cols)
  forEachModulus(applyScaling(a, scaling), (i, j, modulus) => {
    norms[i] = add(norms[i], modulus)
    norms[a.rows + j] = add(norms[a.rows + j], modulus)
  })
  return norms.reduce((error, norm) => (norm === 0 ? error : Math.max(error, Math.abs(norm - 1))), 0)
}

function compareWithBruteForce(): Findings {
  let [singular, wrongSizes, productError] = [0, 0, 0]
  for (let trial = 0; trial < TRIALS; trial++) {
    const a = smallMatrix(trial)
    const logs = Array.from({ length: a.cols }, () => new Map<number, number>())
    forEachModulus(toGeneral(a), (i, j, modulus) => logs[j].set(i, Math.log(modulus)))
    const best = bestMatching(logs, 0, 0)
    const { rowOfColumn, size } = maximumProductMatching(a)
    const log = rowOfColumn.reduce((sum, i, j) => (i < 0 ? sum : sum + (logs[j].get(i) ?? -Infinity)), 0)
    if (best.size < Math.min(a.rows, a.cols)) singular++
    if (size !== best.size) wrongSizes++
    productError = Math.max(productError, Math.abs(Math.expm1(log - best.log)))
  }
  return {
    tables: [],
    figures: [
      figure(`Structurally singular among ${TRIALS} small random matrices`, singular),
      figure('Matchings of another size than brute force finds', wrongSizes, { atMost: 0 }),
      figure('Largest relative difference from the product that brute force finds', productError, ROUNDING),
    ],
  }
}

/** Symmetric for odd seeds and of any shape for even ones, with entries from 1e-10 to 1e10. */
function smallMatrix(seed: number): SparseMatrix {
  let draws = 0
  const random = (): number => Math.abs(1e6 * Math.sin(1 + seed * TRIALS + draws++)) % 1
  const symmetry = seed % 2 ? 'symmetric' : 'general'
  const rows = Math.ceil(LARGEST_ORDER * random())
  const cols = symmetry === 'general' ? Math.ceil(LARGEST_ORDER * random()) : rows
  const density = random()
  const places = Array.from({ length: rows * cols }, (_, k) => [k % rows, Math.floor(k / rows)]).filter(
    ([i, j]) => (symmetry === 'general' || i >= j) && random() < density,
  )
  const [row, col] = [0, 1].map((side) => places.map((place) => place[side]))
  return sparse({ rows, cols, row, col, values: places.map(() => 10 ** (20 * random() - 10)), symmetry })
}

/** Tries every matching of the columns from `column` on, with the rows that are not in the bit set `taken`. */
function bestMatching(logs: Map<number, number>[], column: number, taken: number): { size: number; log: number } {
  if (column === logs.length) return { size: 0, log: 0 }
  let best = bestMatching(logs, column + 1, taken)
  for (const [row, own] of logs[column]) {
    if (taken & (1 << row)) continue
    const rest = bestMatching(logs, column + 1, taken | (1 << row))
    const [size, log] = [rest.size + 1, rest.log + own]
    if (size > best.size || (size === best.size && log > best.log)) best = { size, log }
  }
  return best
}
