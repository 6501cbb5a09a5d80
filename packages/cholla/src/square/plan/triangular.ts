/** A dense matrix that is its own factor, once its rows and columns are put in order. */
import type { DenseMatrix, DType, Triangle } from '@cholla/core'
import { checkFinite, widthOf, zeros } from '@cholla/core/internal'
import type { ExecutionOptions } from '@cholla/dense'
import { type Execution, executionFor, FactorBase, reciprocalCondition, solveTriangular } from '@cholla/dense/internal'
import type { Operation } from '@cholla/kernels'
import { norm } from '@cholla/sparse'
import type { Factor } from '../../method.ts'
import type { TriangularOrder } from './shape.ts'

export class TriangularFactor extends FactorBase<DType> implements Factor {
  readonly #execution: Execution
  readonly #form: Triangle | TriangularOrder
  #t: DenseMatrix

  /** It reads `a` for as long as it is used. */
  constructor(a: DenseMatrix, form: Triangle | TriangularOrder, options: ExecutionOptions) {
    super(a.dtype, a.rows)
    this.#execution = executionFor(a.dtype, options)
    this.#form = form
    this.#t = a
    this.refactor(a)
  }

  refactor(a: DenseMatrix): void {
    this.factorWith(() => {
      checkFinite('A', a)
      this.#t = typeof this.#form === 'string' ? a : picked(a, this.#form.rows, this.#form.columns)
      const bytes = this.#t === a ? 0 : this.#t.data.byteLength
      return { nnzL: (a.rows * (a.rows + 1)) / 2, flops: 0, bytes, kernels: this.#execution.kernels.name, threads: 1 }
    })
  }

  /** Permutations change neither norm. */
  override rcond(): number {
    const solver = (operation: Operation) => (x: DenseMatrix) => this.#substitute(x, operation)
    return reciprocalCondition(this.#t.dtype, this.order, this.matrixNorm(), solver('none'), solver('adjoint'))
  }

  protected solveInPlace(x: DenseMatrix): void {
    const form = this.#form
    const y = typeof form === 'string' ? x : picked(x, form.rows)
    this.#substitute(y, 'none')
    if (typeof form === 'string') return
    const places = new Int32Array(x.rows)
    for (const [k, column] of form.columns.entries()) places[column] = k
    x.data.set(picked(y, places).data)
  }

  protected matrixNorm(): number {
    return norm(this.#t, 'one')
  }

  #substitute(x: DenseMatrix, operation: Operation): void {
    const triangle = typeof this.#form === 'string' ? this.#form : 'upper'
    solveTriangular(this.#execution, this.#t, x, { side: 'left', triangle, operation, unit: false })
  }
}

/** A(rows, columns) */
function picked(a: DenseMatrix, rows: Int32Array, columns?: Int32Array): DenseMatrix {
  const result = zeros(a.dtype, a.rows, a.cols)
  const width = widthOf(a.dtype)
  for (let j = 0, to = 0; j < a.cols; j++) {
    const top = a.offset + (columns?.[j] ?? j) * a.ld
    for (let i = 0; i < a.rows; i++) {
      for (let part = 0; part < width; part++) result.data[to++] = a.data[width * (top + rows[i]) + part]
    }
  }
  return result
}
