/** The forms that the factorizations use, by name. */
import type { ProductForm, RankForm, TriangularForm } from './contract.ts'

/** A B */
export const PLAIN: ProductForm = { a: 'none', b: 'none' }
/** A Bᴴ */
export const TIMES_ADJOINT: ProductForm = { a: 'none', b: 'adjoint' }

/** The lower triangle of A Aᴴ. */
export const LOWER_RANK: RankForm = { triangle: 'lower', transposed: false }

/** B L⁻¹ */
export const RIGHT_LOWER: TriangularForm = { side: 'right', triangle: 'lower', operation: 'none', unit: false }
/** B L⁻ᴴ */
export const RIGHT_LOWER_ADJOINT: TriangularForm = { ...RIGHT_LOWER, operation: 'adjoint' }
