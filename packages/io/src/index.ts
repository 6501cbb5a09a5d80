export type { MatrixSource } from './input/chunks.ts'
export { formatMatrix, type WriteOptions } from './matrix-market/format.ts'
export { parseMatrix, type ReadOptions } from './parse.ts'
