// A kernel set that replaces one kernel: potrf in float64, with inner products that carry their rounding errors along.
// Workers import this file by its URL, so it is plain JavaScript and its default export is the kernel set.

/** @type {import('@cholla/kernels').CustomKernels} */
export default {
  name: 'compensated',
  module: import.meta.url,
  create: (base) => (base.dtype === 'float64' ? { potrf } : {}),
}

/** Overwrites one triangle of `a` with its Cholesky factor. Gives the first pivot that is not positive, or −1. */
function potrf({ rows, data, offset, ld }, triangle) {
  // Entry (i, j) of L is at offset + i * down + j * across. The upper triangle holds Lᵀ.
  const [down, across] = triangle === 'lower' ? [1, ld] : [ld, 1]
  for (let j = 0; j < rows; j++) {
    const rowJ = offset + j * down
    const pivot = remainder(data, rowJ, rowJ, across, j)
    if (!(pivot > 0)) return j // NaN fails too.
    const root = Math.sqrt(pivot)
    data[rowJ + j * across] = root
    for (let i = j + 1; i < rows; i++) {
      const rowI = offset + i * down
      data[rowI + j * across] = remainder(data, rowI, rowJ, across, j) / root
    }
  }
  return -1
}

/** aᵢⱼ − Σ lᵢₖ lⱼₖ over k < j, about as accurate as if it were summed in twice the precision and then rounded. */
function remainder(data, rowI, rowJ, across, j) {
  let sum = data[rowI + j * across]
  let lost = 0
  for (let k = 0; k < j; k++) {
    const x = -data[rowI + k * across]
    const y = data[rowJ + k * across]
    const term = x * y
    lost += productError(x, y, term) + sumError(sum, term, sum + term)
    sum += term
  }
  return sum + lost
}

/** What rounding took from `sum` = x + y. */
function sumError(x, y, sum) {
  const fromY = sum - x
  return x - (sum - fromY) + (y - fromY)
}

/** What rounding took from `product` = x y. Products of halves are exact. */
function productError(x, y, product) {
  const xHigh = highHalf(x)
  const yHigh = highHalf(y)
  return xHigh * yHigh - product + xHigh * (y - yHigh) + (x - xHigh) * yHigh + (x - xHigh) * (y - yHigh)
}

/** The leading 26 bits of x. */
function highHalf(x) {
  const scaled = (2 ** 27 + 1) * x
  return scaled - (scaled - x)
}
