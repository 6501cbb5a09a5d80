import type { Complex, DenseMatrix, Scalar } from '@cholla/core'
import { arrayTypeOf, isComplex, unitRoundoff, view, widthOf } from '@cholla/core/internal'
import type { KernelSet } from '../contract.ts'
import { at, keepTriangle, largestPart, type Table, table, withDiagonal, ZERO } from './table.ts'

/** Fills the cells around each column, to show a stray write. A stray read spoils the result. */
const GUARD = -(2 ** 70)

/** Where a trial puts its operands. */
export type Home = 'ordinary' | 'shared' | 'scratch'

/** Seeded operands for one call of a kernel, and the judgement of what it did to them. */
export class Trial {
  private state: number
  private scratchUsed = 0
  private readonly placed = new Map<DenseMatrix, { before: Table; first: number; end: number }>()

  constructor(
    readonly kernels: KernelSet,
    private readonly home: Home,
    seed: number,
  ) {
    this.state = 1 + seed
  }

  /** In [0, 1), from Lehmer's generator. */
  next(): number {
    this.state = (this.state * 48271) % 2147483647
    return (this.state % 1048573) / 1048573
  }

  pick<T>(choices: readonly T[]): T {
    return choices[Math.floor(this.next() * choices.length)]
  }

  entry(size = 1): Complex {
    const im = isComplex(this.kernels.dtype) ? size * (2 * this.next() - 1) : 0
    return { re: size * (2 * this.next() - 1), im }
  }

  scalar(): Scalar {
    return this.pick<Scalar>([0, 1, -1, 0.75, this.entry()])
  }

  random(rows: number, cols: number): Table {
    return table(rows, cols, () => this.entry())
  }

  /** A well-conditioned lower trapezoid with a real, positive diagonal. */
  lower(rows: number, cols: number): Table {
    const entries = table(rows, cols, () => this.entry(0.5 / Math.sqrt(cols)))
    return withDiagonal(keepTriangle(entries, 'lower', ZERO), () => ({ re: 1 + this.next(), im: 0 }))
  }

  /** `a` as an operand, with guard cells and a random leading dimension. */
  place(a: Table): DenseMatrix {
    const { dtype, scratch } = this.kernels
    const width = widthOf(dtype)
    const ld = Math.max(1, a.rows) + this.pick([0, 0, 1, 3, 70])
    const margin = this.pick([8, 9])
    const first = this.home === 'scratch' ? this.scratchUsed : 0
    const end = first + 2 * margin + ld * a.cols
    const Type = arrayTypeOf(dtype)
    const Buffer = this.home === 'shared' ? (globalThis.SharedArrayBuffer ?? ArrayBuffer) : ArrayBuffer
    const data =
      this.home === 'scratch' ? scratch : new Type(new Buffer(width * end * Type.BYTES_PER_ELEMENT) as ArrayBuffer)
    this.scratchUsed = end
    data.fill(GUARD, width * first, width * end)
    const operand = view(dtype, a.rows, a.cols, data, first + margin, ld)
    for (let k = 0; k < a.rows * a.cols; k++) {
      const to = width * (operand.offset + (k % a.rows) + Math.floor(k / a.rows) * ld)
      for (let part = 0; part < width; part++) data[to + part] = a.parts[2 * k + part]
    }
    this.placed.set(operand, { before: read(operand), first, end })
    return operand
  }

  /** Checks that two tables agree to the rounding of a sum of `terms`. */
  expectEqual(found: Table, expected: Table, terms: number): void {
    const size = Math.max(1, largestPart(expected))
    compare('the output', found, expected, 16 * size * Math.sqrt(terms + 1) * unitRoundoff(this.kernels.dtype))
  }

  /** Checks that `output` holds `expected`, and that nothing else has changed but a second output. */
  expect(output: DenseMatrix, expected: Table, terms: number, second?: DenseMatrix): void {
    for (const [operand, { before, first, end }] of this.placed) {
      if (operand === output) this.expectEqual(read(operand), expected, terms)
      else if (operand !== second) compare('an input', read(operand), before, 0)
      checkGuards(operand, first, end)
    }
  }
}

export function read({ dtype, rows, cols, data, offset, ld }: DenseMatrix): Table {
  return table(rows, cols, (i, j) => {
    const k = offset + i + j * ld
    return isComplex(dtype) ? { re: data[2 * k], im: data[2 * k + 1] } : { re: data[k], im: 0 }
  })
}

function compare(name: string, found: Table, expected: Table, tolerance: number): void {
  for (let j = 0; j < found.cols; j++) {
    for (let i = 0; i < found.rows; i++) {
      const x = at(found, i, j)
      const y = at(expected, i, j)
      if (Number.isNaN(y.re) ? Number.isNaN(x.re) : Math.abs(x.re - y.re) + Math.abs(x.im - y.im) <= tolerance) continue
      const where = `Entry (${i}, ${j}) of ${name}, which is ${found.rows} × ${found.cols},`
      throw new Error(`${where} is (${x.re}, ${x.im}) and should be (${y.re}, ${y.im})`)
    }
  }
}

function checkGuards({ dtype, rows, cols, data, offset, ld }: DenseMatrix, first: number, end: number): void {
  const width = widthOf(dtype)
  for (let k = first; k < end; k++) {
    const isEntry = k >= offset && k < offset + cols * ld && (k - offset) % ld < rows
    if (!isEntry && (data[width * k] !== GUARD || data[width * k + width - 1] !== GUARD)) {
      throw new Error(`A cell outside a ${rows} × ${cols} operand was written`)
    }
  }
}
