/** What can be done with a factor, on public matrices. The solves that judge it are checked by their residuals elsewhere. */
import { backwardErrorOf, corpusMatrices, entryAt, randomDense, sameBits, tabulate } from '@cholla/testing'
import { expect, test } from 'vitest'
import { add, adjoint, cholesky, diagonalOf, ldl, lu, multiply, schurComplement, sparse } from '../src/index.ts'
import { decodeFactor, encodeFactor } from '../src/io.ts'
import { readMatrix } from '../src/node.ts'

const load = (context, name) =>
  readMatrix(
    corpusMatrices(context, 'spd', 'indefinite', 'complex', 'unsymmetric').find((entry) => entry.name === name).path,
  )

test.for(['bcsstk38', 'wathen100', 'mhd1280b'])('%s is inverted, condensed and updated', async (name, context) => {
  const a = await load(context, name)
  const { dtype, rows: n } = a
  const factor = cholesky(a)
  const chosen = [0, n >> 2, n >> 1, n - 1]
  const columns = factor.solve(tabulate(dtype, n, 4, (i, j) => [Number(i === chosen[j]), 0]))
  const units = sparse({ rows: n, cols: 4, row: chosen, col: [0, 1, 2, 3], values: [1, 1, 1, 1] })
  const [variances, corner] = [factor.selectedInverse().diagonal(), factor.solveSparse(units, { rows: chosen })]
  const product = multiply(schurComplement(a, chosen).matrix, corner)
  for (const [j, i] of chosen.entries()) {
    const [expected] = entryAt(columns, i, j)
    const ratios = [variances[i] / expected, entryAt(corner, j, j)[0] / expected, entryAt(product, j, j)[0]]
    expect(ratios).toEqual(Array(3).fill(expect.closeTo(1, 7)))
  }

  const diagonal = diagonalOf(a)
  const values = chosen.map((i) => Math.sqrt(diagonal[(diagonal.length / n) * i]))
  const x = sparse({ rows: n, cols: 2, row: chosen, col: [0, 1, 1, 0], values })
  const b = randomDense(dtype, n, 1)
  factor.update(x)
  expect(backwardErrorOf(add(a, multiply(x, adjoint(x))), factor.solve(b), b)).toBeLessThan(1e-14)
  factor.downdate(x)
  expect(backwardErrorOf(a, factor.solve(b), b)).toBeLessThan(1e-14)
})

test.for([
  ['bcsstk25', cholesky],
  ['vibrobox', ldl],
  ['kkt_CRESC132_0000', ldl],
  ['qc324', ldl],
  ['lns_3937', lu],
])('%s has the same bits from a file and from disk', async ([name, factorize], context) => {
  const a = await load(context, name)
  const factor = factorize(a)
  const b = multiply(a, randomDense(a.dtype, a.rows, 1))
  const others = [await decodeFactor(encodeFactor(factor))]
  if (a.rows > 10_000) others.push(factorize(a, { outOfCore: { memoryBytes: 0.6 * factor.stats.bytes } }))
  for (const other of others) expect(sameBits(other.solve(b).data, factor.solve(b).data)).toBe(true)
  others[1]?.close()
})
