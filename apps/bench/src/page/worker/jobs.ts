/** All the work of the page that grows with the matrix, but for the solve itself. */
import type { ErrorCode, Progress } from 'cholla'
import { load, systemOf } from './matrices.ts'
import { draw, order } from './patterns.ts'

export const JOBS: { load: typeof load; order: typeof order; draw: typeof draw; systemOf: typeof systemOf } = {
  load,
  order,
  draw,
  systemOf,
}

export type JobName = keyof typeof JOBS

export interface Assignment {
  readonly name: JobName
  readonly input: never
}

/** A clone of an error would lose its code. */
export type Reply =
  | { readonly progress: Progress }
  | { readonly result: unknown }
  | { readonly failure: { readonly message: string; readonly code?: ErrorCode } }
