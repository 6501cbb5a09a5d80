/** The portable functions, which the build also compiles to WebAssembly. Call them through `stepsOn`. */
export { assemblyOf, boundaryEntries, frontsOf } from './structure/assembly-tree.ts'
export { countColumns, totalsOf } from './structure/counts.ts'
export { groupColumns } from './structure/grouping.ts'
