import { expect, test } from 'vitest'
import { multiply, solve, sparse } from '../src/index.ts'

/** Entries n and 2 on the diagonal and −1 between the hub and every other unknown. */
function arrow(n, hub, dtype) {
  const others = Array.from({ length: n }, (_, i) => i).filter((i) => i !== hub)
  const reals = [n, ...others.map(() => -1), ...others.map(() => 2)]
  const values = dtype === 'float64' ? reals : reals.flatMap((value) => [value, 0])
  const [row, col] = [
    [hub, ...others, ...others],
    [hub, ...others.map(() => hub), ...others],
  ]
  return sparse({ rows: n, cols: n, row, col, values, dtype, symmetry: 'hermitian' })
}

const n = 30_000

test.each([
  [0, 'float64'],
  [n - 1, 'float64'],
  [0, 'complex128'],
  [n - 1, 'complex128'],
])('a full row %i of %s is summed to rounding level', (hub, dtype) => {
  const a = arrow(n, hub, dtype)
  const width = dtype === 'float64' ? 1 : 2
  // The hub's row is n/10 − (n − 1)/10, where a plain sum is off by 10⁻⁹.
  expect(multiply(a, new Float64Array(width * n).fill(0.1))[width * hub]).toBeCloseTo(0.1, 11)
  const { backwardError, warnings } = solve(
    a,
    Float64Array.from({ length: width * n }, (_, i) => 1 + (i % 7) / 10),
  )
  expect(backwardError).toBeLessThan(1e-15)
  expect(warnings).toEqual([])
})
