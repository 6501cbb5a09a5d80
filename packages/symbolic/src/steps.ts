/** The portable functions, which the build also compiles to WebAssembly. Call them through `stepsOn`. */
export { assemblyOf, boundaryEntries, frontsOf } from './assembly-tree.ts'
export { countColumns, totalsOf } from './counts.ts'
export { groupColumns } from './grouping.ts'
