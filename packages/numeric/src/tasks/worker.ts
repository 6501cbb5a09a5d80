import { type HelperEntry, helperEntry } from '@cholla/dense/internal'
import { type Job, runnerFor } from './runner.ts'

const entry: HelperEntry<Job> = /* @__PURE__ */ helperEntry(runnerFor)
export default entry
