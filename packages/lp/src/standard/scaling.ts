/** Geometric scaling of the rows and columns of A. */
import type { RealMatrix } from '../model/model.ts'
import { powerOfTwoNear } from '../vectors.ts'

/** More passes of geometric scaling change the iterations of few problems. */
const GEOMETRIC_PASSES = 3

/** Powers of two. The passes bring √(least × largest) of each line to 1, and a last one the largest of each row. */
export function scalesOf({
  rows,
  cols,
  colPtr,
  rowIndex,
  values,
}: RealMatrix): Record<'rowScale' | 'columnScale', Float64Array> {
  const [rowScale, columnScale] = [new Float64Array(rows).fill(1), new Float64Array(cols).fill(1)]
  const [least, most] = [new Float64Array(rows), new Float64Array(rows)]
  const inverse = (size: number): number => (size > 0 && size < Infinity ? 1 / powerOfTwoNear(size) : 1)
  for (let pass = 0; pass <= GEOMETRIC_PASSES; pass++) {
    least.fill(Infinity)
    most.fill(0)
    for (let j = 0, p = 0; j < cols; j++) {
      for (; p < colPtr[j + 1]; p++) {
        const size = Math.abs(values[p]) * columnScale[j]
        if (size < least[rowIndex[p]]) least[rowIndex[p]] = size
        if (size > most[rowIndex[p]]) most[rowIndex[p]] = size
      }
    }
    const isLast = pass === GEOMETRIC_PASSES
    for (let i = 0; i < rows; i++) rowScale[i] = inverse(isLast ? most[i] : Math.sqrt(least[i]) * Math.sqrt(most[i]))
    for (let j = 0, p = 0; j < cols; j++) {
      let low = Infinity
      let high = 0
      for (; p < colPtr[j + 1]; p++) {
        const size = Math.abs(values[p]) * rowScale[rowIndex[p]]
        if (size < low) low = size
        if (size > high) high = size
      }
      columnScale[j] = inverse(isLast ? high : Math.sqrt(low) * Math.sqrt(high))
    }
  }
  return { rowScale, columnScale }
}
