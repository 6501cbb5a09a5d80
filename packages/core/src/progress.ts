/** How far a long call has come. Phases come in this order, and a call skips those that it does not need. */
export interface Progress {
  readonly phase: 'read' | 'order' | 'analyze' | 'factor' | 'solve'
  /** The part of the phase that is done, from 0 to 1. */
  readonly fraction: number
}

/** Called on the calling thread. An error that it throws ends the call and reaches the caller. */
export type ProgressListener = (progress: Progress) => void
