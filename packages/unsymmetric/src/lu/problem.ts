import type { Execution } from '@cholla/dense/internal'
import type { Kernel } from './prepare/kernel.ts'
import type { ScaledKernel } from './prepare/scaling.ts'
import type { Recorder } from './triangles/recorder.ts'

/** What each method gets: a kernel to factor, and where its pivots go. */
export interface Problem {
  readonly execution: Execution
  readonly kernel: Kernel
  readonly scaled: ScaledKernel
  readonly recorder: Recorder
  readonly report: ((fraction: number) => void) | undefined
}
