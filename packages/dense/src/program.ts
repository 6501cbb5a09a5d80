import type { Program } from './execution.ts'
import { type Job, runnerFor } from './runner.ts'
import text from './worker.ts?bundled'

export const PROGRAM: Program<Job> = { name: 'dense', runnerFor, text }
