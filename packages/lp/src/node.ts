export type { MpsOptions, MpsProgram } from './mps/interface.ts'
export { readMps } from './node/read.ts'
