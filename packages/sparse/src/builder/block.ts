/** The values of an element, read into one reused array, so that adding an element allocates nothing. */
import { ChollaError, type DenseMatrix, type DType } from '@cholla/core'
import {
  allocate,
  checkDense,
  invalidArgument,
  isComplex,
  isList,
  modulus,
  symmetryTolerance,
  widthOf,
} from '@cholla/core/internal'

export type BlockValues = ArrayLike<number> | DenseMatrix

export class Block {
  /** Column by column, interleaved if complex. */
  values: Float64Array = new Float64Array(2)
  readonly #dtype: DType
  readonly #width: number
  #tolerance = 0

  constructor(dtype: DType) {
    this.#dtype = dtype
    this.#width = widthOf(dtype)
  }

  /** Takes `given`, which must be `rows` × `cols` and finite. */
  read(given: BlockValues, rows: number, cols: number): void {
    const width = this.#width
    const isFlat = isList(given)
    this.#checkSize(given, rows, cols)
    if (this.values.length < width * rows * cols) this.values = allocate('float64', width * rows * cols)
    const { values } = this
    const data = isFlat ? given : given.data
    const stride = isFlat ? width : widthOf(given.dtype)
    for (let j = 0, to = 0; j < cols; j++) {
      const start = stride * (isFlat ? j * rows : given.offset + j * given.ld)
      for (let at = start; at < start + stride * rows; at++) {
        const value = data[at]
        if (!Number.isFinite(value)) throw badValue(at, value)
        values[to++] = value
        if (stride < width) values[to++] = 0
      }
    }
    this.#tolerance = symmetryTolerance(data instanceof Float32Array ? 'float32' : this.#dtype)
  }

  #checkSize(given: BlockValues, rows: number, cols: number): void {
    if (isList(given)) {
      if (given.length === this.#width * rows * cols) return
    } else if (given?.format === 'dense') {
      checkDense('values', given)
      if (given.rows === rows && given.cols === cols && widthOf(given.dtype) <= this.#width) return
    }
    const [kind, unit] = isComplex(this.#dtype) ? ['', 're, im pairs'] : ['real ', 'numbers']
    throw invalidArgument(
      'values',
      `a ${kind}dense ${rows} × ${cols} matrix, or ${rows * cols} ${unit} column by column`,
      given,
    )
  }

  /** Refuses a block of order `n` that differs by more than rounding from its transpose, conjugated if `sign` is −1. */
  checkMirrored(n: number, sign: number): void {
    const { values } = this
    const width = this.#width
    for (let j = 0; j < n; j++) {
      for (let i = j; i < n; i++) {
        const p = i + j * n
        const q = j + i * n
        const re = values[width * p] - values[width * q]
        const im = width === 2 ? values[2 * p + 1] - sign * values[2 * q + 1] : 0
        if (re === 0 && im === 0) continue
        const ofDiagonal = Math.sqrt(this.#size(i + i * n)) * Math.sqrt(this.#size(j + j * n))
        if (modulus(re, im) <= this.#tolerance * Math.max(this.#size(p), this.#size(q), ofDiagonal)) continue
        throw new ChollaError(
          'NOT_SYMMETRIC',
          `The element is not ${sign < 0 ? 'Hermitian' : 'symmetric'} at its entry (${i}, ${j}), so nothing was added. ` +
            "Give both of its triangles, or build with symmetry 'general'",
        )
      }
    }
  }

  #size(p: number): number {
    return this.#width === 2 ? modulus(this.values[2 * p], this.values[2 * p + 1]) : Math.abs(this.values[p])
  }
}

function badValue(at: number, value: unknown): ChollaError {
  if (typeof value !== 'number') return invalidArgument(`values[${at}]`, 'a number', value)
  return new ChollaError('NON_FINITE', `The values hold ${value}, so nothing was added. Every entry must be finite`)
}
