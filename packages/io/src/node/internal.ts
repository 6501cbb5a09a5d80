/** For the other Cholla packages. Nothing here is a stable interface. */
export { checkedPath } from './paths.ts'
export { fileInput, readPath } from './read.ts'
export { writeChunks } from './write.ts'
