// Factors and solves each system, whose `a` is dense and whole.
import { nativeKernels } from '@cholla/kernels-native'
import { distributedBand, distributedCholesky, distributedDense, gather } from '@cholla/mpi'
import { comm, give, input } from './exchange.mjs'

const widthOf = ({ dtype }) => (dtype.startsWith('complex') ? 2 : 1)

function solved({ a, b, kernels, ...layout }) {
  const asked = []
  const entry = (row, col) => {
    const at = row + col * a.ld
    asked.push(at)
    if (layout.triangle === 'upper' ? row > col : row < col) return Number.NaN
    return widthOf(a) === 2 ? { re: a.data[2 * at], im: a.data[2 * at + 1] } : a.data[at]
  }
  const isBand = 'bandwidth' in layout
  const matrix = (isBand ? distributedBand : distributedDense)(comm, {
    rows: a.rows,
    dtype: a.dtype,
    entry,
    ...layout,
  })
  const factor = distributedCholesky(matrix, { kernels: kernels === 'native' ? nativeKernels() : kernels })
  const shared = { x: factor.solve(b), again: factor.solve(b), logDet: factor.logDet(), whole: gather(matrix) }
  if (!isBand)
    return { asked, shared: { ...shared, l: gather(factor), rcond: factor.rcond(), refined: factor.refine(matrix, b) } }
  const { start, end } = matrix.localRows
  return { asked, shared, start, local: factor.solveLocal({ ...b, rows: end - start, offset: start }) }
}

give(input.map(solved))
