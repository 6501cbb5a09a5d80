import { expect, test } from 'vitest'
import { cholla, json, save } from './command.ts'

test('describes a matrix, finding the symmetry that its banner hides', () => {
  save('A.mtx', 'coordinate real general|3 3 5|1 1 4|2 2 2|3 3 2|3 1 -1|1 3 -1')
  expect(json('info A.mtx')).toMatchObject({
    matrix: { format: 'sparse', rows: 3, cols: 3, entries: 5, dtype: 'float64', symmetry: 'symmetric' },
    norms: { one: 5, infinity: 5, frobenius: expect.closeTo(Math.sqrt(26), 12), max: 4 },
    prediction: { ordering: 'amd', nnzL: 4 },
  })
})

test('a rectangular matrix gets no prediction', () => {
  save('A.mtx', 'array real general|1 2|3|-4')
  const { status, stdout } = cholla('info A.mtx')
  expect(status).toBe(0)
  expect(stdout).toMatch(/1 × 2, dense, general.*1-norm +4\n.*∞-norm +7\n.*Frobenius norm +5\n/s)
  expect(stdout).not.toContain('Entries of L')
})

test.each(['laplace3d:6', 'dense.mtx'])('the prediction for %s is what solve then reports', (name) => {
  save('dense.mtx', 'array complex hermitian|2 2|4 0|1 2|3 0')
  const { nnzL, flops } = json(`solve ${name}`)
  expect(json(`info ${name}`).prediction).toMatchObject({ nnzL, flops })
})
