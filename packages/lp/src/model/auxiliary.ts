/** Problems that stand in for the caller's: one that is easier, and two that tell why it has no optimum. */
import { fromBlocks, sparse } from '@cholla/sparse'
import { tabulate } from '../vectors.ts'
import { DISTANT, type Model, type Range } from './model.ts'

/** Without the distant bounds, which would spoil the start. Undefined if there are none. */
export function nearModel(model: Model): Model | undefined {
  let isChanged = false
  const opened = (bounds: Float64Array, others: Float64Array, side: number): Float64Array =>
    tabulate(bounds.length, (k) => {
      if (!(side * bounds[k] >= DISTANT && side * bounds[k] < Infinity && side * others[k] < DISTANT / 100))
        return bounds[k]
      isChanged = true
      return side * Infinity
    })
  const near = ({ lower, upper }: Range): Range => ({ lower: opened(lower, upper, -1), upper: opened(upper, lower, 1) })
  const relaxed = { ...model, rows: near(model.rows), columns: near(model.columns) }
  return isChanged ? relaxed : undefined
}

/** Minimises the sum of the violations of the rows. If that is not zero, its duals prove infeasibility. */
export function elasticModel({ a, rows, columns }: Model): Model {
  const [row, values]: number[][] = [[], []]
  for (const [bounds, sign] of [
    [rows.lower, 1],
    [rows.upper, -1],
  ] as const) {
    bounds.forEach((bound, i) => {
      if (!Number.isFinite(bound)) return
      row.push(i)
      values.push(sign)
    })
  }
  const elastic = sparse({ rows: a.rows, cols: row.length, row, col: row.map((_, k) => k), values })
  const extended = (first: Float64Array, rest: number): Float64Array => {
    const whole = new Float64Array(a.cols + row.length).fill(rest)
    whole.set(first)
    return whole
  }
  return {
    a: fromBlocks([[a, elastic]]),
    cost: extended(new Float64Array(a.cols), 1),
    offset: 0,
    rows,
    columns: { lower: extended(columns.lower, 0), upper: extended(columns.upper, Infinity) },
  }
}

/** Finds the steepest direction within a unit box that no bound ever stops. */
export function rayModel({ a, cost, rows, columns }: Model): Model {
  const cone = ({ lower, upper }: Range, open: number): Range => ({
    lower: lower.map((bound) => (Number.isFinite(bound) ? 0 : -open)),
    upper: upper.map((bound) => (Number.isFinite(bound) ? 0 : open)),
  })
  return { a, cost, offset: 0, rows: cone(rows, Infinity), columns: cone(columns, 1) }
}
