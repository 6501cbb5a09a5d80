export { type BatchOptions, type CholeskyBatch, choleskyBatch } from './batch.ts'
export type { BatchFailure } from './members.ts'
