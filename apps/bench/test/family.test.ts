import { cholesky, dense } from 'cholla'
import { expect, it } from 'vitest'
import { checkOuterProduct } from '../src/contenders/gradient.ts'
import { refactorContender } from '../src/contenders/refactor.ts'
import { race } from '../src/harness/race.ts'
import { definiteMatrix, indefiniteMatrix } from '../src/problems/dense.ts'
import { systemFor } from '../src/problems/system.ts'

it('rejects a refactor that does nothing', async () => {
  const idle = refactorContender('idle', systemFor(definiteMatrix('float64', 5)), {
    store: (a) => a,
    factor(a) {
      const factor = cholesky(a)
      return { stats: factor.stats, solve: (b) => factor.solve(b), refactor() {} }
    },
  })
  const reasons: string[] = []
  expect(await race({ idle }, { repeats: 1, onRejected: (_, reason) => reasons.push(reason) })).toEqual({})
  expect(reasons).toEqual([expect.stringContaining('wrong solution')])
})

it('rejects a gradient with one wrong entry', () => {
  const b = Float64Array.of(1, 0.5)
  const withEntry = (entry: number) => dense({ rows: 2, cols: 2, data: [1, entry, 0, 0.25] })
  expect(() => checkOuterProduct(withEntry(0.5), b)).not.toThrow()
  for (const wrong of [0.5 + 1e-12, Number.NaN]) expect(() => checkOuterProduct(withEntry(wrong), b)).toThrow('wrong')
})

it('gives LDLᵀ a matrix that Cholesky cannot take', () => {
  expect(() => cholesky(indefiniteMatrix(10))).toThrow('not positive definite')
})
