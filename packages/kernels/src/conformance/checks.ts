/** One call of each kernel on random operands of a given shape, against its definition. */
import type { Scalar, Triangle } from '@cholla/core'
import { realPart } from '@cholla/core/internal'
import type { Operation, ProductForm, RankForm, TriangleProductForm, TriangularForm } from '../contract.ts'
import {
  at,
  combine,
  keepTriangle,
  operate,
  product,
  type Table,
  table,
  UNREFERENCED,
  withDiagonal,
  ZERO,
} from './table.ts'
import type { Trial } from './trial.ts'

export type Shape = readonly [m: number, n: number, k: number]

/** A factor of zero is for small trials: it would waste a large one. */
function alphaFor(trial: Trial, size: number): Scalar {
  return trial.scalar() || (size > 64 ? -1 : 0)
}

function oldOutput(trial: Trial, beta: Scalar, rows: number, cols: number): Table {
  return beta === 0 ? table(rows, cols, () => UNREFERENCED) : trial.random(rows, cols)
}

export function checkGemm(trial: Trial, [m, n, k]: Shape, form: ProductForm): void {
  const [alpha, beta] = [alphaFor(trial, m + n + k), trial.scalar()]
  const [a, b, c] = [trial.random(m, k), trial.random(k, n), oldOutput(trial, beta, m, n)]
  const output = trial.place(c)
  trial.kernels.gemm(alpha, trial.place(operate(a, form.a)), trial.place(operate(b, form.b)), beta, output, form)
  trial.expect(output, combine(alpha, product(a, b), beta, c), k)
}

export function checkGemmt(trial: Trial, [n, , k]: Shape, form: TriangleProductForm): void {
  const [alpha, beta] = [alphaFor(trial, n + k), trial.scalar()]
  const [a, b] = [trial.random(n, k), trial.random(k, n)]
  const c = keepTriangle(oldOutput(trial, beta, n, n), form.triangle, UNREFERENCED)
  const output = trial.place(c)
  trial.kernels.gemmt(alpha, trial.place(operate(a, form.a)), trial.place(operate(b, form.b)), beta, output, form)
  trial.expect(output, keepTriangle(combine(alpha, product(a, b), beta, c), form.triangle, UNREFERENCED), k)
}

export function checkGemv(trial: Trial, [m, n]: Shape, operation: Operation): void {
  const [alpha, a, x, y] = [alphaFor(trial, m + n), trial.random(m, n), trial.random(n, 1), trial.random(m, 1)]
  const output = trial.place(y)
  trial.kernels.gemv(alpha, trial.place(operate(a, operation)), trial.place(x), output, operation)
  trial.expect(output, combine(alpha, product(a, x), 1, y), n)
}

export function checkRankUpdate(trial: Trial, [m, n, k]: Shape, kernel: 'herk' | 'syrk', form: RankForm): void {
  const order = k > n ? m : n
  const flip: Operation = kernel === 'herk' ? 'adjoint' : 'transpose'
  const [alpha, beta] = [realPart(alphaFor(trial, order + k)), trial.pick([1, 0, -0.75])]
  const a = trial.random(order, k)
  const c = keepTriangle(oldOutput(trial, beta, order, order), form.triangle, UNREFERENCED)
  const [input, output] = [trial.place(operate(a, form.transposed ? flip : 'none')), trial.place(c)]
  const factor = kernel === 'herk' ? alpha : alphaFor(trial, order + k)
  if (kernel === 'herk') trial.kernels.herk(alpha, input, beta, output, form)
  else trial.kernels.syrk(factor, input, beta, output, form)
  const sum = keepTriangle(combine(factor, product(a, operate(a, flip)), beta, c), form.triangle, UNREFERENCED)
  trial.expect(output, kernel === 'herk' ? withDiagonal(sum, ({ re }) => ({ re, im: 0 })) : sum, k)
}

export function checkTrsm(trial: Trial, [m, n]: Shape, form: TriangularForm): void {
  const order = form.side === 'left' ? m : n
  const lower = withDiagonal(trial.lower(order, order), ({ re }) =>
    form.unit ? { re: 1, im: 0 } : { re: trial.pick([re, -re]), im: trial.entry().im },
  )
  const t = operate(lower, form.triangle === 'lower' ? 'none' : 'transpose')
  const x = trial.random(m, n)
  const applied = operate(t, form.operation)
  const output = trial.place(form.side === 'left' ? product(applied, x) : product(x, applied))
  const stored = keepTriangle(form.unit ? withDiagonal(t, () => UNREFERENCED) : t, form.triangle, UNREFERENCED)
  trial.kernels.trsm(trial.place(stored), output, form)
  trial.expect(output, x, order)
}

export function checkPotrf(trial: Trial, [n]: Shape, triangle: Triangle): void {
  const l = trial.lower(n, n)
  const a = keepTriangle(product(l, operate(l, 'adjoint')), triangle, UNREFERENCED)
  const output = trial.place(a)
  expectPivot(trial.kernels.potrf(output, triangle), -1)
  trial.expect(output, keepTriangle(operate(l, triangle === 'lower' ? 'none' : 'adjoint'), triangle, UNREFERENCED), n)

  const bad = Math.floor(trial.next() * n)
  const pivot = { re: trial.pick([0, -1, Number.NaN]), im: 0 }
  const spoiled = withDiagonal(a, (old, j) => (j === bad ? pivot : old))
  expectPivot(trial.kernels.potrf(trial.place(spoiled), triangle), n > 0 ? bad : -1)
}

function expectPivot(found: number, expected: number): void {
  if (found !== expected) throw new Error(`potrf gave ${found} and should give ${expected}`)
}

export function checkExtendAdd(trial: Trial, [m, n]: Shape): void {
  // The target is m × n. Of the front's rows, some go to the update matrix, in short or in long runs.
  const [targetRow, targetCol] = trial.pick([
    [0, 0],
    [5, 5],
    [7, 2],
    [n + 3, 3],
  ])
  const density = trial.pick([0.5, 0.97, 1])
  const chosen = Array.from({ length: targetRow + m + n }, (_, k) => k).filter(() => trial.next() < density)
  const before = (position: number): number => chosen.filter((p) => p < position).length
  const [row, col] = [before(targetRow), before(targetCol)]
  const source = table(before(targetRow + m) - row, before(targetCol + n) - col, (i, j) =>
    row + i >= col + j ? trial.entry() : UNREFERENCED,
  )
  const target = trial.random(m, n)
  const indexOf = Array.from({ length: targetRow + m + n }, (_, position) => chosen.indexOf(position))
  const scattered = table(m, n, (p, q) => {
    const [i, j] = [indexOf[targetRow + p], indexOf[targetCol + q]]
    return j >= 0 && i >= j ? at(source, i - row, j - col) : ZERO
  })
  const output = trial.place(target)
  const positions = Int32Array.of(-1, -1, ...chosen)
  trial.kernels.extendAdd(trial.place(source), output, { positions, first: 2, row, col, targetRow, targetCol })
  trial.expect(output, combine(1, target, 1, scattered), 1)
}

export function checkSolve(trial: Trial, [m, n, k]: Shape, kernel: 'forwardSolve' | 'backwardSolve'): void {
  const rows = m + n + k
  const panel = trial.lower(rows, n)
  // The kernels solve with the square matrix [L₁ 0; L₂ I].
  const square = table(rows, rows, (i, j) => (j < n ? at(panel, i, j) : { re: i === j ? 1 : 0, im: 0 }))
  const x = trial.random(rows, 1)
  const output = trial.place(product(kernel === 'forwardSolve' ? square : operate(square, 'adjoint'), x))
  trial.kernels[kernel](trial.place(keepTriangle(panel, 'lower', UNREFERENCED)), output)
  trial.expect(output, x, rows)
}
