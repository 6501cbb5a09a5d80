export { type ReadOptions, readMatrix, type WriteOptions, writeMatrix } from '@cholla/io/node'
export type { LoadOptions } from './factor-file/decode.ts'
export type { SavedKinds } from './factor-file/kinds.ts'
export { loadFactor, saveFactor } from './node/factor-files.ts'
