/**
 * Blocked Householder QR. A run of reflections with vectors V is I − V S⁻¹ Vᴴ, where S is the upper triangle of VᴴV
 * with its diagonal halved (the UT transform of Joffrain and others), so it is applied by products and one solve.
 */
import type { DenseMatrix } from '@cholla/core'
import { block, copyInto, view, widthOf } from '@cholla/core/internal'
import type { KernelSet } from '@cholla/kernels'
import type { Execution, Report } from '../execution.ts'
import { addGram, multiplyAdd, solveTriangular } from '../level3/level3.ts'
import { adjointOf, halfOf, type Operated, plain } from '../level3/operand.ts'
import { UPPER } from '../level3/triangular.ts'
import { addVectorProduct, columnFrom, inScratch } from '../matrix/columns.ts'
import { workMatrix } from '../matrix/work.ts'
import { reflect } from './reflector.ts'

/** Reflections in one run. Longer runs copy the rest of the matrix less often, but add work on the panel and on S. */
const RUN = 128

/** Up to this width, a panel is reflected column by column in the scratch. */
const PANEL_WIDTH = 16

/** The columns reflected at once, which bounds the work space. */
const STRIP = 3072

/** R on and above the diagonal of `a`, and below it the vectors of Q. */
export class Householder {
  readonly a: DenseMatrix
  /** The most threads that took part in a step. */
  threads = 1
  readonly #execution: Execution
  readonly #count: number
  /** For each run, the square top of V with its ones and zeros, and S. Each lies in the columns of its run. */
  readonly #tops: DenseMatrix
  readonly #grams: DenseMatrix
  readonly #work: DenseMatrix

  constructor(execution: Execution, a: DenseMatrix) {
    this.a = a
    this.#execution = execution
    this.#count = Math.min(a.rows, a.cols)
    const rows = Math.min(RUN, this.#count)
    const allocated = (cols: number): DenseMatrix => workMatrix(execution, a.dtype, rows, cols)
    this.#tops = allocated(this.#count)
    this.#grams = allocated(this.#count)
    this.#work = allocated(Math.min(STRIP, Math.max(a.cols, RUN)))
  }

  get bytes(): number {
    return [this.a, this.#tops, this.#grams, this.#work].reduce((sum, { data }) => sum + data.byteLength, 0)
  }

  /** Factors `a` in place, without pivoting. */
  factor(report?: Report): void {
    for (const [first, end] of this.#runs()) {
      this.#factorPanel(first, end)
      this.#reflectColumns(first, end, this.a.cols)
      report?.(1 - ((this.a.rows - end) * (this.a.cols - end) * (1 - end / this.#count)) / (this.a.rows * this.a.cols))
    }
  }

  /** Takes over reflections that another method has left in `a`. */
  adopt(): void {
    for (const [first, end] of this.#runs()) this.#formRun(first, end)
  }

  /** C = Q C or Qᴴ C */
  apply(c: DenseMatrix, operation: 'none' | 'adjoint'): void {
    const runs = operation === 'adjoint' ? this.#runs() : this.#runs().reverse()
    for (const [first, end] of runs) this.#applyRun(first, end, c, operation)
  }

  #runs(): [first: number, end: number][] {
    return Array.from({ length: Math.ceil(this.#count / RUN) }, (_, k) => [
      k * RUN,
      Math.min((k + 1) * RUN, this.#count),
    ])
  }

  #factorPanel(first: number, end: number): void {
    if (end - first <= PANEL_WIDTH) {
      const { kernels } = this.#execution
      const panel = block(this.a, first, first, this.a.rows - first, end - first)
      inScratch(kernels, panel, (place) => factorNarrow(kernels, place))
      return
    }
    const middle = first + halfOf(end - first)
    this.#factorPanel(first, middle)
    this.#reflectColumns(first, middle, end)
    this.#factorPanel(middle, end)
  }

  /** Applies reflections `first` to `end` − 1 to the columns from `end` to `last` − 1. */
  #reflectColumns(first: number, end: number, last: number): void {
    this.#formRun(first, end)
    this.#applyRun(first, end, block(this.a, 0, end, this.a.rows, last - end), 'adjoint')
  }

  #partsOf(first: number, end: number): Record<'top' | 'rest' | 'gram', DenseMatrix> {
    const size = end - first
    return {
      top: block(this.#tops, 0, first, size, size),
      rest: block(this.a, end, first, this.a.rows - end, size),
      gram: block(this.#grams, 0, first, size, size),
    }
  }

  #formRun(first: number, end: number): void {
    const { top, rest, gram } = this.#partsOf(first, end)
    const width = widthOf(top.dtype)
    const diagonal = (j: number): number => width * (top.offset + j + j * top.ld)
    copyInto(block(this.a, first, first, top.rows, top.cols), top)
    for (let j = 0; j < top.cols; j++) {
      for (const { data } of [top, gram]) data.fill(0, diagonal(j) - width * j, diagonal(j) + width)
      top.data[diagonal(j)] = 1
    }
    for (const part of [rest, top]) addGram(this.#execution, 1, part, gram, { triangle: 'upper', transposed: true })
    for (let j = 0; j < top.cols; j++) gram.data[diagonal(j)] /= 2
  }

  #applyRun(first: number, end: number, c: DenseMatrix, operation: 'none' | 'adjoint'): void {
    const { top, rest, gram } = this.#partsOf(first, end)
    for (let col = 0; col < c.cols; col += this.#work.cols) {
      const cols = Math.min(this.#work.cols, c.cols - col)
      const [c1, c2] = [block(c, first, col, top.rows, cols), block(c, end, col, rest.rows, cols)]
      const w = block(this.#work, 0, 0, top.rows, cols)
      this.#multiply(1, adjointOf(top), c1, 0, w)
      this.#multiply(1, adjointOf(rest), c2, 1, w)
      solveTriangular(this.#execution, gram, w, { ...UPPER, operation })
      this.#multiply(-1, plain(top), w, 1, c1)
      this.#multiply(-1, plain(rest), w, 1, c2)
    }
  }

  #multiply(alpha: number, a: Operated, b: DenseMatrix, beta: number, c: DenseMatrix): void {
    this.threads = Math.max(this.threads, multiplyAdd(this.#execution, { alpha, a, b: plain(b), beta, c }))
  }
}

function factorNarrow(kernels: KernelSet, panel: DenseMatrix): void {
  const dot = view(panel.dtype, 1, 1, kernels.scratch)
  for (let j = 0; j < panel.cols; j++) {
    const v = columnFrom(panel, j, j)
    reflect(v, (d) => {
      for (let k = j + 1; k < panel.cols; k++) {
        const column = columnFrom(panel, j, k)
        dot.data.fill(0, 0, 2)
        addVectorProduct(kernels, 1 / d, adjointOf(v), column, dot)
        addVectorProduct(kernels, -1, plain(v), dot, column)
      }
    })
  }
}
