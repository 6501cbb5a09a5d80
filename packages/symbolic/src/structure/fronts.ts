/**
 * The assembly tree of a multifrontal factorization. Fronts are numbered in postorder, and rows and columns in the
 * order of elimination. The rows of front f are its own pivots, `firstColumn[f]` to `firstColumn[f + 1] - 1`,
 * followed by its boundary: the later rows that its update matrix touches.
 */
export interface Fronts extends FrontRows {
  /** The front that takes this one's update matrix, or -1 for a root, whose boundary is empty. */
  readonly parent: Int32Array
  /** The children of f, ascending, are `children[childPtr[f]]` to `children[childPtr[f + 1] - 1]`. */
  readonly childPtr: Int32Array
  readonly children: Int32Array
  /** For each entry of `boundary`, the position of that row among the rows of the parent front. */
  readonly positionInParent: Int32Array
}

/** The rows of the fronts: all that a solve needs. */
export interface FrontRows {
  readonly count: number
  /** `count + 1` entries. */
  readonly firstColumn: Int32Array
  /** The boundary of f is `boundary[boundaryPtr[f]]` to `boundary[boundaryPtr[f + 1] - 1]`. It ascends before pivoting. */
  readonly boundaryPtr: Int32Array
  readonly boundary: Int32Array
}

/** Where the entries of A go: its lower triangle after permutation, by columns, in no order within a column. */
export interface Assembly {
  /** `n + 1` entries. */
  readonly colPtr: Int32Array
  /** The entry's position among the rows of the front that owns its column. */
  readonly position: Int32Array
  /** The entry's index k in the lower triangle of A, or `~k` if permuting took it across the diagonal (conjugate it). */
  readonly source: Int32Array
}
