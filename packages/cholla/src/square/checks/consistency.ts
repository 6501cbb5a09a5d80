import type { Matrix } from '@cholla/core'
import { block, unitRoundoff, widthOf, zeros } from '@cholla/core/internal'
import { LARGEST_MISFIT } from '@cholla/dense/internal'
import type { Block } from '@cholla/refine'
import { norm } from '@cholla/sparse'
import { addProduct } from '../../product.ts'
import { largestInRows } from '../rounding.ts'

/**
 * Whether the equations that zero pivots left out hold anyway. Each is judged beside its own coefficients, since a large
 * x would hide an empty row from ‖A‖‖x‖. Half the digits must agree: pivot growth costs some, and a wrong b nearly all.
 */
export function isConsistent(a: Matrix, x: Block, b: Block): boolean {
  const product = zeros(b.dtype, b.rows, b.cols)
  addProduct(a, x, product)
  const rowSizes = largestInRows(a)
  const shift = widthOf(b.dtype) - 1
  const allowance = Math.sqrt(unitRoundoff(a.dtype))
  for (let j = 0, at = 0; j < b.cols; j++) {
    const [sizeOfX, sizeOfB] = [x, b].map((columns) => norm(block(columns, 0, j, b.rows, 1), 'max'))
    for (let k = 0; k < b.rows << shift; k++, at++) {
      const slack = Math.min(rowSizes[k >> shift] * allowance * sizeOfX + allowance * sizeOfB, LARGEST_MISFIT * sizeOfB)
      if (Math.abs(b.data[at] - product.data[at]) > slack) return false
    }
  }
  return true
}
