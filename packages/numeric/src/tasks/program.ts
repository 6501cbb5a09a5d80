import type { Program } from '@cholla/dense/internal'
import { type Job, runnerFor } from './runner.ts'
import text from './worker.ts?bundled'

export const PROGRAM: Program<Job> = { name: 'numeric', runnerFor, text }
