/** The library's routines for one dtype, on views. Every pointer leaves from here, after its operand is checked. */
import type { DenseMatrix, DType, Scalar, Triangle } from '@cholla/core'
import { isComplex, widthOf } from '@cholla/core/internal'
import type { Operation, ProductForm, RankForm, TriangularForm } from '@cholla/kernels'
import { Frame } from './frame.ts'
import type { Library, Routine } from './library.ts'
import { checkOperand, colsOf, rowsOf } from './operands.ts'

const PREFIXES: Record<DType, string> = { float32: 's', float64: 'd', complex64: 'c', complex128: 'z' }

/** Any value gives a legal letter: some libraries end the process over an illegal one. */
const [C, L, N, R, T, U] = Array.from('CLNRTU', (letter) => letter.charCodeAt(0))
const operationLetter = (operation: Operation): number => (operation === 'none' ? N : operation === 'adjoint' ? C : T)
const triangleLetter = (triangle: Triangle): number => (triangle === 'lower' ? L : U)

/** Fortran passes the length of each string after the other arguments. A library in C ignores them. */
const LENGTH = 1

export class Blas {
  private readonly frame: Frame
  private readonly routines: Record<'gemm' | 'herk' | 'syrk' | 'trsm' | 'gemv' | 'trsv', Routine>
  private readonly lapackPotrf: Routine | undefined

  constructor(
    library: Library,
    readonly dtype: DType,
  ) {
    const prefix = PREFIXES[dtype]
    this.frame = new Frame(library.koffi, dtype)
    this.routines = {
      gemm: library.required(`${prefix}gemm`, 15),
      herk: library.required(`${prefix}${isComplex(dtype) ? 'herk' : 'syrk'}`, 12),
      syrk: library.required(`${prefix}syrk`, 12),
      trsm: library.required(`${prefix}trsm`, 15),
      gemv: library.required(`${prefix}gemv`, 12),
      trsv: library.required(`${prefix}trsv`, 11),
    }
    this.lapackPotrf = library.optional(`${prefix}potrf`, 6)
  }

  gemm(alpha: Scalar, a: DenseMatrix, b: DenseMatrix, beta: Scalar, c: DenseMatrix, form: ProductForm): void {
    const { dtype, frame } = this
    const [m, n, k] = [c.rows, c.cols, colsOf(a, form.a)]
    checkOperand('C', dtype, c, m, n)
    checkOperand('A', dtype, a, m, k, form.a)
    checkOperand('B', dtype, b, k, n, form.b)
    // biome-ignore format: the arguments read best in their groups
    this.routines.gemm(
      frame.integer(operationLetter(form.a)), frame.integer(operationLetter(form.b)),
      frame.integer(m), frame.integer(n), frame.integer(k),
      frame.scalar(alpha), frame.matrix(0, a), frame.stride(a), frame.matrix(1, b), frame.stride(b),
      frame.scalar(beta), frame.matrix(2, c), frame.stride(c),
      LENGTH, LENGTH,
    )
    frame.release()
  }

  rankUpdate(kind: 'herk' | 'syrk', alpha: Scalar, a: DenseMatrix, beta: Scalar, c: DenseMatrix, form: RankForm): void {
    const { dtype, frame } = this
    const operation = !form.transposed ? 'none' : kind === 'herk' ? 'adjoint' : 'transpose'
    const [n, k] = [c.rows, colsOf(a, operation)]
    checkOperand('C', dtype, c, n, n)
    checkOperand('A', dtype, a, n, k, operation)
    // biome-ignore format: the arguments read best in their groups
    this.routines[kind](
      frame.integer(triangleLetter(form.triangle)), frame.integer(operationLetter(operation)),
      frame.integer(n), frame.integer(k),
      frame.scalar(alpha), frame.matrix(0, a), frame.stride(a),
      frame.scalar(beta), frame.matrix(1, c), frame.stride(c),
      LENGTH, LENGTH,
    )
    frame.release()
    // With nothing to add, the BLAS returns before it makes the diagonal real.
    if (kind === 'herk' && isComplex(dtype)) for (let j = 0; j < n; j++) c.data[2 * (c.offset + j + j * c.ld) + 1] = 0
  }

  trsm(t: DenseMatrix, b: DenseMatrix, form: TriangularForm): void {
    const { dtype, frame } = this
    const left = form.side === 'left'
    const order = left ? b.rows : b.cols
    checkOperand('B', dtype, b, b.rows, b.cols)
    checkOperand('T', dtype, t, order, order)
    // biome-ignore format: the arguments read best in their groups
    this.routines.trsm(
      frame.integer(left ? L : R), frame.integer(triangleLetter(form.triangle)),
      frame.integer(operationLetter(form.operation)), frame.integer(form.unit ? U : N),
      frame.integer(b.rows), frame.integer(b.cols),
      frame.scalar(1), frame.matrix(0, t), frame.stride(t), frame.matrix(1, b), frame.stride(b),
      LENGTH, LENGTH, LENGTH, LENGTH,
    )
    frame.release()
  }

  /** y += α op(A) x */
  gemv(alpha: Scalar, a: DenseMatrix, x: DenseMatrix, y: DenseMatrix, operation: Operation): void {
    const { dtype, frame } = this
    checkOperand('A', dtype, a, a.rows, a.cols)
    checkOperand('x', dtype, x, colsOf(a, operation), 1)
    checkOperand('y', dtype, y, rowsOf(a, operation), 1)
    const step = frame.integer(1)
    // biome-ignore format: the arguments read best in their groups
    this.routines.gemv(
      frame.integer(operationLetter(operation)), frame.integer(a.rows), frame.integer(a.cols),
      frame.scalar(alpha), frame.matrix(0, a), frame.stride(a), frame.matrix(1, x), step,
      frame.scalar(1), frame.matrix(2, y), step,
      LENGTH,
    )
    frame.release()
  }

  /** x = op(L)⁻¹ x */
  trsv(l: DenseMatrix, x: DenseMatrix, operation: Operation): void {
    const { dtype, frame } = this
    checkOperand('x', dtype, x, x.rows, 1)
    checkOperand('L', dtype, l, x.rows, x.rows)
    // biome-ignore format: the arguments read best in their groups
    this.routines.trsv(
      frame.integer(L), frame.integer(operationLetter(operation)), frame.integer(N), frame.integer(x.rows),
      frame.matrix(0, l), frame.stride(l), frame.matrix(1, x), frame.integer(1),
      LENGTH, LENGTH, LENGTH,
    )
    frame.release()
  }

  /** The index of the first pivot that is not positive, or −1. Undefined, with `a` untouched, without LAPACK. */
  potrf(a: DenseMatrix, triangle: Triangle): number | undefined {
    const { dtype, frame, lapackPotrf } = this
    checkOperand('A', dtype, a, a.rows, a.rows)
    if (!lapackPotrf) return undefined
    const info = frame.integer(0)
    const uplo = frame.integer(triangleLetter(triangle))
    lapackPotrf(uplo, frame.integer(a.rows), frame.matrix(0, a), frame.stride(a), info, LENGTH)
    frame.release()
    // Some libraries carry on past a pivot of NaN, which then shows on the diagonal.
    const failed = frame.read(info) - 1
    const end = failed < 0 ? a.rows : failed
    for (let j = 0; j < end; j++) if (!(a.data[widthOf(dtype) * (a.offset + j + j * a.ld)] > 0)) return j
    return failed
  }
}
