import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'

test.each([
  ['heat', 1, 2e-3, /Temperature/],
  ['gaussian-process', 2, 0.03, /Best length: [12]\./],
  ['gaussian-field', 2, 0.1, /corner.*centre/s],
  ['kkt', 2, 1e-4, /100, 1 shows a minimum.*99, 2 shows a saddle/s],
  ['vibration', 6, 2e-3, /Mode 6/],
])('%s agrees with its independent results', (name, count, tolerance, words) => {
  const program = fileURLToPath(new URL(`../${name}.js`, import.meta.url))
  const output = execFileSync(process.execPath, [program], { encoding: 'utf8' })
  const pairs = [...output.matchAll(/(-?\d+\.\d+)(?: ± \S+)?, [a-z ]+ (-?\d+\.\d+)$/gm)]
  expect(output).toMatch(words)
  expect(pairs).toHaveLength(count)
  for (const [line, found, expected] of pairs) expect(Math.abs(found / expected - 1), line).toBeLessThan(tolerance)
})
