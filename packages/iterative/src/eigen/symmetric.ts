/** Eigenvalues and singular values of the small real matrices that the Lanczos methods project onto. */
import { zeros } from '@cholla/core/internal'
import { adjointOf, multiplyAlone, plain } from '@cholla/dense/internal'
import { kernelSet } from '@cholla/kernels'
import { largest, norm, realDot } from '../vectors.ts'
import { Basis } from './basis.ts'
import { ascending, type Columns, columnOf, EPSILON, pickColumns, product } from './columns.ts'
import { hessenberg } from './hessenberg.ts'

/** Jacobi's method converges quadratically, in a few sweeps. */
const MAX_SWEEPS = 30

/** (x, y) = (c x + s y, c y − s x) */
function rotate(x: Float64Array, y: Float64Array, c: number, s: number): void {
  for (let i = 0; i < x.length; i++) {
    const old = x[i]
    x[i] = c * old + s * y[i]
    y[i] = c * y[i] - s * old
  }
}

/** A = Q diag(values) Qᵀ in no order, by the implicit QR method with Wilkinson's shift. */
export function symmetricEigen(a: Columns): { values: number[]; q: Columns } {
  const n = a.rows
  const { q, h } = hessenberg(a)
  const d = Array.from({ length: n }, (_, j) => h.data[j + j * n])
  const e = Array.from({ length: n - 1 }, (_, j) => h.data[j + 1 + j * n])
  const negligible = EPSILON * largest(h.data)
  for (let last = n - 1; last > 0; ) {
    let first = last
    while (first > 0 && Math.abs(e[first - 1]) > negligible) first--
    if (first === last) {
      last--
      continue
    }
    const half = (d[last - 1] - d[last]) / (2 * e[last - 1])
    let x = d[first] - d[last] + e[last - 1] / (half + (half < 0 ? -1 : 1) * Math.hypot(half, 1))
    let bulge = e[first]
    for (let k = first; k < last; k++) {
      const r = Math.hypot(x, bulge)
      const [c, s] = r === 0 ? [1, 0] : [x / r, bulge / r]
      const turn = s * (d[k + 1] - d[k]) + 2 * c * e[k]
      if (k > first) e[k - 1] = r
      d[k] += s * turn
      d[k + 1] -= s * turn
      x = e[k] = c * turn - e[k]
      if (k + 1 < last) [bulge, e[k + 1]] = [s * e[k + 1], c * e[k + 1]]
      rotate(columnOf(q, k), columnOf(q, k + 1), c, s)
    }
  }
  return { values: d, q }
}

/** A = U diag(values) Vᵀ from the largest down, by one-sided Jacobi rotations that start from the eigenvectors of AᵀA. */
export function singularValues(a: Columns): { values: number[]; u: Columns; v: Columns } {
  const n = a.rows
  const gram = zeros(a.dtype, n, n)
  multiplyAlone(kernelSet(a.dtype), { alpha: 1, a: adjointOf(a), b: plain(a), beta: 0, c: gram })
  const v = symmetricEigen(gram).q
  const av = product(a, v)
  const columns = Array.from({ length: n }, (_, j) => columnOf(av, j))
  const negligible = (EPSILON * largest(av.data)) ** 2
  const squares = columns.map((x) => realDot(x, x))
  for (let sweep = 0, isChanged = true; isChanged && sweep < MAX_SWEEPS; sweep++) {
    isChanged = false
    for (let j = 1; j < n; j++) {
      for (let i = 0; i < j; i++) {
        const overlap = realDot(columns[i], columns[j])
        if (Math.abs(overlap) <= 8 * EPSILON * Math.sqrt(squares[i] * squares[j]) + negligible) continue
        const angle = Math.atan((2 * overlap) / (squares[i] - squares[j])) / 2
        rotate(columns[i], columns[j], Math.cos(angle), Math.sin(angle))
        rotate(columnOf(v, i), columnOf(v, j), Math.cos(angle), Math.sin(angle))
        for (const k of [i, j]) squares[k] = realDot(columns[k], columns[k])
        isChanged = true
      }
    }
  }
  const order = ascending(squares.map((square) => -square))
  const left = new Basis(1, n)
  left.reserve(n)
  for (const j of order) {
    left.work.set(columns[j])
    left.add()
  }
  return { values: order.map((j) => norm(columns[j])), u: left.matrix, v: pickColumns(v, order) }
}
