import { readFileSync, statSync } from 'node:fs'
import { corpusPath } from '@cholla/testing'
import { expect, test } from 'vitest'
import { linprog } from '../src/index.ts'
import { readMps } from '../src/node.ts'

/** The bench app runs the larger files too. */
const MOST_BYTES = 30_000

test('the small public problems get their status and objective, or in one case of twenty stall', async (context) => {
  const reference = JSON.parse(readFileSync(corpusPath(context, 'lp', 'reference.json'), 'utf8'))
  const stalled = []
  let count = 0
  for (const [name, { file, status, objective }] of Object.entries(reference)) {
    const path = corpusPath(context, 'lp', file)
    if (statSync(path).size > MOST_BYTES) continue
    const result = linprog(await readMps(path))
    count++
    if (result.status === 'stalled') stalled.push(name)
    else expect([name, result.status]).toEqual([name, status])
    if (result.status === 'optimal')
      expect(Math.abs(result.objective - objective), name).toBeLessThan(1e-6 * (1 + Math.abs(objective)))
  }
  expect(stalled.length, String(stalled)).toBeLessThan(count / 20)
})
