import { type HelperEntry, helperEntry } from '@cholla/dense/internal'
import { type Job, runnerFor } from './runner.ts'

const entry: HelperEntry<Job> = helperEntry(runnerFor)
export default entry
