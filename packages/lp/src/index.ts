export type { Constraints, Iteration, LinearProgram, LinprogOptions, LinprogResult } from './interface.ts'
