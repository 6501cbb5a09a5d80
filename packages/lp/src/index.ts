export type { Constraints, LinearProgram, LinprogIteration, LinprogOptions, LinprogResult } from './interface.ts'
export { linprog } from './linprog.ts'
export type { MpsOptions, MpsProgram } from './mps/interface.ts'
export { parseMps } from './mps/parse.ts'
