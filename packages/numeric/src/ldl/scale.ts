/** The scaling S A S that is factored in place of A. */
import type { SparseMatrix, Values } from '@cholla/core'
import { modulus, widthOf } from '@cholla/core/internal'
import { computeScaling, type ScalingMethod } from '@cholla/scaling'

export type ScalingChoice = 'auto' | 'none' | ScalingMethod

/** The diagonal of S, for a canonical lower triangle. */
export function scalingFor(lower: SparseMatrix, choice: ScalingChoice): Float64Array {
  if (choice === 'none') return new Float64Array(lower.rows).fill(1)
  if (choice !== 'auto') return computeScaling(lower, choice).row
  return dominantDiagonalScaling(lower) ?? computeScaling(lower, ['matching', 'power-of-two']).row
}

/**
 * If no |aᵢⱼ| exceeds √|aᵢᵢ aⱼⱼ|, as in every definite matrix, the diagonal is a matching of largest product and its
 * scaling needs no search.
 */
function dominantDiagonalScaling({ dtype, cols, colPtr, rowIndex, values }: SparseMatrix): Float64Array | undefined {
  const complex = widthOf(dtype) === 2
  const roots = new Float64Array(cols)
  for (let j = cols - 1; j >= 0; j--) {
    if (colPtr[j] === colPtr[j + 1] || rowIndex[colPtr[j]] !== j) return undefined
    for (let p = colPtr[j], end = colPtr[j + 1]; p < end; p++) {
      const size = complex ? modulus(values[2 * p], values[2 * p + 1]) : Math.abs(values[p])
      if (p === colPtr[j]) roots[j] = Math.sqrt(size)
      else if (size > roots[j] * roots[rowIndex[p]]) return undefined
    }
    if (roots[j] === 0) return undefined
  }
  // Clearing the low word and the rest of the mantissa rounds down to a power of two, which scales without error.
  const words = new DataView(roots.buffer)
  for (let j = 0; j < cols; j++) {
    words.setFloat64(8 * j, 1 / roots[j])
    words.setUint32(8 * j, words.getUint32(8 * j) & 0xfff00000)
    words.setUint32(8 * j + 4, 0)
    roots[j] = words.getFloat64(8 * j)
  }
  return roots
}

/** Writes the values of S A S, and gives the largest size of a real or imaginary part among them. */
export function scaleInto(
  { dtype, cols, colPtr, rowIndex, values }: SparseMatrix,
  scale: Float64Array,
  target: Values,
): number {
  const shift = widthOf(dtype) - 1
  let largest = 0
  for (let j = 0; j < cols; j++) {
    for (let at = colPtr[j] << shift, end = colPtr[j + 1] << shift; at < end; at++) {
      target[at] = values[at] * scale[rowIndex[at >> shift]] * scale[j]
      if (Math.abs(target[at]) > largest) largest = Math.abs(target[at])
    }
  }
  return largest
}
