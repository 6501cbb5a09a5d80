import { ChollaError } from '@cholla/core'

const REMEDY = 'qr(A).solve(b) gives a least-squares solution'

export function emptyLine(line: 'row' | 'column', index: number): ChollaError {
  const message = `The matrix is structurally singular: no entry is left for ${line} ${index} (counting from 0). ${REMEDY}`
  return new ChollaError('SINGULAR', message, { index })
}

export function zeroPivot(column: number, dropTolerance = 0): ChollaError {
  const cause = `column ${column} (counting from 0) is zero or a combination of others`
  const message = dropTolerance
    ? `The matrix is singular, or dropTolerance has made it so: ${cause}. Try a smaller tolerance`
    : `The matrix is singular: ${cause}. ${REMEDY}`
  return new ChollaError('SINGULAR', message, { index: column })
}

export function tooMuchGrowth(growth: number, limit: number): ChollaError {
  const finding = Number.isFinite(growth)
    ? `The growth factor has reached ${growth.toExponential(1)}, above growthLimit, ${limit.toExponential(1)}`
    : 'The entries of L or U overflow'
  return new ChollaError('NON_FINITE', `${finding}. Raise threshold, or use qr, which has no growth`)
}
