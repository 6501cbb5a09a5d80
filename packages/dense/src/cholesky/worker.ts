import { type HelperEntry, helperEntry } from '../execution.ts'
import { type CholeskyJob, choleskyRunner } from './job.ts'

const entry: HelperEntry<CholeskyJob> = helperEntry(choleskyRunner)
export default entry
