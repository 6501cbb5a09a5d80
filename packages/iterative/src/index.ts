export { type EigsOptions, type EigsResult, eigs } from './eigen/eigs.ts'
export { type SvdsOptions, type SvdsResult, svds } from './eigen/svds.ts'
export { type IcholFactor, type IcholOptions, ichol } from './incomplete/ichol.ts'
export { type IluFactor, type IluOptions, ilu } from './incomplete/ilu.ts'
export type {
  BicgstablOptions,
  GmresOptions,
  KrylovMethod,
  KrylovOptions,
  KrylovResult,
  LsqrResult,
  StopReason,
} from './krylov/interface.ts'
export { bicg, bicgstab, bicgstabl, cgs, gmres, lsqr, minres, pcg, qmr, symmlq, tfqmr } from './krylov/methods.ts'
export type { Preconditioner } from './krylov/preconditioner.ts'
export type { FunctionOperator, LinearFunction, LinearOperator } from './operator.ts'
