import { expect, it } from 'vitest'
import { rankErrors } from '../src/suites/rank.ts'

it.each([70, 100, 200])("finds the exact rank in Lucas's cases of order %i", (n) => {
  expect(rankErrors(n)).toEqual(new Array(60).fill(0))
})
