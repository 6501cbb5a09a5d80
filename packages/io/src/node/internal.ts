/** For the other Cholla packages. Nothing here is a stable interface. */
export { checkedPath } from './paths.ts'
export { fileInput } from './read.ts'
export { writeChunks } from './write.ts'
