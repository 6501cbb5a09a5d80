/** The kernels of LDLᵀ. A kernel set may choose its own pivots, so these check what any good choice gives. */
import type { Complex } from '@cholla/core'
import type { PivotRule } from '../contract.ts'
import type { Shape } from './checks.ts'
import { at, combine, keepTriangle, operate, product, type Table, table, UNREFERENCED, ZERO } from './table.ts'
import { read, type Trial } from './trial.ts'

const mirrored = ({ re, im }: Complex, hermitian: boolean): Complex => ({ re, im: hermitian ? -im : im })

/** The first `order` rows and columns of the matrix that `d` stands for. */
function blockDiagonal(d: Table, order: number, hermitian: boolean): Table {
  return table(order, order, (i, j) => {
    if (i === j || i === j + 1) return at(d, i - j, j)
    return j === i + 1 ? mirrored(at(d, 1, i), hermitian) : ZERO
  })
}

export function checkScaleByPivots(trial: Trial, [m, n]: Shape, hermitian: boolean): void {
  const inPair = Array.from({ length: n }, (_, j) => j % 5 >= 2 && j % 5 <= 3 && j - (j % 5) + 3 < n)
  const d = table(3, n, (i, j) => {
    const { re, im } = trial.entry(0.5)
    if (i === 0) return { re: inPair[j] ? re : re - 2, im: hermitian ? 0 : im }
    return i === 1 && inPair[j] && j % 5 === 2 ? { re: re + 2, im } : ZERO
  })
  const inverse = trial.next() < 0.5
  const l = trial.random(m, n)
  const w = product(l, blockDiagonal(d, n, hermitian))
  const [source, pivots, output] = [inverse ? w : l, d, table(m, n, () => UNREFERENCED)].map((a) => trial.place(a))
  expectCount(trial.kernels.scaleByPivots(source, pivots, output, { hermitian, inverse, limit: 100 }), n)
  trial.expect(output, inverse ? l : w, 2)
  if (m === 0 || n === 0) return
  const bad = Math.floor(trial.next() * n)
  const spoiled = trial.place(table(m, n, (i, j) => (i === m - 1 && j === bad ? { re: 1e4, im: 0 } : at(l, i, j))))
  const found = trial.kernels.scaleByPivots(spoiled, pivots, output, { hermitian, inverse, limit: 100 })
  expectCount(found, inPair[bad] && bad % 5 === 3 ? bad - 1 : bad)
}

function expectCount(found: number, expected: number): void {
  if (found !== expected) throw new Error(`The kernel gave ${found} and should give ${expected}`)
}

/** The first n columns of a symmetric matrix with many zeros, so that some candidates fail and some need a partner. */
function awkwardPanel(trial: Trial, rows: number, n: number, hermitian: boolean): Table {
  const weights = Array.from({ length: rows }, (_, i) => trial.pick(i < n ? [1, 1, 1, 1e-3, 0] : [1]))
  return table(rows, n, (i, j) => {
    const { re, im } = trial.entry(weights[j] === 0 || weights[i] === 0 ? 0 : i < n ? weights[i] * weights[j] : 1)
    return i !== j ? { re, im } : trial.pick([ZERO, { re, im: hermitian ? 0 : im }])
  })
}

export function checkPivotPanel(trial: Trial, [m, n]: Shape, hermitian: boolean): void {
  const rows = n + trial.pick([0, m])
  const perturbation = trial.pick([0, 0, 0, 2 * n + 1])
  const rule: PivotRule = { hermitian, threshold: 0.25, tolerance: 0, dropsZeros: true, perturbation }
  const a = awkwardPanel(trial, rows, n, hermitian)
  const signs = table(3, n, (i) => (i === 2 && perturbation > 0 ? { re: trial.pick([1, -1]), im: 0 } : ZERO))
  const [panel, pivots] = [trial.place(keepTriangle(a, 'lower', UNREFERENCED)), trial.place(signs)]
  const swaps = new Int32Array(n)
  const done = trial.kernels.pivotPanel(panel, pivots, swaps, rule)
  if (rows === n || perturbation > 0) expectCount(done, n)

  const order = Array.from({ length: rows }, (_, k) => k)
  for (let j = 0; j < done; j++) [order[j], order[swaps[j]]] = [order[swaps[j]], order[j]]
  const [result, d] = [read(panel), read(pivots)]
  const l = table(rows, done, (i, j) => (i >= j ? at(result, i, j) : ZERO))
  if (!l.parts.every((part) => Math.abs(part) <= 2 / rule.threshold)) throw new Error('An entry of L is too large')
  for (let j = 0; j < done && perturbation > 0; j++) {
    if (at(d, 0, j).re * at(signs, 2, j).re < 0.99 * perturbation) throw new Error(`Pivot ${j} should be perturbed`)
  }
  const top = operate(
    table(n, done, (i, j) => at(l, i, j)),
    hermitian ? 'adjoint' : 'transpose',
  )
  const eliminated = product(product(l, blockDiagonal(d, done, hermitian)), top)
  const rest = table(rows, n, (i, j) => (j >= done ? at(result, i, j) : ZERO))
  const changes = table(rows, n, (i, j) => (i === j && perturbation > 0 ? at(d, 2, j) : ZERO))
  const permuted = table(rows, n, (i, j) =>
    order[i] >= order[j] ? at(a, order[i], order[j]) : mirrored(at(a, order[j], order[i]), hermitian),
  )
  const rebuilt = combine(1, combine(1, eliminated, 1, rest), -1, changes)
  trial.expectEqual(keepTriangle(rebuilt, 'lower', ZERO), keepTriangle(permuted, 'lower', ZERO), 100 * (n + 1) ** 2)
  trial.expect(panel, keepTriangle(result, 'lower', UNREFERENCED), 0, pivots)
}
