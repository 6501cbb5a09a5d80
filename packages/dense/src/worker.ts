import { type HelperEntry, helperEntry } from './execution.ts'
import { type Job, runnerFor } from './runner.ts'

const entry: HelperEntry<Job> = /* @__PURE__ */ helperEntry(runnerFor)
export default entry
