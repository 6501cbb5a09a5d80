/** LDLᵀ of a panel as the textbooks give it: each pivot is applied to all the other candidates at once. */
import type { Complex, DenseMatrix } from '@cholla/core'
import { modulus } from '@cholla/core/internal'
import type { PivotRule, PivotScaling } from '../contract.ts'
import { exchangeSymmetric } from '../exchange.ts'
import { assign, imaginaryOf, realOf, type Strided, strided } from './entries.ts'
import { invertPivot, minus, mirror, type PivotBlock, pivotAt, plus, times, ZERO } from './pivots.ts'

/** A 2 × 2 pivot whose determinant keeps less than this part of its terms has lost too many digits. */
const LEAST_DETERMINANT = 0.5

const get = (a: Strided, i: number, j: number): Complex => ({ re: realOf(a, i, j), im: imaginaryOf(a, i, j) })
const put = (a: Strided, i: number, j: number, { re, im }: Complex): void => assign(a, i, j, re, im)
const sizeOf = ({ re, im }: Complex): number => modulus(re, im)

/** A row of one or two entries times a pivot block. */
function rowTimes([x, y]: Complex[], { a, b, c }: PivotBlock, hermitian: boolean): Complex[] {
  if (y === undefined) return [times(x, a)]
  return [plus(times(x, a), times(y, b)), plus(times(x, mirror(b, hermitian)), times(y, c))]
}

export function scaleByPivots(source: DenseMatrix, d: DenseMatrix, target: DenseMatrix, form: PivotScaling): number {
  const [from, to] = [strided(source), strided(target)]
  for (let j = 0; j < source.cols; ) {
    const pivot = pivotAt(d, j)
    const factor = form.inverse ? invertPivot(pivot, form.hermitian) : pivot
    const columns = pivot.width === 1 ? [j] : [j, j + 1]
    for (let i = 0; i < source.rows; i++) {
      const row = rowTimes(
        columns.map((k) => get(from, i, k)),
        factor,
        form.hermitian,
      )
      if (form.limit < Infinity && !row.every((entry) => sizeOf(entry) <= form.limit)) return j
      for (const [k, entry] of row.entries()) put(to, i, j + k, entry)
    }
    j += pivot.width
  }
  return source.cols
}

export function pivotPanel(panel: DenseMatrix, d: DenseMatrix, swaps: Int32Array, rule: PivotRule): number {
  const state = new Elimination(panel, d, swaps, rule)
  for (let j = 0, failures = 0; failures < panel.cols - state.done; j++) {
    if (j < state.done || j >= panel.cols) j = state.done
    if (rule.perturbation > 0) state.force()
    else failures = state.attempt(j) ? 0 : failures + 1
  }
  return state.done
}

class Elimination {
  done = 0
  private readonly a: Strided

  constructor(
    private readonly panel: DenseMatrix,
    private readonly d: DenseMatrix,
    private readonly swaps: Int32Array,
    private readonly rule: PivotRule,
  ) {
    this.a = strided(panel)
  }

  force(): void {
    const { done: j, rule } = this
    const old = this.entry(j, j)
    const wanted = realOf(strided(this.d), 2, j)
    const isSmall = (wanted === 0 ? sizeOf(old) : wanted * old.re) < rule.perturbation
    const pivot = isSmall ? { re: (wanted || Math.sign(old.re) || 1) * rule.perturbation, im: 0 } : old
    put(this.a, j, j, pivot)
    put(strided(this.d), 2, j, minus(pivot, old))
    this.take([j])
  }

  attempt(j: number): boolean {
    const { threshold, tolerance, dropsZeros } = this.rule
    if (dropsZeros && this.largest(j, []) <= tolerance) return this.take([j], true)
    const passesAlone = (k: number): boolean => {
      const size = sizeOf(this.entry(k, k))
      return size > tolerance && size >= threshold * this.largest(k, [k])
    }
    if (passesAlone(j)) return this.take([j])
    let partner = j
    for (let i = this.done, most = tolerance; i < this.panel.cols; i++) {
      if (i !== j && sizeOf(this.entry(i, j)) > most) [partner, most] = [i, sizeOf(this.entry(i, j))]
    }
    if (partner === j) return false
    if (this.passesAsPair(j, partner)) return this.take([j, partner])
    return passesAlone(partner) && this.take([partner])
  }

  private entry(i: number, j: number): Complex {
    if (i === j && this.rule.hermitian) return { re: realOf(this.a, j, j), im: 0 }
    return i >= j ? get(this.a, i, j) : mirror(get(this.a, j, i), this.rule.hermitian)
  }

  private largest(j: number, except: number[]): number {
    let most = 0
    for (let i = this.done; i < this.panel.rows; i++)
      if (!except.includes(i)) most = Math.max(most, sizeOf(this.entry(i, j)))
    return most
  }

  private passesAsPair(j: number, k: number): boolean {
    const pivot: PivotBlock = { width: 2, a: this.entry(j, j), b: this.entry(k, j), c: this.entry(k, k) }
    const inverse = invertPivot(pivot, this.rule.hermitian)
    const [a, b, c] = [inverse.a, inverse.b, inverse.c].map(sizeOf)
    const [x, y] = [this.largest(j, [j, k]), this.largest(k, [j, k])]
    const cancellation = Math.max(b * sizeOf(pivot.b), a * sizeOf(pivot.a))
    return (
      b > 0 &&
      cancellation <= 1 / LEAST_DETERMINANT &&
      this.rule.threshold * Math.max(a * x + b * y, b * x + c * y) <= 1
    )
  }

  private take(chosen: number[], isZero = false): boolean {
    const { a, done, rule } = this
    const columns = chosen.map((j, k) => {
      this.swaps[done + k] = k === 1 && j === done ? chosen[0] : j
      exchangeSymmetric(this.panel, done + k, this.swaps[done + k], rule.hermitian)
      return done + k
    })
    for (const j of columns) {
      put(strided(this.d), 0, j, isZero ? ZERO : this.entry(j, j))
      put(strided(this.d), 1, j, columns.includes(j + 1) ? this.entry(j + 1, j) : ZERO)
    }
    const inverse = invertPivot(pivotAt(this.d, done), rule.hermitian)
    this.done += columns.length
    for (let i = this.panel.rows - 1; i >= this.done; i--) {
      const l = rowTimes(
        columns.map((j) => get(a, i, j)),
        inverse,
        rule.hermitian,
      )
      for (let k = this.done; k <= i && k < this.panel.cols; k++) {
        const terms = columns.map((j, p) => times(l[p], mirror(get(a, k, j), rule.hermitian)))
        put(a, i, k, terms.reduce(minus, get(a, i, k)))
      }
      for (const [p, j] of columns.entries()) put(a, i, j, l[p])
    }
    for (const j of columns) for (let i = j; i < this.done; i++) put(a, i, j, { re: i === j ? 1 : 0, im: 0 })
    return true
  }
}
