import { analyze, gallery } from 'cholla'
import { expect, test } from 'vitest'
import { cholla, json, save } from './command.ts'

test('describes a matrix, finding the symmetry that its banner hides', async () => {
  save('A.mtx', 'coordinate real general|3 3 5|1 1 4|2 2 2|3 3 2|3 1 -1|1 3 -1')
  expect(await json('info A.mtx')).toMatchObject({
    matrix: { format: 'sparse', rows: 3, cols: 3, entries: 5, dtype: 'float64', symmetry: 'symmetric' },
    norms: { one: 5, infinity: 5, frobenius: expect.closeTo(Math.sqrt(26), 12), max: 4 },
    prediction: { ordering: 'amd', nnzL: 4 },
  })
})

test('a rectangular matrix gets no prediction', async () => {
  save('A.mtx', 'array real general|1 2|3|-4')
  const { status, stdout } = await cholla('info A.mtx')
  expect(status).toBe(0)
  expect(stdout).toMatch(/1 × 2, dense, general.*1-norm +4\n.*∞-norm +7\n.*Frobenius norm +5\n/s)
  expect(stdout).not.toContain('Entries of L')
})

test.each(['laplace3d:6', 'dense.mtx'])('the prediction for %s is what solve then reports', async (name) => {
  save('dense.mtx', 'array complex hermitian|2 2|4 0|1 2|3 0')
  const { nnzL, flops } = await json(`solve ${name}`)
  expect((await json(`info ${name}`)).prediction).toMatchObject({ nnzL, flops })
})

test('compares the orderings as the library analyses them', async () => {
  const { orderings } = await json('info laplace2d:20')
  const names = ['natural', 'rcm', 'amd', 'nested-dissection'] as const
  const analyses = names.map((ordering) => analyze(gallery('laplace2d:20'), { ordering }))
  expect(orderings).toMatchObject(analyses.map(({ ordering, nnzL, flops }) => ({ ordering, nnzL, flops })))
  // 380 rows reach back a grid line, and the other 19 off the first reach back one place.
  expect(orderings[0]).toMatchObject({ bytes: analyses[0].bytes, bandwidth: 20, profile: 380 * 20 + 19 })
  const { stdout } = await cholla('info laplace2d:20')
  expect(stdout).toMatch(/Entries of L.*natural +8,019 .*rcm.*amd.*nested-dissection.*auto picks amd/s)
})

test('a factor that could never be held is counted all the same', async () => {
  const n = 30_000
  const firstColumn = Array.from({ length: n }, (_, i) => `${i + 1} 1`)
  save('arrow.mtx', [`coordinate pattern symmetric|${n} ${n} ${n}`, ...firstColumn].join('|'))
  const nnzL = (n * (n + 1)) / 2
  const { orderings } = await json('info arrow.mtx --ordering natural')
  expect(orderings).toMatchObject([{ nnzL, bytes: 8 * nnzL, bytesAtLeast: true }])
})

test('says why auto passes over a dissection that has less work', async () => {
  expect((await cholla('info laplace3d:12')).stdout).toMatch(/auto picks amd: .*more time than it saves/)
  expect((await cholla('info laplace2d:3 --ordering auto')).stdout).toMatch(/natural.*rcm.*auto picks amd\./s)
})

test.each(['array real general|1 1|3', 'coordinate real general|1 2 1|1 1 3'])(
  'refuses flags that mean nothing for %s',
  async (content) => {
    save('A.mtx', content)
    for (const flag of ['--ordering rcm', '--triangle lower']) {
      const stderr = expect.stringContaining(`${flag} is for square sparse matrices`)
      expect(await cholla(`info A.mtx ${flag}`)).toMatchObject({ status: 2, stderr })
    }
  },
)
