import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { dense } from 'cholla'
import { expect, test } from 'vitest'
import compensated from '../compensated.js'

test('the example conforms, and runs its own kernel on both threads', () => {
  const main = fileURLToPath(new URL('../main.js', import.meta.url))
  const output = execFileSync(process.execPath, [main], { encoding: 'utf8' })
  expect(output).toMatch(/^conformance: [1-9]\d+ cases pass/)
  for (const name of ['dense', 'sparse']) {
    const report = new RegExp(
      `${name}: compensated kernels on 2 threads, error (.*)\n.*one thread: true\n.*built-in kernels: false`,
    )
    expect(output).toMatch(report)
    expect(Number(report.exec(output)[1])).toBeLessThan(1e-11)
  }
})

test('its pivots keep what plain rounding loses', () => {
  // l² = 1 + 2⁻²⁹ + 2⁻⁶⁰, whose last term a rounded product drops.
  const l = 1 + 2 ** -30
  const a = dense([
    [1, l],
    [l, 1 + 2 ** -29 + 2 ** -52],
  ])
  expect(compensated.create({ dtype: 'float64' }).potrf(a, 'lower')).toBe(-1)
  expect(a.data[3]).toBe(Math.sqrt(2 ** -52 - 2 ** -60))
})
