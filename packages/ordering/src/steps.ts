/** The portable functions, which the build also compiles to WebAssembly. Call them through `stepsOn`. */
export { countEnds, fillFromEnds, longestList, runningSum } from './adjacency.ts'
export { eliminateUpTo, enlistAll } from './amd/eliminate.ts'
export { quotientGraphOf } from './amd/quotient-graph.ts'
export { compress, expand } from './dissection/compress.ts'
export { divide, searchPart, split } from './dissection/divide.ts'
export { enterPart, leavePart } from './dissection/parts.ts'
