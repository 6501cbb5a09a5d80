import type { SparseMatrix } from '@cholla/core'
import { readMatrix } from '@cholla/io/node'
import { rcm } from '@cholla/ordering'
import { Arena, graphOf, minimumDegree } from '@cholla/ordering/internal'
import { gallery } from '@cholla/sparse'
import { corpusMatrices } from '@cholla/testing'
import { expect, it } from 'vitest'
import { analyze } from '../src/index.ts'

it('dissects where the factor is heavy, and says so', () => {
  const cube = gallery('laplace3d:26')
  const fractions: number[] = []
  const auto = analyze(cube, { onProgress: ({ phase, fraction }) => phase === 'order' && fractions.push(fraction) })
  const { permutation, nnzL, flops, bytes } = analyze(cube, { ordering: 'nested-dissection', threads: 1 })
  expect(auto).toMatchObject({ ordering: 'nested-dissection', permutation, nnzL, flops, bytes })
  expect(flops).toBeLessThan(0.5 * analyze(cube, { ordering: 'amd' }).flops)
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b))
  expect(analyze(gallery('laplace2d:100')).ordering).toBe('amd')
})

it.each(['laplace2d:40', 'laplace3d:10', 'brick3d:6'])('can judge %s by the estimate of minimum degree', (name) => {
  const a = gallery(name)
  const { flops } = analyze(a, { ordering: 'amd' })
  const estimate = Math.round(minimumDegree(graphOf(a), { arena: new Arena() }).flops)
  expect(flops).toBeLessThanOrEqual(estimate)
  expect(flops).toBeGreaterThan(0.97 * estimate)
})

it('shows reverse Cuthill-McKee as it is, with its narrow band', () => {
  const grid = gallery('laplace2d:9')
  expect(analyze(grid, { ordering: 'rcm' })).toMatchObject({ ordering: 'rcm', permutation: rcm(grid) })
})

it('dissects the corpus with a fill within 5% of METIS', async (context) => {
  const ratios: number[] = []
  for (const { path, fillMetis } of corpusMatrices(context, 'spd', 'indefinite')) {
    const a = (await readMatrix(path)) as SparseMatrix
    ratios.push(analyze(a, { ordering: 'nested-dissection' }).nnzL / Number(fillMetis))
  }
  expect(ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length)).toBeLessThan(1.05)
  expect(Math.max(...ratios)).toBeLessThan(1.25)
}, 120_000)
