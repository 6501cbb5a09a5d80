export { formatMatrix, type MatrixSource, parseMatrix, type ReadOptions, type WriteOptions } from '@cholla/io'
export { decodeFactor, type LoadOptions } from './factor-file/decode.ts'
export { encodeFactor } from './factor-file/encode.ts'
export type { SavedKinds } from './factor-file/kinds.ts'
