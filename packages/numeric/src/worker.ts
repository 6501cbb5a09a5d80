import { helperEntry } from '@cholla/dense/internal'
import { runnerFor } from './runner.ts'

export default helperEntry(runnerFor)
