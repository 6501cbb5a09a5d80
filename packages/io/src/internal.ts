/** For the other Cholla packages. Nothing here is a stable interface. */
export { BlockReader } from './blocks/read.ts'
export { inBlocks } from './blocks/write.ts'
export { type Chunks, inputOf } from './input/chunks.ts'
export { checkSignal } from './read-options.ts'
