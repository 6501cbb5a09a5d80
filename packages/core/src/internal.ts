/** For the other Cholla packages. Nothing here is a stable interface. */
export * from './arguments.ts'
export { defaultDType, isComplexScalar } from './dense.ts'
export * from './dtype.ts'
export * from './errors.ts'
export { TRIANGLES } from './matrix.ts'
export { copyOperand, resultFor } from './operand.ts'
export * from './validate.ts'
export * from './views.ts'
