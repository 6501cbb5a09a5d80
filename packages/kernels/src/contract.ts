import type { DenseMatrix, DType, Scalar, Triangle, Values } from '@cholla/core'

/** No operand of a kernel has more rows or columns than this, except those of `gemv`, the two solves and `pivotPanel`. */
export const LEAF_SIZE = 384

/** The limit for `gemv` and the solves. A factor with a longer column would take over 30 GB. */
export const MAX_PANEL_ROWS: number = 2 ** 17

/** The entries that a kernel set lends. */
export const SCRATCH_ENTRIES: number = 2 ** 20

/** op(A) is A, Aᵀ or Aᴴ. */
export type Operation = 'none' | 'transpose' | 'adjoint'

/** The form of a call of `gemm`: what is done to each operand first. */
export interface ProductForm {
  readonly a: Operation
  readonly b: Operation
}

/** The form of a call of `gemmt`. */
export interface TriangleProductForm extends ProductForm {
  readonly triangle: Triangle
}

/** The form of a call of `herk` or `syrk`. */
export interface RankForm {
  /** The triangle of C to update. The other is neither read nor written. */
  readonly triangle: Triangle
  /** Whether A has the order of C as its columns, so that the product is Aᴴ A or Aᵀ A. */
  readonly transposed: boolean
}

/** The form of a call of `trsm`. */
export interface TriangularForm {
  readonly side: 'left' | 'right'
  /** The triangle of T to read. */
  readonly triangle: Triangle
  readonly operation: Operation
  /** Take the diagonal of T as ones, and do not read it. */
  readonly unit: boolean
}

/** How `pivotPanel` chooses its pivots. */
export interface PivotRule {
  /** Whether the matrix is Hermitian, or else symmetric. For a real one it makes no difference. */
  readonly hermitian: boolean
  /** A pivot passes if it keeps the entries of L below about 1 / `threshold`. From 0 to 0.5. */
  readonly threshold: number
  /** No pivot is this small or smaller. */
  readonly tolerance: number
  /** Whether a column with no entry above `tolerance` is eliminated, as a pivot of zero with zeros in L. */
  readonly dropsZeros: boolean
  /**
   * If positive, nothing is tested: every column is taken in its place. A pivot that is smaller than this, or lacks the
   * sign that row 2 of `d` gives, becomes ± this, and row 2 is overwritten with the change.
   */
  readonly perturbation: number
}

/** The form of a call of `scaleByPivots`. */
export interface PivotScaling {
  readonly hermitian: boolean
  readonly inverse: boolean
  readonly limit: number
}

/** Where a block of a child's update matrix goes in a block of its parent's front. */
export interface Placement {
  /** Row k of the update matrix is row `positions[first + k]` of the front, and so is column k. They ascend. */
  readonly positions: Int32Array
  readonly first: number
  /** The place of the source block in the update matrix. Entries above the diagonal of that matrix are not read. */
  readonly row: number
  readonly col: number
  /** The place of the target block in the front. */
  readonly targetRow: number
  readonly targetCol: number
}

/**
 * The leaves of every algorithm, for one dtype. Operands are views of ordinary or shared typed arrays. An output
 * does not overlap an input, and nothing outside it is written. Where β is 0 the old C is not read.
 */
export interface KernelSet<D extends DType = DType> {
  readonly name: string
  readonly dtype: D
  /** 2²⁰ entries that belong to this thread, on which the kernels need no copy. Every user overwrites them. */
  readonly scratch: Values<D>
  /** Whether large operands elsewhere are copied for each call, so that it pays to keep a tile in the scratch. */
  readonly copiesOperands: boolean
  /** C = α op(A) op(B) + β C */
  gemm(alpha: Scalar, a: DenseMatrix<D>, b: DenseMatrix<D>, beta: Scalar, c: DenseMatrix<D>, form: ProductForm): void
  /** The same in one triangle of a square C. The other is neither read nor written. */
  gemmt(
    alpha: Scalar,
    a: DenseMatrix<D>,
    b: DenseMatrix<D>,
    beta: Scalar,
    c: DenseMatrix<D>,
    form: TriangleProductForm,
  ): void
  /** C = α A Aᴴ + β C. The diagonal comes out real. */
  herk(alpha: number, a: DenseMatrix<D>, beta: number, c: DenseMatrix<D>, form: RankForm): void
  /** C = α A Aᵀ + β C */
  syrk(alpha: Scalar, a: DenseMatrix<D>, beta: Scalar, c: DenseMatrix<D>, form: RankForm): void
  /** y += α op(A) x, for single columns x and y. */
  gemv(alpha: Scalar, a: DenseMatrix<D>, x: DenseMatrix<D>, y: DenseMatrix<D>, operation: Operation): void
  /** B = op(T)⁻¹ B on the left, or B op(T)⁻¹ on the right. */
  trsm(t: DenseMatrix<D>, b: DenseMatrix<D>, form: TriangularForm): void
  /**
   * Overwrites a triangle of A with L, where A = L Lᴴ, or with U = Lᴴ. The diagonal is taken as real.
   * Gives the index of the first pivot that is not positive, or −1.
   */
  potrf(a: DenseMatrix<D>, triangle: Triangle): number
  /**
   * Eliminates as many columns of a lower trapezoid as pass `rule`, and gives their number. Step j exchanges row and
   * column j with `swaps[j]`. The eliminated columns become L, with ones on its diagonal, and the rest their Schur
   * complement. Column j of `d`, which has three rows, gets dⱼⱼ and the entry below it, nonzero where a 2 × 2 pivot starts.
   * The panel may be tall, with up to `LEAF_SIZE`² entries.
   */
  pivotPanel(panel: DenseMatrix<D>, d: DenseMatrix<D>, swaps: Int32Array, rule: PivotRule): number
  /**
   * target = source D, or source D⁻¹; they may be one matrix. It stops at the first pivot that gives an entry above
   * about `limit`, and gives the number of columns before it. The later columns of `target` are then undefined.
   */
  scaleByPivots(source: DenseMatrix<D>, d: DenseMatrix<D>, target: DenseMatrix<D>, form: PivotScaling): number
  /** Adds each entry of `source` to its place in `target`. */
  extendAdd(source: DenseMatrix<D>, target: DenseMatrix<D>, placement: Placement): void
  /** For a panel [L₁; L₂], where L₁ is lower triangular with a real diagonal: x₁ = L₁⁻¹ x₁, then x₂ −= L₂ x₁. */
  forwardSolve(panel: DenseMatrix<D>, x: DenseMatrix<D>): void
  /** For the same panel: x₁ = L₁⁻ᴴ (x₁ − L₂ᴴ x₂). */
  backwardSolve(panel: DenseMatrix<D>, x: DenseMatrix<D>): void
}

/** A kernel set of your own, which replaces some of the built-in kernels. */
export interface CustomKernels {
  readonly name: string
  /** The URL of a module whose default export is this object. Workers load it; without it, one thread works. */
  readonly module?: string
  /** The kernels that replace those of `base`. Called once for each dtype in each thread. */
  create(base: KernelSet): Partial<Omit<KernelSet, 'name' | 'dtype'>>
}

/** What does the arithmetic: a built-in kernel set by its name, or one that you bring. */
export type KernelChoice = 'simd' | 'reference' | CustomKernels
