export { readMatrix } from './node/read.ts'
export { writeMatrix } from './node/write.ts'
export type { ReadOptions } from './read-options.ts'
export type { WriteOptions } from './write-options.ts'
