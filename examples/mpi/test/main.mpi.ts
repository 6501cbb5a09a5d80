import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'
import { launch } from '../../../packages/mpi/test/jobs.ts'

test('the example finds the sine, and the parabola across the strip', (context) => {
  const { status, stdout } = launch(context, { ranks: 3 }, fileURLToPath(new URL('../main.js', import.meta.url)))
  expect(status).toBe(0)
  expect(stdout).toContain(`sin(2.345) at ${Math.sin(2.345).toFixed(3)}`)
  expect(stdout).toContain(`hottest point is at ${(40 ** 2 / 8).toFixed(3)}`)
})
