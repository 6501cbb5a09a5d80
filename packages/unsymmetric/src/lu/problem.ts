import type { Execution } from '@cholla/dense/internal'
import type { Kernel, ScaledKernel } from './kernel.ts'
import type { Recorder } from './recorder.ts'

/** What either method gets: a kernel to factor, and where its pivots go. */
export interface Problem {
  readonly execution: Execution
  readonly kernel: Kernel
  readonly scaled: ScaledKernel
  readonly recorder: Recorder
  readonly report: ((fraction: number) => void) | undefined
}
