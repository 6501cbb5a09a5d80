import { helperEntry } from '../execution.ts'
import { choleskyRunner } from './job.ts'

export default helperEntry(choleskyRunner)
