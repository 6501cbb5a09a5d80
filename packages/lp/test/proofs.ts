/** Checks of a result by duality, in plain arithmetic, for a problem with dense rows and modest numbers. */
import { expect } from 'vitest'

const SLACK = 1e-6
const dot = (x, y) => x.reduce((sum, value, k) => sum + value * y[k], 0)

/** The least that Σ weights[k] t[k] can be with t within its bounds. */
function leastOf(weights, { lower, upper }) {
  return weights.reduce((sum, weight, k) => {
    const bound = weight > 0 ? lower[k] : upper[k]
    return Number.isFinite(bound) ? sum + weight * bound : Math.abs(weight) < SLACK ? sum : -Infinity
  }, 0)
}

function isWithin(values, { lower, upper }, boundOf = (bound) => bound) {
  return values.every((value, k) => value >= boundOf(lower[k]) - SLACK && value <= boundOf(upper[k]) + SLACK)
}

export function expectProof(problem, { status, x, duals, reducedCosts, objective, certificate }) {
  const { constraints: rows, offset = 0 } = problem
  const sign = problem.sense === 'maximize' ? -1 : 1
  const times = (v) => rows.A.map((row) => dot(row, v))
  const prices = (y) => problem.objective.map((_, j) => rows.A.reduce((sum, row, i) => sum + row[j] * y[i], 0))
  const signed = (values) => [...values].map((value) => sign * value)
  expect(status).not.toBe('stalled')
  if (status === 'infeasible') {
    expect(
      leastOf([...certificate], rows) +
        leastOf(
          prices(certificate).map((price) => -price),
          problem,
        ),
    ).toBeGreaterThan(0)
    return
  }
  expect([isWithin(x, problem), isWithin(times(x), rows)]).toEqual([true, true])
  if (status === 'unbounded') {
    const cone = (bound) => (Number.isFinite(bound) ? 0 : bound)
    expect([isWithin(certificate, problem, cone), isWithin(times(certificate), rows, cone), objective]).toEqual([
      true,
      true,
      -sign * Infinity,
    ])
    expect(sign * dot(problem.objective, certificate)).toBeLessThan(0)
    return
  }
  expect([...reducedCosts]).toEqual(prices(duals).map((price, j) => expect.closeTo(problem.objective[j] - price, 6)))
  const bound = offset + sign * (leastOf(signed(duals), rows) + leastOf(signed(reducedCosts), problem))
  for (const value of [bound, offset + dot(problem.objective, x)])
    expect(Math.abs(value - objective)).toBeLessThan(SLACK * (1 + Math.abs(objective)))
}
