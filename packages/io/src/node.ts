export type { WriteOptions } from './matrix-market/format.ts'
export { readMatrix } from './node/read.ts'
export { writeMatrix } from './node/write.ts'
export type { ReadOptions } from './parse.ts'
